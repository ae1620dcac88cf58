// A server may reject a large request in words that no vendor knows. To tell that from other errors,
// one of its queries is sent alone with the smallest pages. If the error goes away, size was the cause.

import { getOwn, isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import { entryOf, isMerged, type MergedRequest } from "../limits/merged-request";
import { SMALLEST } from "../limits/page-sizes";
import type { Reply } from "../reply";
import type { PendingQuery } from "./execution";
import { repliesFor, unattributedErrors } from "./split-reply";

/** Messages that name their row differ each time, so only this many kinds of field error are diagnosed in vain. */
const MAX_FUTILE = 2;

/** What one call has found out about its server's unknown errors. */
export class Diagnosis {
  /** Whether size was the cause, by the pattern of the message. */
  readonly #findings = new Map<string, boolean>();
  #futile = 0;

  async wasSizeTheCause(
    request: MergedRequest<PendingQuery>,
    outcome: Outcome,
    send: (minimal: MergedRequest<PendingQuery>) => Promise<Outcome>,
  ): Promise<boolean> {
    const suspect = suspectIn(request, outcome);
    if (!suspect) return false;
    const { query, pattern, isUnattributed } = suspect;
    const finding = this.#findings.get(pattern);
    if (finding) return true;
    // Some servers use one message for everything, so a lone query gets its own diagnosis before it fails.
    const isFutile = isUnattributed
      ? finding === false && isMerged(request)
      : finding === false || this.#futile >= MAX_FUTILE;
    if (isFutile) return false;

    const answer = await send({
      entries: [entryOf(query, SMALLEST)],
      smaller: "refused",
      isKnownToFit: false,
    });
    const wasSize = !messagePatterns(answer).includes(pattern);
    this.#findings.set(pattern, wasSize);
    if (!wasSize) this.#futile++;
    return wasSize;
  }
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
  if (query.mayBePastEnd) return undefined;
  const seen = new Set<string>();
  return errors?.find(({ path = [] }) => {
    const keys = path.filter((step) => typeof step === "string");
    if (seen.has(keys.join())) return false;
    seen.add(keys.join());
    return (keys.length === 1 || query.isPageKey(keys.at(-1) ?? "")) && !hasValueAt(data, keys);
  });
}

/** An error that may be a limit's, and the query to send alone. */
function suspectIn(
  { entries }: MergedRequest<PendingQuery>,
  { reply, error: toError }: Outcome,
): { query: PendingQuery; pattern: string; isUnattributed?: true } | undefined {
  const [general] = reply ? unattributedErrors(reply, entries.length) : [toError()];
  if (general || !reply)
    return (
      general && { query: entries[0].query, pattern: patternOf(general), isUnattributed: true }
    );

  const replies = repliesFor(entries.length, reply);
  const index = replies.findIndex(({ errors }) => errors);
  const [query, error] = [entries[index]?.query, replies[index]?.errors?.[0]];
  if (!query || !error) return undefined;

  const limits = entries.map(
    (entry, place) => replies[place] && possibleLimitIn(entry.query, replies[place]),
  );
  const limit = limits[index];
  if (limit && replies.every(({ data }, place) => limits[place] ?? !data))
    return { query, pattern: patternOf(limit) };

  // A field that may be used only so often in a request fails in every query from there on.
  const pattern = patternOf(error);
  const failsFromHere = replies
    .slice(index + 1)
    .every(({ errors }) => errors?.map(patternOf).includes(pattern));
  return index > 0 && failsFromHere ? { query, pattern } : undefined;
}
