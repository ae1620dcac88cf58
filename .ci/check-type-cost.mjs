// Holds the built types to a budget. Unlike time, tsc's count of instantiations is repeatable.
// Pass the path of Linear's schema to have it measured beside GitHub's.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

import { buildSchema } from "graphql";
import ts from "typescript";

const FOLDER = resolve("generated/type-cost");
const GITHUB = "node_modules/@octokit/graphql-schema/schema.graphql";
const [linear] = process.argv.slice(2);

const options = { strict: true, module: ts.ModuleKind.NodeNext, types: [], rootDir: FOLDER };
const host = ts.createCompilerHost(options);
const parsed = new Map();

/** The instantiations that a module costs. It must compile. */
function costOf(code) {
  const name = `${FOLDER}/case.ts`;
  writeFileSync(name, code);
  parsed.delete(name);
  const getSourceFile = (file, ...rest) => {
    if (!parsed.has(file)) parsed.set(file, host.getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  const program = ts.createProgram([name], options, { ...host, getSourceFile });
  const errors = program.getSemanticDiagnostics(program.getSourceFile(name));
  assert.equal(ts.formatDiagnostics(errors, host), "");
  return program.getInstantiationCount();
}

function hold(name, count, budget) {
  console.log(`${name}: ${count} instantiations of ${Math.floor(budget)}`);
  assert.ok(count <= budget, `${name} is over its budget`);
}

/** Writes a schema's module, and returns the lines that each case starts with. */
function preludeFor(name, source) {
  execFileSync(process.execPath, ["dist/cli.js", "generate", source, "-o", `${FOLDER}/${name}.ts`]);
  return `import type { Operation } from "querent";
import type { Client } from "querent/client";
import { Q } from "./${name}.js";
declare const client: Client;
const f = Q.field;
`;
}

/** Places that give an operation a contextual type. */
const PLACES = {
  inline: (op) => `client.run(${op});`,
  returned: (op) => `export function make(): Operation { return ${op}; }`,
  annotated: (op) => `export const annotated: Operation<object> = ${op};`,
  "in a batch": (op) => op.startsWith("Q.query") && `client.batch([${op}]);`,
};

function holdEverywhere(schema, prelude, operations) {
  for (const [kind, op] of Object.entries(operations)) {
    for (const [place, write] of Object.entries(PLACES)) {
      if (!write(op)) continue;
      const inConst = costOf(`${prelude}const op = ${op};\n${write(op).replace(op, "op")}`);
      hold(`${schema}, ${kind}, ${place}`, costOf(prelude + write(op)), 1.2 * inConst);
    }
  }
}

mkdirSync(FOLDER, { recursive: true });
const github = preludeFor("github", GITHUB);
const addStar = `f("addStar").args({ input: { starrableId: "1" } }).select("clientMutationId")`;
holdEverywhere("GitHub", github, {
  query: `Q.query(f("viewer").select("login", Q.on("User").select("bio")))`,
  mutation: `Q.mutation(${addStar})`,
  ".select": `Q.mutation().select(${addStar})`,
});
if (linear) {
  holdEverywhere("Linear", preludeFor("linear", linear), {
    query: `Q.query(f("issues").args({ filter: { title: { eq: "a" } } }).nodes("id", "title"))`,
    mutation: `Q.mutation(f("issueCreate").args({ input: { teamId: "1" } }).select("success"))`,
  });
}

// A copy finds the same graphql-js as this file, even when the benchmarks have installed their own.
for (const name of ["operations", "type-workload"]) {
  const source = readFileSync(`packages/bench/src/${name}.ts`, "utf8");
  writeFileSync(`${FOLDER}/${name}.js`, ts.transpile(source, { target: ts.ScriptTarget.ESNext }));
}
const { randomOperations } = await import(`../generated/type-cost/operations.js`);
const { querentSource } = await import(`../generated/type-cost/type-workload.js`);
const schema = buildSchema(readFileSync(GITHUB, "utf8"), { assumeValid: true });
const workload = (count) => querentSource(randomOperations(schema, { count }), "./github.js");
const misspelt = `${github}// @ts-expect-error
Q.query(f("repository").args({ owner: "o", name: "n" }).select(f("issues").nodes("id", "titel")));`;

const helper = `${github}import type { SelectionOn } from "querent";
const issue = <Picked>(pick: SelectionOn<typeof Q, "Issue", Picked>) =>
  client.run(Q.query(f("node").args({ id: "1" }).select("id", pick)));
const numbered = <Picked>(pick: SelectionOn<typeof Q, "Issue", Picked>) =>
  issue(Q.on("Issue").select("number", pick));
export const found = numbered(Q.on("Issue").select("title", f("labels").nodes("name")));`;
const reassigned = `${github}let viewer = f("viewer").select("id");
export const either = Math.random() > 0.5 ? Q : Q.scalars({});
viewer = viewer.select(f("status").select("message"), f("id").directive("skip", { if: true }));`;

// Each of 1,500 types has a field `kids`, with a filter of its own.
const table = (n) => `type T${n} { kids(where: W${n}): [T${n}] } input W${n} { id: ID not: W${n} }`;
const tables = Array.from({ length: 1500 }, (_, n) => table(n)).join("\n");
writeFileSync(`${FOLDER}/tables.graphql`, `type Query { t: T0 }\n${tables}`);
const namesake = `${preludeFor("tables", `${FOLDER}/tables.graphql`)}
Q.query(f("t").select(f("kids").args({ where: { not: { id: 1 } } }).select("__typename")));`;

hold("one operation", costOf(workload(1)), 21_000);
hold("one misspelt operation", costOf(misspelt), 11_000);
hold("a helper that takes a selection", costOf(helper), 50_000);
hold("builders compared with each other", costOf(reassigned), 45_000);
hold("a field with 1,500 namesakes", costOf(namesake), 12_000);
hold("100 operations", costOf(workload(100)), 830_000);
