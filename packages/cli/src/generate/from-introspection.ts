import { isList, isRecord, type Data } from "@querent/ast";
import { buildClientSchema, type GraphQLSchema, type IntrospectionQuery } from "graphql";

import { Failure, messageOf, type Warn } from "../failure";
import { fillGaps } from "./fill-gaps";
import { HAS_DEFAULT } from "./store";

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

/**
 * Servers print defaults that do not fit their type, which graphql-js drops, or in JSON's syntax or as
 * JSON values, which it refuses. A client only needs to know that there is one, unless it is the number of a first page.
 */
function markDefaults(json: unknown): unknown {
  if (isList(json)) return json.map(markDefaults);
  if (!isRecord(json)) return json;
  if ("defaultValue" in json) {
    const mark = json.defaultValue !== null && json.defaultValue !== undefined ? HAS_DEFAULT : "";
    const text = typeof json.description === "string" ? json.description : "";
    const number = ["0", "1"].find(
      (one) => one === json.defaultValue || Number(one) === json.defaultValue,
    );
    return {
      ...json,
      defaultValue: number ?? null,
      description: mark + text.replaceAll(HAS_DEFAULT, " "),
    };
  }
  return Object.fromEntries(Object.entries(json).map(([key, value]) => [key, markDefaults(value)]));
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
  // Beside an error, a null may stand for something that was lost.
  const __schema = error === undefined ? fillGaps(given) : given;
  try {
    // graphql-js checks the contents as it reads them.
    const schema = buildClientSchema(markDefaults({ __schema }) as IntrospectionQuery, {
      assumeValid: true,
    });
    // graphql-js before 16.9 drops this flag.
    for (const type of isList(given.types) ? given.types.filter(isRecord) : []) {
      if (type.isOneOf === true) {
        Object.assign(schema.getType(String(type.name)) ?? {}, { isOneOf: true });
      }
    }
    if (instead) warn(`${origin} may not be whole.${instead}`);
    return schema;
  } catch (thrown) {
    if (messageOf(thrown).startsWith("Decorated type deeper")) {
      throw new Failure(
        `${origin} cuts a list type short, since the query's depth was limited. Pass the schema as SDL.`,
      );
    }
    throw new Failure(
      `${origin} is not a whole introspection result: ${messageOf(thrown).slice(0, 300)}${instead} Fetch the schema again.`,
    );
  }
}
