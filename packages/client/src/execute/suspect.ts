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
  /** Whether the field failed in only some rows. Smaller pages could then pass just by leaving those rows out. */
  readonly isInSomeRows?: boolean;
}

/** One query's part of a response. */
interface Answer {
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
  const answers = repliesFor(entries.length, reply).flatMap((own, place): Answer[] => {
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

/**
 * A limit on size would also have failed the queries that are like the failed query. But near its end a
 * list asks for fewer rows, so its answer says nothing of a size that the client has let grow.
 */
function overSizeLimit(answers: readonly Answer[]): Suspect[] {
  const passed = answers.filter(({ reply, limits }) => reply.data && limits.length === 0);
  return answers.flatMap((answer) => {
    const { entry, limits } = answer;
    const limit = limits.find((error) => !isExpected(error, answer));
    const isAlike = ({ entry: other }: Answer): boolean =>
      other.query.kind.name === entry.query.kind.name && other.maxRows >= entry.maxRows;
    if (!limit || (passed.some(isAlike) && !hasGrown(entry))) return [];
    return [{ entry, pattern: patternOf(limit), path: limit.path }];
  });
}

/** Whether the query tests a larger size than any that was accepted, after a still larger size was rejected. */
function hasGrown(entry: Entry): boolean {
  const { rows, operation } = entry.query.kind;
  return operation.pages.isGrowingTo(largestPageOf(entry)) || rows.isGrowingTo(entry.maxRows);
}

/** A field that may be used only so often in a request fails in every query from there on. */
function overUseLimit(answers: readonly Answer[]): Suspect[] {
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

function isExpected(error: GraphQLErrorEntry, { entry, reply }: Answer): boolean {
  return entry.query.expects(error, reply.data, entry.sizes);
}

/** A limit that is checked in resolvers fails a root field, or a paged field in every row. */
function possibleLimitsIn(
  query: PendingQuery,
  { data, errors = [] }: Reply<Data>,
): GraphQLErrorEntry[] {
  // Thousands of rows may fail at the same field.
  const isEmptyAt = new Map<string, boolean>();
  return errors.filter(({ path = [] }) => {
    const keys = path.filter((step) => typeof step === "string");
    if (keys.length !== 1 && !query.isPageKey(keys.at(-1) ?? "")) return false;
    const field = keys.join();
    if (!isEmptyAt.has(field)) isEmptyAt.set(field, !hasValueAt(data, keys));
    return isEmptyAt.get(field);
  });
}

/** Whether any value arrived at a path, in any row. */
export function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}
