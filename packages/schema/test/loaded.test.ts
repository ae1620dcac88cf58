// A Q from `loadSchema` does all that a generated one does. With CORPUS set, its products' schemas are tried too.
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { buildSchema, introspectionFromSchema } from "graphql";
import { loadSchema } from "querent/schema";

import { findProducts, readProduct } from "../../conformance/src/corpus";
import { generatedQ } from "../../support/cli";
import { isThorough, runs } from "../../support/effort";
import { Random } from "../../support/random";
import { toBuilder } from "../../support/to-builder";
import { BREAKAGES } from "./breakages";
import { EVERY_FEATURE_SDL } from "./every-feature";
import { RandomOperation } from "./random-operation";

const small = buildSchema(EVERY_FEATURE_SDL);
const corpus = (isThorough && process.env.CORPUS) || "";

function outcomeOf(Q, op) {
  try {
    return toBuilder(Q, op.root).build(op.values);
  } catch (error) {
    return { name: error.name, issues: error.issues };
  }
}

test.each<[string, any]>([
  ["SDL", () => [small, EVERY_FEATURE_SDL, EVERY_FEATURE_SDL]],
  ["a GraphQLSchema", () => [small, EVERY_FEATURE_SDL, small]],
  ["an introspection result", () => [small, EVERY_FEATURE_SDL, introspectionFromSchema(small)]],
  ...findProducts(corpus).map((name): [string, any] => [
    `the schema of ${name}`,
    () => {
      const { schema, schemaFile } = readProduct(join(corpus, name));
      const text = readFileSync(schemaFile, "utf8");
      return [schema, text, text];
    },
  ]),
])("from %s, random operations give the same text and the same errors", async (_, read) => {
  const [schema, text, source] = read();
  const [generated, loaded] = [await generatedQ(text), loadSchema(source)];
  const random = new Random(1);
  const kinds = new Set();
  for (let run = 0; run < runs(400); run++) {
    const op: any = new RandomOperation(schema, random);
    if (run % 2 === 1) random.pick(BREAKAGES).change(op);
    op.values = op.inputValues();
    const expected = outcomeOf(generated, op);
    expect(outcomeOf(loaded, op)).toEqual(expected);
    kinds.add(expected.name ?? "request");
  }
  expect(kinds).toEqual(new Set(["request", "BuildError"]));
});
