// Learns a server's limits from the requests that it accepts and rejects.

import { obtain } from "@querent/ast";

import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import { entriesOver, isMerged, type MergedRequest, type SizedQuery } from "./merged-request";
import type { QueryKind } from "./operation-limits";

function groupBy<Key>(
  entries: readonly SizedQuery[],
  keyOf: (kind: QueryKind) => Key,
): Map<Key, SizedQuery[]> {
  const groups = new Map<Key, SizedQuery[]>();
  for (const entry of entries) obtain(groups, keyOf(entry.query.kind), () => []).push(entry);
  return groups;
}

const largestOf = (entries: readonly SizedQuery[], amount: "largestPage" | "maxRows"): number =>
  entries.reduce((most, entry) => Math.max(most, entry[amount]), 0);

export function learnAccepted({ entries, trial }: MergedRequest): void {
  const alike = groupBy(entries, ({ name }) => name);
  for (const [{ name, operation, rows, queries }, own] of groupBy(entries, (kind) => kind)) {
    operation.pages.accepted(largestOf(own, "largestPage"));
    rows.accepted(largestOf(own, "maxRows"));
    queries.accepted(alike.get(name)?.length ?? 0);
    if (trial && !operation.hasLimit) operation.hitLimit = undefined;
  }
  if (trial?.isLarger === false) trial.search.putOffTrial();
}

/** Makes sure that the request's queries go in smaller requests next. */
export function learnRejected(request: MergedRequest, limit: ExceededLimit, reason: Smaller): void {
  const { entries, trial } = request;
  const { of, max, actual } = limit;
  if (trial?.isLarger) return trial.search.failTrial();
  const isUsedByRows = of === "uses" && !isMerged(request) && entries[0].largestPage > (max ?? 1);
  if (of === "page" || isUsedByRows) {
    const over = entriesOver(request, max ?? largestOf(entries, "largestPage") - 1);
    const largest = largestOf(over, "largestPage");
    for (const pages of new Set(over.map(({ query }) => query.kind.operation.pages))) {
      pages.rejected(largest, max && largest / max);
    }
    return;
  }
  const timesOver = max && actual && actual > max ? actual / max : undefined;

  // After its first rejection, an operation's queries go only with their own kind, and with smaller inner pages.
  // That may be enough, so the rejection then says nothing of how many can be merged.
  const [first] = entries;
  const willChange = entries.some(
    ({ query: { kind, lists } }) =>
      kind.name !== first.query.kind.name ||
      (!kind.operation.hitLimit && lists.some(({ below }) => below.length > 0)),
  );
  for (const { operation, queries, rows } of new Set(entries.map(({ query }) => query.kind))) {
    operation.hitLimit = reason;
    if (!isMerged(request)) rows.rejected(first.maxRows, timesOver);
    else if (!willChange) queries.rejected(entries.length, timesOver);
  }
}

/** A query has failed at its smallest, so the rejections on the way there may have been its own fault. */
export function learnFailed({ operation, rows, queries }: QueryKind): void {
  for (const search of [operation.pages, rows, queries]) search.startTrials();
}
