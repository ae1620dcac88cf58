import { isIntrospectionType, isObjectType, isSchema, type GraphQLSchema } from "graphql";

import { Failure, messageOf, type Warn } from "./failure";
import { schemaFromIntrospection } from "./from-introspection";
import { schemaFromSDL } from "./from-sdl";
import type { TextFile } from "./parse-graphql";

/** Reads a text, an introspection result or a schema. Messages call it `name`. */
export function readSchema(source: unknown, name: string, warn: Warn): GraphQLSchema {
  if (typeof source === "string") return schemaInFiles([{ name, text: source }], warn);
  return withQueryType(isSchema(source) ? source : schemaFromIntrospection(source, name, warn));
}

/** Reads SDL from any number of files, or an introspection result from one. */
export function schemaInFiles(files: readonly TextFile[], warn: Warn): GraphQLSchema {
  // A download that failed behind a shell's `>` leaves an empty file.
  if (files.every(({ text }) => text.trim() === "")) {
    const names = files.map(({ name }) => name).join(", ");
    throw new Failure(`${names}: There is no text to read. Fetch the schema again.`);
  }
  const json = files.find(isJSON);
  if (!json) return withQueryType(schemaFromSDL(files));
  if (files.length > 1) {
    throw new Failure(`${json.name} is JSON, so it must be the only source. Remove the others.`);
  }
  return withQueryType(schemaFromIntrospection(parseJSON(json), json.name, warn));
}

function withQueryType(schema: GraphQLSchema): GraphQLSchema {
  if (schema.getQueryType()) return schema;
  throw new Failure(`The schema has no query type. ${adviceOnRoots(schema)}`);
}

/** Without a `schema { … }`, the roots must be called `Query`, `Mutation` and `Subscription`. Hasura's are not. */
function adviceOnRoots(schema: GraphQLSchema): string {
  const names = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !isIntrospectionType(type))
    .map(({ name }) => name);
  if (names.length === 0) return "Pass the SDL that defines it, not a file of operations.";
  const [query, ...others] = ["query", "mutation", "subscription"].map((kind) => {
    const name = names.find((one) =>
      new RegExp(`^(?:root)?_?${kind}_?(?:root|type)?$`, "i").test(one),
    );
    return name && `${kind}: ${name}`;
  });
  if (!query) {
    return "Pass the SDL that defines it as well, or name it: schema { query: YourType }";
  }
  return `Add this line to the SDL: schema { ${[query, ...others].filter(Boolean).join(" ")} }`;
}

/** Judged by content, since people name these files in many ways. */
function isJSON({ text }: TextFile): boolean {
  return /^\s*(?:\[|\{\s*["}])/.test(text);
}

function parseJSON({ name, text }: TextFile): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new Failure(`${name} is not valid JSON: ${messageOf(error)}. Fetch the schema again.`);
  }
}
