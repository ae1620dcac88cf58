import type { PageQuery, PageSizes, WrittenQuery } from "@querent/paging";

import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import type { LimitSearch } from "./limit-search";
import type { QueryKind } from "./operation-limits";
import { maxRowsOf, resizablesIn, rowsOf, SMALLEST } from "./page-sizes";

/** What fitting needs to know of a query. */
export interface SizableQuery extends PageQuery {
  /** A mutation cannot be sent again, so it is never a trial. */
  readonly writes: boolean;
  readonly kind: QueryKind;
}

/** The queries of one request, with their page sizes chosen. */
export interface MergedRequest<Pending extends SizableQuery = SizableQuery> {
  readonly entries: readonly [SizedQuery<Pending>, ...SizedQuery<Pending>[]];
  /** Why it is smaller than the call asked for, if it is. */
  readonly smaller: Smaller | undefined;
  /** Whether the server has accepted a request like it, and at least as large. */
  readonly isKnownToFit: boolean;
  /** The search that was due for a trial, and whether the request is really larger for it. */
  readonly trial?: { readonly search: LimitSearch; readonly isLarger: boolean } | undefined;
}

export interface SizedQuery<Pending extends SizableQuery = SizableQuery> {
  readonly query: Pending;
  readonly sizes: PageSizes;
  readonly written: WrittenQuery;
  readonly maxRows: number;
  readonly largestPage: number;
}

export function sized<Pending extends SizableQuery>(
  query: Pending,
  sizes: PageSizes,
): SizedQuery<Pending> {
  const { lists, write } = query;
  const pages = resizablesIn(lists).map(({ field }) => rowsOf(field, sizes));
  const largestPage = Math.max(0, ...pages);
  return { query, sizes, written: write(sizes), maxRows: maxRowsOf(lists, sizes), largestPage };
}

export const isMerged = ({ entries }: MergedRequest): boolean => entries.length > 1;

/** Whether a smaller request could take its place. A mutation may have run, so that is never true of one. */
export function canShrink(request: MergedRequest): boolean {
  const [{ query, maxRows }] = request.entries;
  if (query.writes) return false;
  return isMerged(request) || maxRows > maxRowsOf(query.lists, SMALLEST);
}

/** The entries that ask for a page of more rows than this. */
export function entriesOver({ entries }: MergedRequest, pageSize: number): SizedQuery[] {
  return entries.filter((entry) => entry.largestPage > pageSize);
}

/** Whether a smaller request could stay within this limit. A query that is too deep cannot be made smaller. */
export function canShrinkBelow(request: MergedRequest, { of, max }: ExceededLimit): boolean {
  if (!canShrink(request) || of === "depth") return false;
  if (of === "page") return (max ?? 1) >= 1 && entriesOver(request, max ?? 1).length > 0;
  return of !== "breadth" || isMerged(request);
}
