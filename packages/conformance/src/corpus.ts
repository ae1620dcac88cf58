import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import {
  buildClientSchema,
  buildSchema,
  parse,
  Source,
  type DefinitionNode,
  type GraphQLSchema,
  type IntrospectionQuery,
} from "graphql";

export interface OperationFile {
  /** Relative to the product's operations folder. */
  readonly name: string;
  readonly definitions: readonly DefinitionNode[];
}

export interface Product {
  readonly schemaFile: string;
  readonly schema: GraphQLSchema;
  readonly files: readonly OperationFile[];
}

/** The names of the folders that hold operations. */
export function findProducts(corpus: string): string[] {
  if (!statSync(corpus, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(corpus)
    .filter((name) => existsSync(join(corpus, name, "operations")))
    .sort();
}

/** Reads with graphql-js alone, so that the judge shares no code with what it judges. */
export function readProduct(folder: string): Product {
  const schemaFile = ["schema.graphql", "schema.json"]
    .map((name) => join(folder, name))
    .find((path) => existsSync(path));
  if (!schemaFile) throw new Error(`${folder} has no schema.graphql or schema.json.`);

  const root = join(folder, "operations");
  const files = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(?:graphql|gql)$/i.test(name))
    .sort()
    .map((name) => ({
      name,
      definitions: parse(new Source(readText(join(root, name)), name)).definitions,
    }));
  return { schemaFile, schema: readSchema(schemaFile), files };
}

/** Unlike `readFileSync`, the decoder drops a byte-order mark. */
function readText(path: string): string {
  return new TextDecoder().decode(readFileSync(path));
}

function readSchema(path: string): GraphQLSchema {
  const text = readText(path);
  if (!path.endsWith(".json")) return buildSchema(text, { assumeValid: true });
  // `JSON.parse` returns `any`, and graphql-js checks the contents as it reads them.
  const json = JSON.parse(text) as IntrospectionQuery & { data?: IntrospectionQuery };
  return buildClientSchema(json.data ?? json, { assumeValid: true });
}
