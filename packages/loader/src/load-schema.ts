import { describeKind, isRecord, refuseCall } from "@querent/ast";
import { defineSchema, type LoadedSchema, type Querent } from "@querent/builder";
import { SCHEMA_FORMAT } from "@querent/schema";

import { messageOf } from "./failure";
import { readSchema } from "./read-schema";
import { asText, digest, type Digest } from "./store";

/**
 * Makes a `Q` for a schema that is known only at run time. It checks all that a generated one does, but to tsc
 * its names are any string. `source` is SDL, an introspection result with or without `data`, or a `GraphQLSchema`.
 *
 * @example
 * ```ts
 * const Loaded = loadSchema(await introspect(client));
 * ```
 * @throws {@link BuildError} if the source is no whole schema.
 */
export function loadSchema(source: string | object): Querent<LoadedSchema> {
  const { roots, types, directives } = digestOf(source);
  const stored = { roots, types: asText(types), directives: asText(directives) };
  return defineSchema({ format: SCHEMA_FORMAT, ...stored });
}

function digestOf(source: unknown): Digest {
  const isData = isRecord(source) && !("then" in source) && !ArrayBuffer.isView(source);
  if (typeof source !== "string" && !isData) {
    const problem = `loadSchema() takes SDL, an introspection result or a GraphQLSchema, but got ${describeKind(source)}.`;
    refuseCall(problem);
  }
  try {
    const schema = readSchema(source, "The source", () => undefined);
    return digest(schema, { descriptions: false, deprecated: true });
  } catch (error) {
    // graphql-js throws its own errors too, as it reads a type for the first time.
    refuseCall(`loadSchema(): ${messageOf(error)}`);
  }
}
