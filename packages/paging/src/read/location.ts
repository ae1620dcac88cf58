import type { Data } from "@querent/ast";

import type { PageSizes } from "../plan/query-writer";
import type { Path } from "../errors";
import type { Level } from "../plan/levels";
import type { PagedList } from "./list";
import type { ReceivedPage } from "./page";

/** An object in an answer, with the way that led to it. */
export interface Location {
  readonly object: Data;
  readonly level: Level;
  /** The object that holds it. Absent for the root. */
  readonly up?: Location;
  readonly key: string;
  /** Its place in the list under that key, or in a list of lists. */
  readonly indices: readonly number[];
  /** The page that it is, or is a row of, or lies between the two. */
  readonly page?: ReceivedPage | undefined;
  readonly row?: Row | undefined;
  /** The sizes that its first pages were asked with. */
  readonly sizes: PageSizes;
}

/** A row's place among the rows taken from its page. Its index in the result may depend on later pages. */
export interface Row {
  readonly list: PagedList;
  readonly page: ReceivedPage;
  readonly place: number;
}

/** A path in the user's operation, in which rows have no index yet. */
export type RowPath = readonly (string | number | Row)[];

export function rowPathOf({ up, key, indices, row }: Location): RowPath {
  return up ? [...rowPathOf(up), key, ...(row ? [row, ...indices.slice(1)] : indices)] : [];
}

export function pathOf(rowPath: RowPath): Path {
  return rowPath.map((step) => (typeof step === "object" ? step.list.indexOf(step) : step));
}

/** The locations from the root to this one. */
export function chainOf(location: Location): Location[] {
  return location.up ? [...chainOf(location.up), location] : [location];
}
