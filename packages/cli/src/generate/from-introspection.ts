import { isList, isRecord } from "@querent/ast";
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";

import { Failure, messageOf } from "../failure";

/** The `__schema` of an introspection result, with or without its `data` wrapper. */
export function introspectionIn(json: unknown): object | undefined {
  const data = isRecord(json) && isRecord(json.data) ? json.data : json;
  return isRecord(data) && isRecord(data.__schema) ? data.__schema : undefined;
}

export function firstErrorIn(json: unknown): string | undefined {
  const errors = isRecord(json) ? json.errors : undefined;
  const first = isList(errors) ? errors[0] : errors;
  const message = isRecord(first) ? first.message : first;
  return typeof message === "string" ? message.replace(/\s+/g, " ").slice(0, 300) : undefined;
}

export function schemaFromIntrospection(json: unknown, origin: string): GraphQLSchema {
  const __schema = introspectionIn(json);
  if (!__schema) {
    const error = firstErrorIn(json);
    const instead = error === undefined ? "" : ` It holds the error "${error}".`;
    throw new Failure(
      `${origin} is not an introspection result: it has no "__schema".${instead} Fetch the schema again.`,
    );
  }
  try {
    // graphql-js checks the contents as it reads them.
    return buildClientSchema({ __schema } as IntrospectionQuery, { assumeValid: true });
  } catch (error) {
    throw new Failure(
      `${origin} is not a whole introspection result: ${messageOf(error).slice(0, 300)} Fetch the schema again.`,
    );
  }
}
