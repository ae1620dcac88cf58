import type { PageQuery, PageSizes, Query } from "@querent/paging";

import type { Smaller } from "../options";
import type { ExceededLimit } from "../vendors/vendor";
import type { QueryKind } from "./operation-limits";
import { maxRowsOf, resizablesIn, rowsOf, SMALLEST } from "./page-sizes";

/** What fitting needs to know of a query. */
export interface SizableQuery extends Pick<PageQuery, "lists" | "sizesAsked" | "write"> {
  readonly kind: QueryKind;
}

/** The queries of one request, with their page sizes chosen. */
export interface MergedRequest<Pending extends SizableQuery = SizableQuery> {
  readonly entries: readonly [Entry<Pending>, ...Entry<Pending>[]];
  /** Why it is smaller than the call asked for, if it is. */
  readonly smaller: Smaller | undefined;
  /** Whether the server has accepted a request like it, and at least as large. */
  readonly isKnownToFit: boolean;
}

export interface Entry<Pending extends SizableQuery = SizableQuery> {
  readonly query: Pending;
  readonly sizes: PageSizes;
  readonly written: Query;
  readonly maxRows: number;
}

export function entryOf<Pending extends SizableQuery>(
  query: Pending,
  sizes: PageSizes,
): Entry<Pending> {
  return { query, sizes, written: query.write(sizes), maxRows: maxRowsOf(query.lists, sizes) };
}

export const isMerged = ({ entries }: MergedRequest): boolean => entries.length > 1;

/** Whether a smaller request could take its place. A mutation may have run, so that is never true of one. */
export function canShrink(request: MergedRequest): boolean {
  const [{ query, written, maxRows }] = request.entries;
  if (written.node.operation === "mutation") return false;
  return isMerged(request) || maxRows > maxRowsOf(query.lists, SMALLEST);
}

/** The largest of the pages that a cap on page size may apply to. */
export function largestPageOf({ query, sizes }: Entry): number {
  const { outerSizes } = query.kind.operation;
  return resizablesIn(query.lists).reduce((most, { field }) => {
    const rows = rowsOf(field, sizes);
    return rows > (outerSizes.get(field.name) ?? 0) ? Math.max(most, rows) : most;
  }, 0);
}

export function largestPageIn({ entries }: MergedRequest): number {
  return entries.reduce((most, entry) => Math.max(most, largestPageOf(entry)), 0);
}

/** The entries that ask for a page of more rows than this. */
export function entriesOver({ entries }: MergedRequest, pageSize: number): Entry[] {
  return entries.filter(
    ({ query, sizes, maxRows }) =>
      maxRowsOf(query.lists, (field) => Math.min(pageSize, sizes(field))) < maxRows,
  );
}

/** Whether a smaller request could stay within this limit. A query that is too deep cannot be made smaller. */
export function canShrinkBelow(request: MergedRequest, { of, max }: ExceededLimit): boolean {
  if (!canShrink(request) || of === "depth") return false;
  if (of === "page") return (max ?? 1) >= 1 && entriesOver(request, max ?? 1).length > 0;
  return of !== "breadth" || isMerged(request);
}
