// Finds, in a failed response that no vendor knows, the errors that may be due to a limit. diagnose.ts then tests them.

import { getOwn, isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import { largestPageOf, type Entry, type MergedRequest } from "../limits/merged-request";
import { maxRowsOf } from "../limits/page-sizes";
import type { Reply } from "../reply";
import type { PendingQuery } from "./execution";
import { repliesFor, unattributedErrors } from "./split-reply";

/** An error that may be a limit's, and the query to send alone to find out. */
export interface Suspect {
  readonly entry: Entry<PendingQuery>;
  readonly pattern: string;
  /** Absent if the error is about the whole request. */
  readonly path?: GraphQLErrorEntry["path"];
  /** Whether the field failed in only some rows. Smaller pages could then pass just by leaving those rows out. */
  readonly isInSomeRows?: boolean;
}

/** One query's part of a response. */
interface QueryReply {
  readonly entry: Entry<PendingQuery>;
  readonly reply: Reply<Data>;
  /** Its errors that are where a limit on size would strike. */
  readonly limits: readonly GraphQLErrorEntry[];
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
  const answers = repliesFor(entries.length, reply).flatMap((own, place): QueryReply[] => {
    const entry = entries[place];
    return entry ? [{ entry, reply: own, limits: possibleLimitsIn(entry.query, own) }] : [];
  });
  return largestPageFirst([...overSizeLimit(answers), ...overUseLimit(answers)]);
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

/** A limit on size would also have failed the queries of the same kind that asked for as much, and reached the same field. */
function overSizeLimit(answers: readonly QueryReply[]): Suspect[] {
  // If thousands of queries fail together, none is compared with the others.
  const passed = answers.filter(({ limits }) => limits.length === 0);
  return answers.flatMap((answer) => {
    const { entry, limits } = answer;
    const limit = limits.find((error) => !isExpected(error, answer));
    if (!limit) return [];
    const isAlike = ({ entry: other, reply }: QueryReply): boolean =>
      other.query.kind.name === entry.query.kind.name &&
      rowsAskedBy(other) >= rowsAskedBy(entry) &&
      hasValueAt(reply.data, keysOf(limit.path));
    if (passed.some(isAlike)) return [];
    return [{ entry, pattern: patternOf(limit), path: limit.path }];
  });
}

function rowsAskedBy({ query, sizes }: Entry): number {
  return maxRowsOf(query.lists, query.sizesAsked(sizes));
}

/** A field that may be used only so often in a request fails in every query from there on. */
function overUseLimit(answers: readonly QueryReply[]): Suspect[] {
  const index = answers.findIndex(({ reply }) => reply.errors);
  const first = answers[index];
  const error = first?.reply.errors?.[0];
  if (index === 0 || !error || isExpected(error, first)) return [];
  const pattern = patternOf(error);
  const failsFromHere = answers
    .slice(index + 1)
    .every(({ reply }) => reply.errors?.map(patternOf).includes(pattern));
  const isInSomeRows = !first.limits.includes(error);
  return failsFromHere ? [{ entry: first.entry, pattern, path: error.path, isInSomeRows }] : [];
}

function isExpected(error: GraphQLErrorEntry, { entry, reply }: QueryReply): boolean {
  return entry.query.expects(error, reply.data, entry.sizes);
}

/** A limit that is checked in resolvers fails a root field, or a paged field in every row. */
function possibleLimitsIn(
  query: PendingQuery,
  { data, errors = [] }: Reply<Data>,
): GraphQLErrorEntry[] {
  // Thousands of rows may fail at the same field.
  const isEmptyAt = new Map<string, boolean>();
  return errors.filter(({ path }) => {
    const keys = keysOf(path);
    if (keys.length !== 1 && !query.isPageKey(keys.at(-1) ?? "")) return false;
    const field = keys.join();
    if (!isEmptyAt.has(field)) isEmptyAt.set(field, !hasValueAt(data, keys));
    return isEmptyAt.get(field);
  });
}

/** A path without its list indices. */
export function keysOf(path: GraphQLErrorEntry["path"] = []): string[] {
  return path.filter((step) => typeof step === "string");
}

/** Whether any value arrived at a path, in any row. */
export function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}
