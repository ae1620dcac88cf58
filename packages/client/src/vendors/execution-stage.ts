// What the errors of GraphQL's usual implementations show of how far a request got.

import { isList } from "@querent/ast";

import type { GraphQLErrorEntry, Reply } from "../reply";
import { hasCode } from "./reading";

/** graphql-ruby starts the path of a validation error with the operation or the fragment. */
const RUBY_PATH = /^(?:mutation|fragment)(?: |$)/;
const BAD_VARIABLE = /^Variable "?\$\w+/;
/** graphql-js reports these when a resolver has returned. A timeout may strike at any moment. */
const AFTER_RESOLVER =
  /^Cannot return null|cannot represent|^Abstract type|^Expected (?:Iterable|value of type)|^Runtime Object type|timed? ?out/i;

/**
 * Whether a request failed to parse or validate, or had a bad variable. All of that comes before execution.
 * A resolver's error has locations too, and a server may leave out its path and the data, so more is needed.
 */
export function isInvalidRequest(reply: Reply | undefined): boolean {
  if (!reply?.errors || reply.data !== undefined || reply.status >= 500) return false;
  return reply.errors.every((error) => {
    const { locations, path, message } = error;
    if (!isList(locations) || locations.length === 0) return false;
    if (path?.length) return RUBY_PATH.test(String(path[0]));
    return reply.status === 400 || isAboutText(error) || BAD_VARIABLE.test(message);
  });
}

/** Whether a request's text is invalid, so that no other values for its variables would help. */
export function isInvalidText(reply: Reply | undefined): boolean {
  // Some servers give a bad variable the same code.
  const hasNoVariable = (error: GraphQLErrorEntry): boolean =>
    isAboutText(error) && !/variable|\$/i.test(error.message);
  return isInvalidRequest(reply) && !!reply?.errors?.some(hasNoVariable);
}

function isAboutText(error: GraphQLErrorEntry): boolean {
  return (
    RUBY_PATH.test(String(error.path?.[0])) ||
    hasCode(error, "GRAPHQL_PARSE_FAILED", "GRAPHQL_VALIDATION_FAILED")
  );
}

/** Whether a field's error may have come after its write. A gateway that loses its subgraph cannot know. */
export function mayFollowWrite(error: GraphQLErrorEntry): boolean {
  return AFTER_RESOLVER.test(error.message) || hasCode(error, "SUBREQUEST_HTTP_ERROR");
}
