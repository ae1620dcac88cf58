// Which page a query asks for, once its size is chosen.

import { DEFAULT_PAGE_SIZE, type Position, type Resumption, type Span } from "@querent/styles";

import { limitOf, type PagedField } from "./levels";

/** The most rows that a query may ask of each field. */
export type PageSizes = (field: PagedField) => number;

/** Where a list's next page starts. */
export interface Checkpoint extends Required<Resumption> {
  /** How many rows have been taken in all. */
  readonly count: number;
}

/** What a list wants next: the page at its checkpoint, or from some rows before it if the page is checked. */
export interface Aim extends Checkpoint {
  /** How those rows are known. Absent if the page needs no check. */
  readonly check?: "ids" | "rows" | undefined;
  /** How many of the rows to skip are asked for again only for that check. */
  readonly overlap?: number | undefined;
  /** Whether the list has changed, so that it is looking for rows that it knows. */
  readonly isSteppingBack?: boolean | undefined;
  /** Whether the field's `lateAliases` are selected. */
  readonly hasLate?: boolean | undefined;
  /** For `page`: the count at which it has enough rows. */
  readonly enough?: number | undefined;
}

export interface AskedPage extends Aim, Span {
  /** Numbered pages cannot overlap, so the page before is asked for too. */
  readonly hasBefore: boolean;
  /** Where to go on instead if the page before is not full, and so shows that the server clamps this size. */
  readonly ifClamped?: Position;
}

export const START: Checkpoint = { position: undefined, skip: 0, count: 0 };

/** The size of a field's pages, unless something smaller is called for. */
export function fullSize({ size, spareRows }: PagedField): number {
  return (size ?? DEFAULT_PAGE_SIZE) + spareRows;
}

/** Whether the client may choose the size of its pages. */
export function isResizable({ isAll, pagination }: PagedField): boolean {
  return isAll && !!pagination.size;
}

/** The most rows that any page of a resizable field is asked for. */
export function mostRows(field: PagedField): number {
  return Math.max(1, Math.min(fullSize(field), limitOf(field) ?? 0));
}

/** No more rows than are allowed or still wanted, unless it takes more to get past those that were taken. */
function rowsWanted(field: PagedField, aim: Aim, allowed: number): number {
  const { skip, overlap = 0, count, enough = Infinity } = aim;
  const full = fullSize(field);
  // A cursor gets past the rows to skip only in one go.
  const past = field.pagination.cursorName ? Math.min(skip, Math.max(1, full - 1)) : overlap;
  const left = Math.min(limitOf(field) ?? 0, enough) - count;
  return Math.max(aim.isSteppingBack ? 2 : past + 1, Math.min(allowed, full, left + skip));
}

export function pageFor(field: PagedField, aim: Aim, allowed: number): AskedPage {
  const { pagination } = field;
  const rows = isResizable(field) ? rowsWanted(field, aim, allowed) : undefined;
  const resized = rows ? pagination.resize?.(aim.position, rows, aim.skip > 0) : undefined;
  const { position, ifClamped } = resized ?? { position: aim.position };
  const size = resized ? resized.size : (rows ?? field.size);
  // This runs for every list, and a spread of `aim` would be slow.
  const { skip, count, check, overlap, hasLate } = aim;
  const hasBefore = !!pagination.pageBefore && position !== undefined && !!(check ?? ifClamped);
  return { position, size, skip, count, check, overlap, hasLate, hasBefore, ifClamped };
}
