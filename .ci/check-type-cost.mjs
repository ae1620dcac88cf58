// Holds the types to a budget. Unlike time, tsc's count of instantiations is repeatable.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

import { buildSchema } from "graphql";

const FOLDER = "generated/type-cost";
mkdirSync(FOLDER, { recursive: true });
copyFileSync("packages/examples/generated/github.ts", `${FOLDER}/github.ts`);
// A copy finds the same graphql-js as this file, even when the benchmarks have installed their own.
copyFileSync("packages/bench/src/type-workload.js", `${FOLDER}/workload.js`);
const { querentSource, randomOperations } = await import(`../${FOLDER}/workload.js`);

const sdl = readFileSync("node_modules/@octokit/graphql-schema/schema.graphql", "utf8");
const schema = buildSchema(sdl, { assumeValid: true });
const source = (count) => querentSource(randomOperations(schema, { count }), "./github.js");
const misspelt = `import { Q } from "./github.js";
// @ts-expect-error
Q.query(Q.field("repository").args({ owner: "o", name: "n" }).select(Q.field("issues").nodes("id", "titel")));`;

const CASES = [
  { name: "one operation", code: source(1), budget: 18_000 },
  { name: "one misspelt operation", code: misspelt, budget: 7_000 },
  { name: "100 operations", code: source(100), budget: 720_000 },
];

const compilerOptions = {
  strict: true,
  module: "nodenext",
  skipLibCheck: true,
  noEmit: true,
  types: [],
  rootDir: ".",
};
writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify({ compilerOptions, files: ["case.ts"] }));
for (const { name, code, budget } of CASES) {
  writeFileSync(`${FOLDER}/case.ts`, code);
  const args = ["node_modules/typescript/bin/tsc", "--project", FOLDER, "--extendedDiagnostics"];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  assert.equal(status, 0, stdout);
  const count = Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]);
  console.log(`${name}: ${count} instantiations of ${budget}`);
  assert.ok(count <= budget, `${name} is over its budget`);
}
