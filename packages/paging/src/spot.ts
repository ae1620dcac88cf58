import type { Data } from "@querent/ast";

import type { Sizes } from "./draft";
import type { Path } from "./errors";
import type { Level } from "./levels";
import type { PagedList } from "./list";
import type { ReceivedPage } from "./page";

/** An object in an answer, with the way that led to it. */
export interface Spot {
  readonly object: Data;
  readonly level: Level;
  /** The object that holds it. Absent for the root. */
  readonly up?: Spot;
  readonly key: string;
  /** Its place in the list under that key, or in a list of lists. */
  readonly indices: readonly number[];
  /** The page that it is, or is a row of, or lies between the two. */
  readonly page?: ReceivedPage | undefined;
  readonly row?: Row | undefined;
  /** The sizes that its first pages were asked with. */
  readonly sizes: Sizes;
}

/** A row's place among the rows taken from its page. Its index in the result may depend on later pages. */
export interface Row {
  readonly list: PagedList;
  readonly page: ReceivedPage;
  readonly place: number;
}

/** A path in the user's operation, in which rows have no index yet. */
export type Trail = readonly (string | number | Row)[];

export function trailOf({ up, key, indices, row }: Spot): Trail {
  return up ? [...trailOf(up), key, ...(row ? [row, ...indices.slice(1)] : indices)] : [];
}

export function pathOf(trail: Trail): Path {
  return trail.map((step) => (typeof step === "object" ? step.list.indexOf(step) : step));
}

/** The spots from the root to this one. */
export function chainOf(spot: Spot): Spot[] {
  return spot.up ? [...chainOf(spot.up), spot] : [spot];
}
