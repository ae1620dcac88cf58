// How GraphQL's usual implementations show that a request failed to parse or validate, or had a bad
// variable. All of that comes before execution. Messages echo users' input, so none is read here.

import { dig, isRecord } from "@querent/ast";

import type { GraphQLErrorEntry, Reply } from "../reply";
import { hasCode } from "./reading";

/** graphql-ruby starts the path of a validation error with the operation or the fragment. */
const RUBY_PATH = /^(?:mutation|fragment)(?: |$)/;

/** Whether nothing of a request has run, because it was invalid. */
export function isInvalidRequest(reply: Reply | undefined, query: string): boolean {
  if (!reply?.errors || isRecord(reply.data) || reply.status >= 500) return false;
  return reply.errors.every((error) => {
    const { path: [root] = [], extensions } = error;
    // A gateway passes on one subgraph's refusal, though another may have written.
    if (extensions?.service ?? extensions?.serviceName) return false;
    // Shopify's path leads into the argument, and gqlgen's into the variables.
    if (hasCode(error, "MAX_INPUT_SIZE_EXCEEDED")) return reply.data === undefined;
    if (root !== undefined) {
      return isRubys(error, reply) || (root === "variable" && hasTextCode(error));
    }
    // Some servers drop the path of a resolver's error, so a location at a field proves nothing under a 200.
    const column = columnOf(error);
    const isRefused = reply.status === 400 || reply.status === 422;
    return hasTextCode(error) || (!!column && (isRefused || isInParentheses(query, column)));
  });
}

/** Whether a request's text is invalid, so that no other values for its variables would help. */
export function isInvalidText(reply: Reply | undefined, query: string): boolean {
  if (!reply || !isInvalidRequest(reply, query)) return false;
  return !!reply.errors?.some((error) => {
    // Some servers give a bad variable the same code.
    const column = columnOf(error);
    return !!column && query[column - 1] !== "$" && (isRubys(error, reply) || hasTextCode(error));
  });
}

function hasTextCode(error: GraphQLErrorEntry): boolean {
  return hasCode(error, "GRAPHQL_PARSE_FAILED", "GRAPHQL_VALIDATION_FAILED");
}

function isRubys({ path }: GraphQLErrorEntry, { data }: Reply): boolean {
  return data === undefined && RUBY_PATH.test(String(path?.[0]));
}

/** The text is one line. */
function columnOf({ locations }: GraphQLErrorEntry): number | undefined {
  const column = dig(locations, 0, "column");
  return typeof column === "number" ? column : undefined;
}

/** Whether a column is among the variables' definitions or a field's arguments. */
function isInParentheses(query: string, column: number): boolean {
  const before = query
    .slice(0, column - 1)
    .replace(/\\./g, "")
    .replace(/"[^"]*"?/g, "");
  return before.lastIndexOf("(") > before.lastIndexOf(")");
}
