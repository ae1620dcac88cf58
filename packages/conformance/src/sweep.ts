// Looks for a cursor position at which the editor is slow, or lacks the name that belongs there.
// npm run sweep -- DIR [--sample 300] [--seed 1] [--compiler typescript] [--product NAME]

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";

import { OperationTypeNode, print } from "graphql";

import { Random } from "../../support/random";
import { casesIn, type Case } from "./cases";
import { runQuerent } from "./commands";
import { findProducts, readProduct } from "./corpus";
import { questionsIn, type Question } from "./editor/cursors";
import { openEditor } from "./editor/open";
import { validatorFor } from "./judge";

const MAX_INSTANTIATIONS = 200_000;
const CLIENT = 'import type { Client } from "querent/client";\ndeclare const client: Client;\n';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sample: { type: "string", default: "300" },
    seed: { type: "string", default: "1" },
    compiler: { type: "string", default: "typescript" },
    product: { type: "string" },
  },
});
const random = new Random(Number(options.seed));
const pick = <T>(items: readonly T[]): T => random.pick(items) as T; // `pick` is for untyped tests

/** A question in the code that `convert` writes for an operation, which may also stand inside a call of the client. */
async function questionAbout({ document, operation }: Case, folder: string): Promise<Question> {
  const [input, output] = [join(folder, "case.graphql"), join(folder, "case.txt.ts")];
  writeFileSync(input, print(document));
  await runQuerent("convert", input, "--from", "./schema.js", "--out", output);
  const converted = readFileSync(output, "utf8");
  rmSync(output);

  const isQuery = operation.operation === OperationTypeNode.QUERY;
  const place = pick(["$1", "client.run($1)", isQuery ? "client.batch([[$1, {}]])" : "$1"]);
  const source = converted.replace(/(Q\.(?:query|mutation|subscription)\([^]*?);$/m, `${place};`);
  // Most of the text is fragments, so half of the questions skip those.
  const own = source.search(/Q\.(?:query|mutation|subscription)\(/);
  const start = random.chance(0.5) ? own : source.indexOf("export");
  return pick(questionsIn(CLIENT + source, CLIENT.length + start))();
}

function around({ text, position }: Question): string {
  const [before, after] = [
    text.slice(position - 90, position),
    text.slice(position, position + 30),
  ];
  return `${before}§${after}`.replace(/\s+/g, " ");
}

/** Prints a product's results, and returns whether it passed. */
async function sweep(corpus: string, name: string): Promise<boolean> {
  const { schemaFile, schema, files } = readProduct(join(corpus, name));
  const isValid = validatorFor(schema);
  const cases = files.flatMap((file) => casesIn(file, files));
  const folder = resolve("generated", `sweep-${name}-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  await runQuerent("generate", schemaFile, "--out", join(folder, "schema.ts"));
  // Inside the project, `querent` is the built package.
  const compilerOptions = {
    strict: true,
    module: "nodenext",
    skipLibCheck: true,
    types: [],
    rootDir: ".",
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, "open.ts"), "");

  const editor = openEditor(options.compiler, folder);
  const asked: { ms: number; instantiations: number }[] = [];
  let failures = 0;
  for (let isWarm = false; asked.length < Number(options.sample);) {
    const one = pick(cases);
    if (!isValid(one.document)) continue;
    const question = await questionAbout(one, folder);
    if (!isWarm) await editor.completions(question);
    isWarm = true;
    const started = performance.now();
    const { offered, instantiations = 0 } = await editor.completions(question);
    asked.push({ ms: performance.now() - started, instantiations });

    const { wanted } = question;
    const isMissing = wanted !== undefined && !offered.some(({ name }) => name === wanted);
    if (!isMissing && instantiations <= MAX_INSTANTIATIONS) continue;
    const fault = isMissing ? `"${wanted}" is not offered` : `${instantiations} instantiations`;
    const kept = `${folder}-${++failures}.txt`;
    writeFileSync(
      kept,
      `${question.text.slice(0, question.position)}§${question.text.slice(question.position)}`,
    );
    console.log(`  FAILED ${one.label}: ${fault} at ${around(question)}\n    See ${kept}`);
  }
  await editor.close();
  rmSync(folder, { recursive: true });

  const spread = (key: "ms" | "instantiations"): string => {
    const sorted = asked.map((one) => Math.round(one[key])).sort((a, b) => a - b);
    return `${sorted[sorted.length >> 1]} ${key} in the median, and ${sorted.at(-1)} at worst`;
  };
  const counts = asked.some((one) => one.instantiations) ? `; ${spread("instantiations")}` : "";
  console.log(
    `${name}, ${options.compiler}: ${asked.length} requests, ${failures} failures; ${spread("ms")}${counts}`,
  );
  return failures === 0;
}

const corpus = resolve(process.env.INIT_CWD ?? ".", positionals[0] ?? "");
const products = options.product ? [options.product] : findProducts(corpus);
if (products.length === 0) throw new Error("Name the corpus: npm run sweep -- DIR");
for (const name of products) if (!(await sweep(corpus, name))) process.exitCode = 1;
