import type { PagedField } from "@querent/paging";

import { fingerprintOf } from "../fingerprint";
import { LruMap } from "../lru-map";
import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import { LimitSearch } from "./limit-search";
import { ListLengths } from "./list-lengths";
import {
  canShrink,
  entriesOver,
  isMerged,
  largestPageIn,
  largestPageOf,
  type MergedRequest,
} from "./merged-request";
import type { OperationLimits, QueryKind } from "./operation-limits";
import { resizablesIn } from "./page-sizes";

const REMEMBERED_OPERATIONS = 256;
/** How many requests must be accepted in a row before a guessed limit is tested again. */
const PATIENCE = { afterTimeout: 64, otherwise: 1024 };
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
        pageSize: Infinity,
        pages: new LimitSearch(Infinity, PAGE_PRECISION),
        outerSizes: new Map(),
        hitLimit: undefined,
        acceptedInARow: 0,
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

  accepted(request: MergedRequest): void {
    const counts = new Map<string, number>();
    for (const entry of request.entries) {
      const { query, maxRows } = entry;
      query.kind.operation.pages.accepted(largestPageOf(entry));
      query.kind.rows.accepted(maxRows);
      counts.set(query.kind.name, (counts.get(query.kind.name) ?? 0) + 1);
    }

    for (const kind of kindsIn(request)) {
      kind.queries.accepted(counts.get(kind.name) ?? 0);
      if (kind.operation.hitLimit) growBackInTime(kind);
    }
  }

  /** A page was too large. `passed` has the sizes of the lists around that page, by name, if the server has shown them. */
  rejectedInside({ entries }: MergedRequest, passed: ReadonlyMap<string, number>): void {
    for (const { query } of entries) {
      for (const { field } of resizablesIn(query.lists)) {
        query.kind.operation.outerSizes.set(field.name, passed.get(field.name) ?? 0);
      }
    }
  }

  /** Makes sure that the request's queries go in smaller requests next. */
  rejected(request: MergedRequest, { of, max, actual }: ExceededLimit, reason: Smaller): void {
    if (of === "page" && max) {
      for (const { query } of entriesOver(request, max)) {
        query.kind.operation.pageSize = Math.floor(max);
      }
      return;
    }
    if (of === "page") {
      const largest = largestPageIn(request);
      const operations = new Set(
        entriesOver(request, largest - 1).map(({ query }) => query.kind.operation),
      );
      for (const { pages } of operations) pages.rejected(largest, undefined);
      return;
    }
    const timesOver = max && actual && actual > max ? actual / max : undefined;

    // After its first rejection, an operation's queries go only with their own kind, and with smaller inner pages.
    // That may be enough, so the rejection then says nothing of how many can be merged.
    const [{ query: first }] = request.entries;
    const willChange = request.entries.some(
      ({ query: { kind, lists } }) =>
        kind.name !== first.kind.name ||
        (!kind.operation.hitLimit && lists.some(({ below }) => below.length > 0)),
    );
    for (const { operation, queries, rows } of kindsIn(request)) {
      // A limit on cost can pass for a cap on pages, until pages within that cap are rejected too.
      if (reason === "refused") operation.pages.forgetRejections();
      operation.hitLimit = reason;
      operation.acceptedInARow = 0;
      if (isMerged(request)) {
        if (!willChange) queries.rejected(request.entries.length, timesOver);
        continue;
      }
      rows.rejected(request.entries[0].maxRows, timesOver);
      // And a cap on pages can pass for a limit on merging, until a query is rejected alone.
      if (reason === "refused") queries.forgetRejections();
    }
  }

  /** The request has failed for good. If nothing smaller was possible, size was not the cause, so its lessons are undone. */
  failed(request: MergedRequest, exceeded: ExceededLimit | undefined): void {
    for (const kind of kindsIn(request)) {
      // Pages within the named size were rejected too, so the message may only have echoed a user's input.
      if (exceeded?.of === "page") kind.operation.pageSize = Infinity;
      if (canShrink(request)) continue;
      kind.operation.pages.forgetRejections();
      kind.rows.forgetRejections();
      kind.queries.forgetRejections();
      clearIfNoLimit(kind.operation);
    }
  }
}

const nameOf = (lists: readonly PagedField[]): string =>
  lists.map(({ name, below }) => `${name}(${nameOf(below)})`).join();
const kindsIn = ({ entries }: MergedRequest): Set<QueryKind> =>
  new Set(entries.map(({ query }) => query.kind));

/** A timeout may well have been transient. Other rejections are at times due to a few heavy rows. */
function growBackInTime({ operation, rows, queries }: QueryKind): void {
  const patience = operation.hitLimit === "timeout" ? PATIENCE.afterTimeout : PATIENCE.otherwise;
  if (++operation.acceptedInARow < patience) return;
  const guess = [rows, queries].find(({ isGuess }) => isGuess);
  if (guess) guess.forgetRejections();
  else if (!clearIfNoLimit(operation)) return;
  operation.acceptedInARow = 0;
}

function clearIfNoLimit(operation: OperationLimits): boolean {
  const hasLimit = [...operation.kinds.values()].some(
    ({ rows, queries }) => rows.hasLimit || queries.hasLimit,
  );
  if (!hasLimit) operation.hitLimit = undefined;
  return !hasLimit;
}
