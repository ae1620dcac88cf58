import type { Data } from "@querent/ast";

import type { Path } from "../errors";
import type { Level, PagedField } from "../plan/levels";
import type { PageSizes } from "../plan/asked-page";
import type { ReceivedPage } from "./page";

/** An object in an answer, with the way that led to it. */
export interface Location {
  readonly object: Data;
  readonly level: Level;
  /** The object that holds it. Absent for the root. */
  readonly up?: Location | undefined;
  readonly key: string;
  /** Its index in the list under that key, or its indices in a list of lists. */
  readonly indices: readonly number[];
  /** That list. */
  readonly siblings?: readonly unknown[] | undefined;
  /** Set for a page, for its rows, and for the objects between the two. */
  readonly page?: ReceivedPage | undefined;
  readonly row?: Row | undefined;
  /** How its first pages were asked for. An identity check asks for them in the same way. */
  readonly sizes: PageSizes;
}

/** Where a scan has found the first page of a list. */
export interface ListLocation extends Pick<Location, "key" | "indices" | "level"> {
  readonly parent: Location;
  readonly field: PagedField;
  /** How many rows are wanted. */
  readonly limit: number;
  readonly firstPage: unknown;
}

/** A row of a paged list. When paging backwards, its index in the result is not known until the list is done. */
export interface Row {
  readonly list: { indexOf(row: Row): number; readonly isShifting: boolean };
  readonly page: ReceivedPage;
  /** Its index among the rows that are taken from that page. */
  readonly place: number;
}

/** A step of a path in the user's operation, with a row in place of its index. */
export type PathStep = string | number | Row;

export function stepsTo({ up, key, indices, row }: Location): PathStep[] {
  return up ? [...stepsTo(up), key, ...(row ? [row, ...indices.slice(1)] : indices)] : [];
}

export function pathOf(steps: readonly PathStep[]): Path {
  return steps.map((step) => (typeof step === "object" ? step.list.indexOf(step) : step));
}

/** The locations from the root to this one. */
export function chainOf(location: Location): Location[] {
  return location.up ? [...chainOf(location.up), location] : [location];
}
