// Which page a query asks for, once its size is chosen.

import { DEFAULT_PAGE_SIZE, type Position } from "@querent/styles";

import { limitOf, type PagedField } from "./levels";

/** The most rows that a query may ask of each field. */
export type PageSizes = (field: PagedField) => number;

/** Where a list's next page starts. */
export interface Checkpoint {
  readonly position: Position;
  /** How many rows at that position have been taken already. */
  readonly skip: number;
  /** How many have been taken in all. */
  readonly count: number;
}

/** What a list wants next: the page at its checkpoint, with some of the rows before it. */
export interface Aim extends Checkpoint {
  /** How those rows are known. Absent if the page needs no check. */
  readonly check?: "ids" | "rows" | undefined;
  /** How many of them show that nothing has changed. */
  readonly overlap?: number | undefined;
  /** How far to step back instead, since something has. */
  readonly distance?: number | undefined;
  /** Whether that distance leads back to the list's start. */
  readonly reachesStart?: boolean | undefined;
  /** Whether the rows' `laterIds` are selected. */
  readonly hasIds?: boolean | undefined;
  /** For `page`: the count at which it has enough rows. */
  readonly enough?: number | undefined;
  /** For a probe: the size of the last page. */
  readonly probeSize?: number | undefined;
  /** The lengths of the list's last page, and of the longest page of its field. */
  readonly lastLength?: number | undefined;
  readonly longest?: number | undefined;
}

export interface AskedPage extends Checkpoint {
  readonly size: number | undefined;
  /** How many of the rows to skip are asked for again only to check the boundary. */
  readonly overlap: number;
  /** Numbered pages cannot overlap, so the page before is asked for too. */
  readonly before?: { readonly position: Position; readonly select: "ids" | "rows" } | undefined;
  readonly lastLength: number;
  readonly hasIds: boolean;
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

/** Where a page starts, with the rows that are asked for again to check that it joins the last. */
function startOf({ pagination }: PagedField, aim: Aim): Pick<AskedPage, "position" | "overlap"> {
  const rows = aim.distance || (pagination.pageBefore ? 0 : (aim.overlap ?? 0));
  const back = rows > 0 ? pagination.back?.(aim.position, rows, aim.longest ?? 0) : undefined;
  const position = aim.reachesStart ? undefined : (back ?? aim).position;
  return { position, overlap: back?.rows ?? 0 };
}

/** No more rows than are allowed or still wanted, unless it takes more to get past those that were taken. */
function rowsWanted(field: PagedField, aim: Aim, overlap: number, allowed: number): number {
  const [skip, full] = [aim.skip + overlap, fullSize(field)];
  // A cursor gets past the rows to skip only in one go.
  const past =
    field.pagination.cursorName === undefined ? overlap : Math.min(skip, Math.max(1, full - 1));
  const left = Math.min(limitOf(field) ?? 0, aim.enough ?? Infinity) - aim.count;
  return Math.max(aim.distance ? 2 : past + 1, Math.min(allowed, full, left + skip));
}

export function pageFor(field: PagedField, aim: Aim, allowed: number): AskedPage {
  const { pagination } = field;
  const { count, check, lastLength = 0 } = aim;
  const { position: from, overlap } = startOf(field, aim);
  const skip = aim.skip + overlap;
  const rows = isResizable(field) ? rowsWanted(field, aim, overlap, allowed) : undefined;
  const resized = rows === undefined ? undefined : pagination.resize?.(from, rows, skip > 0);
  const { position, size } = resized ?? { position: from, size: rows ?? field.size };
  const ifClamped = resized?.ifClamped;

  const needsBefore = pagination.pageBefore && position !== undefined && (check ?? ifClamped);
  const before = needsBefore
    ? { position: pagination.pageBefore?.(position), select: check ?? "rows" }
    : undefined;
  return {
    position,
    skip,
    count,
    size,
    overlap,
    before,
    lastLength,
    ifClamped,
    hasIds: aim.hasIds ?? check === "ids",
  };
}
