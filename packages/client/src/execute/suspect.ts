// Finds, in a failed response that no vendor knows, the errors that may be due to a limit. diagnose.ts then tests them.

import { getOwn, isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import { largestPageOf, type Entry, type MergedRequest } from "../limits/merged-request";
import type { Reply } from "../reply";
import type { PendingQuery } from "./execution";
import { repliesFor, unattributedErrors } from "./split-reply";

/** An error that may be a limit's, and the query to send alone to find out. */
export interface Suspect {
  readonly entry: Entry<PendingQuery>;
  readonly pattern: string;
  /** Absent if the error is about the whole request. */
  readonly path?: GraphQLErrorEntry["path"];
}

/** The likeliest suspect comes first. */
export function suspectsIn(
  { entries }: MergedRequest<PendingQuery>,
  { reply, error: toError }: Outcome,
): Suspect[] {
  const [general] = reply ? unattributedErrors(reply, entries.length) : [toError()];
  if (general) {
    const pattern = patternOf(general);
    return largestPageFirst(entries.map((entry) => ({ entry, pattern }))).slice(0, 1);
  }
  const replies = repliesFor(entries.length, reply);
  return largestPageFirst([...overSizeLimit(entries, replies), ...overUseLimit(entries, replies)]);
}

/** A query with small pages, or none, would pass its test whatever the cause. */
function largestPageFirst(suspects: readonly Suspect[]): Suspect[] {
  return suspects.toSorted((a, b) => largestPageOf(b.entry) - largestPageOf(a.entry));
}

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

/** A limit on size would also have failed the queries that are like the failed query. */
function overSizeLimit(
  entries: readonly Entry<PendingQuery>[],
  replies: readonly Reply<Data>[],
): Suspect[] {
  const limits = entries.map(
    ({ query }, place) => replies[place] && possibleLimitIn(query, replies[place]),
  );
  const passed = entries.filter((_, place) => !limits[place] && replies[place]?.data);
  return entries.flatMap((entry, place) => {
    const limit = limits[place];
    if (!limit || entry.query.expects(limit)) return [];
    const isAlike = ({ query, maxRows }: Entry): boolean =>
      query.kind.name === entry.query.kind.name && maxRows >= entry.maxRows;
    // But near its end a list asks for fewer rows, so its answer says nothing of a size that the client has let grow.
    if (passed.some(isAlike) && !hasGrown(entry)) return [];
    return [{ entry, pattern: patternOf(limit), path: limit.path }];
  });
}

/** Whether the query tests a larger size than any that was accepted, after a still larger size was rejected. */
function hasGrown(entry: Entry): boolean {
  const { rows, operation } = entry.query.kind;
  return operation.pages.isGrowingTo(largestPageOf(entry)) || rows.isGrowingTo(entry.maxRows);
}

/** A field that may be used only so often in a request fails in every query from there on. */
function overUseLimit(
  entries: readonly Entry<PendingQuery>[],
  replies: readonly Reply<Data>[],
): Suspect[] {
  const index = replies.findIndex(({ errors }) => errors);
  const [entry, error] = [entries[index], replies[index]?.errors?.[0]];
  if (index === 0 || !entry || !error || entry.query.expects(error)) return [];
  const pattern = patternOf(error);
  const failsFromHere = replies
    .slice(index + 1)
    .every(({ errors }) => errors?.map(patternOf).includes(pattern));
  return failsFromHere ? [{ entry, pattern, path: error.path }] : [];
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

/** Whether any value arrived at a path, in any row. */
function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}
