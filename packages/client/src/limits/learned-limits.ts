import type { PagedField } from "@querent/paging";

import { fingerprintOf } from "../fingerprint";
import { LruMap } from "../lru-map";
import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import { LimitSearch } from "./limit-search";
import { ListLengths } from "./list-lengths";
import {
  entriesOver,
  isMerged,
  largestPageOf,
  type MergedRequest,
  type SizedQuery,
} from "./merged-request";
import type { OperationLimits, QueryKind } from "./operation-limits";

const REMEMBERED_OPERATIONS = 256;
/** Costs follow the number of rows only roughly, so a server's numbers are trusted up to this many times over its limit. */
const ROWS_REACH = 8;
/** Every request of an export gains from a larger page, so that limit is worth finding more exactly. */
const PAGE_PRECISION = 1.25;

/** Learns a server's limits from what it accepts and rejects, for the operations that the client ran last. */
export class LearnedLimits {
  readonly #operations = new LruMap<OperationLimits>(REMEMBERED_OPERATIONS);

  operationOf(text: string): OperationLimits {
    const key = fingerprintOf(text);
    return (
      this.#operations.get(key) ??
      this.#operations.set(key, {
        pages: new LimitSearch(Infinity, PAGE_PRECISION),
        hitLimit: undefined,
        kinds: new Map(),
        lengths: new Map(),
      })
    );
  }

  kindOf(operation: OperationLimits, lists: readonly PagedField[]): QueryKind {
    const name = nameOf(lists);
    const kind = operation.kinds.get(name) ?? {
      name,
      operation,
      rows: new LimitSearch(ROWS_REACH),
      queries: new LimitSearch(),
    };
    operation.kinds.set(name, kind);
    return kind;
  }

  listEnded({ lengths }: OperationLimits, { name }: PagedField, length: number): void {
    const seen = lengths.get(name) ?? new ListLengths();
    lengths.set(name, seen);
    seen.add(length);
  }

  accepted({ entries, trial }: MergedRequest): void {
    const alike = new Map<string, number>();
    for (const { query } of entries) {
      alike.set(query.kind.name, (alike.get(query.kind.name) ?? 0) + 1);
    }
    for (const [{ name, operation, rows, queries }, own] of byKind(entries)) {
      operation.pages.accepted(largestOf(own, largestPageOf));
      rows.accepted(largestOf(own, ({ maxRows }) => maxRows));
      queries.accepted(alike.get(name) ?? 0);
      if (trial && !hasLimit(operation)) operation.hitLimit = undefined;
    }
    if (trial?.isLarger === false) trial.search.putOffTrial();
  }

  /** Makes sure that the request's queries go in smaller requests next. */
  rejected(request: MergedRequest, { of, max, actual }: ExceededLimit, reason: Smaller): void {
    const { entries, trial } = request;
    if (trial?.isLarger) return trial.search.failTrial();
    if (
      of === "page" ||
      (of === "uses" && !isMerged(request) && entriesOver(request, max ?? 1).length > 0)
    ) {
      const over = entriesOver(request, max ?? largestOf(entries, largestPageOf) - 1);
      const largest = largestOf(over, largestPageOf);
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
    for (const { operation, queries, rows } of byKind(entries).keys()) {
      operation.hitLimit = reason;
      if (!isMerged(request)) rows.rejected(first.maxRows, timesOver);
      else if (!willChange) queries.rejected(entries.length, timesOver);
    }
  }

  /** A query has failed at its smallest, so the rejections on the way there may have been its own fault. */
  failed({ operation, rows, queries }: QueryKind): void {
    for (const search of [operation.pages, rows, queries]) search.startTrials();
  }
}

const nameOf = (lists: readonly PagedField[]): string =>
  lists.map(({ name, below }) => `${name}(${nameOf(below)})`).join();

const largestOf = (
  entries: readonly SizedQuery[],
  amountOf: (entry: SizedQuery) => number,
): number => entries.reduce((most, entry) => Math.max(most, amountOf(entry)), 0);

const hasLimit = ({ kinds }: OperationLimits): boolean =>
  [...kinds.values()].some(({ rows, queries }) => rows.hasLimit || queries.hasLimit);

function byKind(entries: readonly SizedQuery[]): Map<QueryKind, SizedQuery[]> {
  const groups = new Map(entries.map(({ query }): [QueryKind, SizedQuery[]] => [query.kind, []]));
  for (const entry of entries) groups.get(entry.query.kind)?.push(entry);
  return groups;
}
