// A mutation runs at most once, unless its user calls it idempotent. Every path that sends a request again asks `mayResend` first.

import { collectFields, isList, isRecord, parseJSON, type OperationNode } from "@querent/ast";

import { hasPath, toErrorEntry } from "../reply";
import type { HttpResponse } from "./body";

/** How many root fields of an operation write. A query has none. */
export function countWrites({ operation, selections }: OperationNode): number {
  if (operation !== "mutation") return 0;
  const groups = [...collectFields(selections).values()];
  return Math.max(1, groups.filter(([first]) => first?.field.name !== "__typename").length);
}

/** Why the client would send a request again. */
export type ResendReason =
  /** A connection that never opened, or a request that the server found invalid. */
  | "not-executed"
  /** A rate limit that a root field's resolver has raised in place of writing. */
  | "rejected-at-root"
  /** A redirect, or a server that has shown that it cannot find the query's text. */
  | "not-received"
  /** A rate limit or a rejected token, known to come before execution. */
  | "rejected-before-execution"
  /** A rate limit or a rejected token that a resolver may have raised. */
  | "rejected"
  /** A lost connection, a timeout or a server's error. */
  | "failed";

/** Whether a request with so many writes may be sent again. `response` is absent if none arrived. */
export function mayResend(
  writes: number,
  reason: ResendReason,
  response: HttpResponse | undefined,
): boolean {
  if (writes === 0 || reason === "not-executed") return true;
  if (reason === "rejected-at-root") return writes === 1;
  if (reason === "failed" || !response || response.isTooLong) return false;

  const { status, text } = response;
  const body = parseJSON(text);
  const isCutJSON = body === undefined && /^\s*\{\s*"/.test(text);
  const { data, errors } = isRecord(body) ? body : { data: undefined, errors: undefined };
  if (isCutJSON || isRecord(data) || [errors].flat().map(toErrorEntry).some(hasPath)) return false;
  if (reason === "not-received" || status === 401) return true;

  // By the specification, a `data` of null means that execution began.
  if (data === null && status !== 429) return false;
  // GitLab and Hasura can abort after the first root fields have run, and then send neither data nor a path.
  const isGraphQLResponse = data === null || (isList(errors) && errors.length > 0);
  return writes === 1 || !isGraphQLResponse || reason === "rejected-before-execution";
}
