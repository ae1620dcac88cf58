// Usage: npm start -- [row...]
import { fork } from "node:child_process";
import { once } from "node:events";
import { report, type Comparison } from "./report.js";
import { installQuerent } from "./setup.js";

const ROWS = [
  "fragment",
  "build",
  "rebuild",
  "growth",
  "schema",
  "strip",
  "types",
  "completion",
  "import",
  "client",
  "export",
  "prefetch",
  "memory",
  "limits",
  "points",
  "keystone",
  "refunds",
];

/** Each row gets a process, so that its figures do not depend on what the JIT saw before it. */
async function runRow(name: string): Promise<Comparison[]> {
  const comparisons: Comparison[] = [];
  const child = fork(new URL("processes/row.js", import.meta.url), [name]);
  child.on("message", (message: Comparison[]) => comparisons.push(...message));
  await once(child, "close");
  if (child.exitCode !== 0) {
    console.error(`The ${name} row failed, and is left out of the table.`);
    process.exitCode = 1;
  }
  return comparisons;
}

const names = process.argv.length > 2 ? process.argv.slice(2) : ROWS;
const unknown = names.find((name) => !ROWS.includes(name));
if (unknown !== undefined) {
  console.error(`There is no row "${unknown}". The rows are: ${ROWS.join(", ")}.`);
  process.exit(2);
}

installQuerent();
const comparisons: Comparison[] = [];
for (const name of names) {
  console.error(`Measuring ${name}…`);
  comparisons.push(...(await runRow(name)));
}
console.log(`\n${report(comparisons)}`);
