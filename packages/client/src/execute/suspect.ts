// Finds, in a failed response that no vendor knows, the error that may be due to a limit. diagnose.ts then tests it.

import { getOwn, isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import { largestPageOf, type Entry, type MergedRequest } from "../limits/merged-request";
import type { Reply } from "../reply";
import type { PendingQuery } from "./execution";
import { repliesFor, unattributedErrors } from "./split-reply";

export function hasUntestedPage(entry: Entry): boolean {
  return largestPageOf(entry) > Math.max(1, entry.query.kind.operation.pages.largestAccepted);
}

/** A message without its numbers and ids, so that failures of one kind are equal. */
function patternOf({ message }: { readonly message: string }): string {
  return message.slice(0, 300).replace(/[\w,.+-]*\d[\w,.+-]*/g, "#");
}

export function messagePatterns({ reply, error }: Outcome): string[] {
  return reply ? (reply.errors ?? []).map(patternOf) : [patternOf(error())];
}

/** Whether any value arrived at a path, in any row. */
function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}

/** A limit that is checked in resolvers fails a root field, or a paged field in every row. */
function possibleLimitIn(
  query: PendingQuery,
  { data, errors }: Reply<Data>,
): GraphQLErrorEntry | undefined {
  return errors?.find(({ path = [] }) => {
    const keys = path.filter((step) => typeof step === "string");
    return (keys.length === 1 || query.isPageKey(keys.at(-1) ?? "")) && !hasValueAt(data, keys);
  });
}

/** An error that may be a limit's, with its path if it has one, and the query to send alone. */
export function suspectIn(
  { entries }: MergedRequest<PendingQuery>,
  { reply, error: toError }: Outcome,
): { entry: Entry<PendingQuery>; pattern: string; path?: GraphQLErrorEntry["path"] } | undefined {
  const [general] = reply ? unattributedErrors(reply, entries.length) : [toError()];
  if (general || !reply) {
    // A query with small pages, or none, would pass whatever the cause.
    const entry = entries.reduce((most, one) =>
      largestPageOf(one) > largestPageOf(most) ? one : most,
    );
    return general && { entry, pattern: patternOf(general) };
  }

  const replies = repliesFor(entries.length, reply);
  const limits = entries.map(
    ({ query }, place) => replies[place] && possibleLimitIn(query, replies[place]),
  );
  // An earlier query's own error must not hide a cap on pages.
  const paged = entries.findIndex((one, place) => limits[place] && largestPageOf(one) > 1);
  const index = paged >= 0 ? paged : replies.findIndex(({ errors }) => errors);
  const [entry, error, limit] = [entries[index], replies[index]?.errors?.[0], limits[index]];
  if (!entry || !error || entry.query.expects(error)) return undefined;

  // A limit would also have failed the queries that are like this one.
  const { kind } = entry.query;
  const isAlike = (other: Entry): boolean =>
    other.query.kind.name === kind.name && other.maxRows >= entry.maxRows;
  const failsAllAlike = entries.every(
    (other, place) => !isAlike(other) || limits[place] || !replies[place]?.data,
  );
  // But near its end a list asks for fewer rows, so its answer says nothing of a page that the client has let grow.
  const { hasLimit, largestAccepted } = kind.operation.pages;
  const hasGrown = hasLimit && largestAccepted > 0 && hasUntestedPage(entry);
  if (limit && (failsAllAlike || hasGrown)) {
    return { entry, pattern: patternOf(limit), path: limit.path };
  }

  // A field that may be used only so often in a request fails in every query from there on.
  const pattern = patternOf(error);
  const failsFromHere = replies
    .slice(index + 1)
    .every(({ errors }) => errors?.map(patternOf).includes(pattern));
  return index > 0 && failsFromHere ? { entry, pattern, path: error.path } : undefined;
}
