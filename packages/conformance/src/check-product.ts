import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { parse, type GraphQLSchema } from "graphql";
import { BuildError, type NoSchema, type Querent } from "querent";

import { casesIn, type Case } from "./cases";
import { CommandError, convert, runQuerent, type Converted } from "./commands";
import { compile, typeTest } from "./compile";
import type { Product } from "./corpus";
import { meaningOf, validatorFor } from "./judge";
import { mockResponse } from "./mock";
import { checkPayloads } from "./payloads";

export interface Report {
  valid: number;
  invalid: number;
  /** How many of the schema's mutations were run, with and without `.orThrow()`. */
  mutations: number;
  readonly refusals: string[];
  readonly failures: string[];
}

/** One response reaches every field, and the others have nulls and empty lists. */
const NULL_RATES = [0, 0.15, 0.5];

const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Writes its modules into `folder`. */
export async function checkProduct(
  { schemaFile, schema, files }: Product,
  folder: string,
): Promise<Report> {
  const report: Report = { valid: 0, invalid: 0, mutations: 0, refusals: [], failures: [] };
  const isValid = validatorFor(schema);
  const invalid: Case[] = [];
  await runQuerent("generate", schemaFile, "--out", join(folder, "schema.ts"));
  // A dynamic import is `any`.
  const { Q } = (await import(pathToFileURL(join(folder, "schema.ts")).href)) as {
    Q: Querent<NoSchema>;
  };
  // In a folder of its own, since its types are those of the plain `Q`, which tsc checks already.
  const loaded = `${folder}-loaded`;
  mkdirSync(loaded);
  writeFileSync(join(loaded, "schema.ts"), loadingModule(resolve(schemaFile)));
  const payloads = await checkPayloads(schema, Q);
  report.mutations = payloads.count;
  report.failures.push(...payloads.failures);

  for (const [index, file] of files.entries()) {
    const valid: Case[] = [];
    for (const one of casesIn(file, files)) (isValid(one.document) ? valid : invalid).push(one);
    if (valid.length === 0) continue;
    report.valid += valid.length;
    const failures = await checkValid(valid, schema, folder, index).catch((error: unknown) => [
      `${file.name}: ${messageOf(error)}`,
    ]);
    report.failures.push(...failures);
  }
  // Before the invalid operations are written, since their code need not compile.
  report.failures.push(...compile(folder));

  for (const one of invalid) {
    const stem = `invalid-${report.invalid++}`;
    const refusal = await refusalOf(one, join(folder, stem));
    if ((await refusalOf(one, join(loaded, stem)))?.replaceAll(loaded, folder) !== refusal) {
      report.failures.push(`${one.label} has another error with the loaded Q.`);
    }
    if (refusal === undefined) report.failures.push(`${one.label} is invalid, but was accepted.`);
    else report.refusals.push(`${one.label}\n${refusal}`);
  }
  return report;
}

/** Checks the round trips of one file's operations, and leaves their type tests for tsc. */
async function checkValid(
  cases: readonly Case[],
  schema: GraphQLSchema,
  folder: string,
  index: number,
): Promise<string[]> {
  const failures: string[] = [];
  function checkEach(all: readonly Converted[], q: string, check: (one: Converted) => void): void {
    for (const one of all) {
      try {
        check(one);
      } catch (error) {
        failures.push(`${one.label}, with the ${q} Q: ${messageOf(error)}`);
      }
    }
  }

  const plain = await convert(cases, join(folder, `plain-${index}`), "querent");
  checkEach(plain, "plain", expectSameMeaning);
  const typed = await convert(cases, join(folder, `typed-${index}`), "./schema.js");
  checkEach(typed, "generated", (one) => {
    expectSameMeaning(one);
    const responses = NULL_RATES.map((rate) => mockResponse(schema, one, rate));
    writeFileSync(
      // The position keeps apart names that differ only in case, on file systems that ignore it.
      join(folder, `result-${index}-${typed.indexOf(one)}-${one.identifier}.ts`),
      typeTest(one, `./typed-${index}.js`, responses),
    );
  });
  const loaded = await convert(cases, join(`${folder}-loaded`, `${index}`), "./schema.js");
  checkEach(loaded, "loaded", (one) => {
    const text = one.builder.toString();
    const generated = typed[loaded.indexOf(one)]?.builder.toString();
    if (text !== generated) throw new Error(`It came back as ${text}`);
  });
  return failures;
}

const loadingModule = (schemaFile: string): string => `import { readFileSync } from "node:fs";
import { loadSchema } from "querent/schema";
export const Q = loadSchema(readFileSync(${JSON.stringify(schemaFile)}, "utf8"));
`;

function expectSameMeaning({ builder, document }: Converted): void {
  const text = builder.toString();
  if (meaningOf(parse(text)) !== meaningOf(document)) throw new Error(`It came back as ${text}`);
}

/** The converter itself refuses what no code could say, such as a missing fragment. */
async function refusalOf(one: Case, stem: string): Promise<string | undefined> {
  try {
    for (const { builder } of await convert([one], stem, "./schema.js")) builder.toString();
    return undefined;
  } catch (error) {
    if (error instanceof BuildError || error instanceof CommandError) return error.message;
    throw error;
  }
}
