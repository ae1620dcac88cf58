import { isList, isRecord, type Data } from "@querent/ast";
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";

import { Failure, messageOf, type Warn } from "./failure";
import { fillGaps } from "./fill-gaps";

/** The `__schema` of an introspection result, with or without its `data` wrapper. */
export function introspectionIn(json: unknown): Data | undefined {
  const data = isRecord(json) && isRecord(json.data) ? json.data : json;
  return isRecord(data) && isRecord(data.__schema) ? data.__schema : undefined;
}

export function firstErrorIn(json: unknown): string | undefined {
  const errors = isRecord(json) ? json.errors : undefined;
  const first = isList(errors) ? errors[0] : errors;
  const message = isRecord(first) ? first.message : first;
  return typeof message === "string" ? message.replace(/\s+/g, " ").slice(0, 300) : undefined;
}

/** Whether some list or non-null type lacks the type that it wraps. */
function isCutShort(json: unknown): boolean {
  if (isList(json)) return json.some(isCutShort);
  if (!isRecord(json)) return false;
  const isWrapper = json.kind === "LIST" || json.kind === "NON_NULL";
  return (isWrapper && !json.ofType) || Object.values(json).some(isCutShort);
}

export function schemaFromIntrospection(json: unknown, origin: string, warn: Warn): GraphQLSchema {
  const given = introspectionIn(json);
  const error = firstErrorIn(json);
  const instead = error === undefined ? "" : ` It holds the error "${error}".`;
  if (!given) {
    throw new Failure(
      `${origin} is not an introspection result: it has no "__schema".${instead} Fetch the schema again.`,
    );
  }
  const __schema: unknown = fillGaps(given, error !== undefined);
  try {
    // graphql-js checks the contents as it reads them.
    const schema = buildClientSchema({ __schema } as IntrospectionQuery, { assumeValid: true });
    if (instead) warn(`${origin} may not be whole.${instead}`);
    return schema;
  } catch (thrown) {
    if (error === undefined && isCutShort(given)) {
      throw new Failure(
        `${origin} cuts a list type short, since the query's depth was limited. Pass the schema as SDL.`,
      );
    }
    throw new Failure(
      `${origin} is not a whole introspection result: ${messageOf(thrown).slice(0, 300)}${instead} Fetch the schema again.`,
    );
  }
}
