// Holds Querent to real products' operations: npm run conformance -- DIR
// DIR has a folder for each product, with schema.graphql or schema.json, and operations/.

import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";

import { checkProduct } from "./check-product";
import { findProducts, readProduct } from "./corpus";

/** Inside the project, so that the modules written there find its dependencies. Git ignores it. */
const GENERATED = "generated";

const indented = (text: string): string => `  ${text.replaceAll("\n", "\n    ")}`;

/** Prints a product's results, and returns whether it passed. */
async function run(corpus: string, name: string, work: string): Promise<boolean> {
  const started = performance.now();
  const folder = join(work, name);
  mkdirSync(folder);
  try {
    const product = readProduct(join(corpus, name));
    const { valid, invalid, mutations, refusals, failures } = await checkProduct(product, folder);
    if (valid + invalid === 0) failures.push("It has no operations.");
    const seconds = Math.round((performance.now() - started) / 1000);
    console.log(
      `${name}: ${valid} valid, ${invalid} invalid, ${mutations} mutations run, ${failures.length} failures (${seconds} s)`,
    );
    for (const refusal of refusals) console.log(indented(`refused ${refusal}`));
    for (const failure of failures) console.log(indented(`FAILED ${failure}`));
    return failures.length === 0;
  } catch (error) {
    console.log(`${name}: not checked\n${indented(`FAILED ${String(error)}`)}`);
    return false;
  }
}

async function main([directory]: readonly string[]): Promise<number> {
  if (directory === undefined) {
    console.error("Name the corpus: npm run conformance -- DIR");
    return 1;
  }
  // npm moves to the project's root, and says where it was started.
  const corpus = resolve(process.env.INIT_CWD ?? ".", directory);
  const products = findProducts(corpus);
  if (products.length === 0) {
    console.error(`There are no operations in ${corpus}. Each product needs NAME/operations/.`);
    return 1;
  }

  mkdirSync(GENERATED, { recursive: true });
  const work = mkdtempSync(join(GENERATED, "conformance-"));
  const passes: boolean[] = [];
  for (const name of products) passes.push(await run(corpus, name, work));
  if (passes.includes(false)) {
    console.log(`Conformance failed. The code is kept in ${work}.`);
    return 1;
  }
  rmSync(work, { recursive: true });
  console.log(
    "Every valid operation kept its meaning with each kind of Q, and its code and types compiled.",
  );
  return 0;
}

process.exitCode = await main(process.argv.slice(2));
