import { isList, isRecord } from "@querent/ast";
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";

import { Failure, messageOf } from "../failure";
import { HAS_DEFAULT } from "./store";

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

/**
 * Servers print defaults that do not fit their type, which graphql-js drops, or in JSON's syntax,
 * which it refuses. A client only needs to know that there is one.
 */
function markDefaults(json: unknown): unknown {
  if (isList(json)) return json.map(markDefaults);
  if (!isRecord(json)) return json;
  if ("defaultValue" in json) {
    const mark = typeof json.defaultValue === "string" ? HAS_DEFAULT : "";
    const text = typeof json.description === "string" ? json.description : "";
    return { ...json, defaultValue: null, description: mark + text.replaceAll(HAS_DEFAULT, " ") };
  }
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, markDefaults(value)]));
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
    return buildClientSchema(markDefaults({ __schema }) as IntrospectionQuery, {
      assumeValid: true,
    });
  } catch (error) {
    throw new Failure(
      `${origin} is not a whole introspection result: ${messageOf(error).slice(0, 300)} Fetch the schema again.`,
    );
  }
}
