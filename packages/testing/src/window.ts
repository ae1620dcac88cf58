import { isPlainObject, type Data } from "@querent/ast";
import type { By } from "@querent/styles";

import { countBefore } from "./bisect";
import { KEY_FILTER, type FlatArguments } from "./key-filters";
import type { Listing } from "./listing";
import type { Row } from "./thing";

export function flatten(args: Data, prefix = ""): FlatArguments {
  return new Map(
    Object.entries(args).flatMap(([name, value]): [string, unknown][] => {
      if (isPlainObject(value)) return [...flatten(value, `${prefix}${name}.`)];
      return value === null ? [] : [[prefix + name, value]];
    }),
  );
}

/** The rows that a field's arguments ask for. */
export interface Window {
  readonly start: number;
  readonly end: number;
  /** The page size that was asked for, if any. */
  readonly size: number | undefined;
  readonly page: number;
  readonly rows: readonly Row[];
  /** The number of rows on all pages. */
  readonly total: number;
  readonly cursors: readonly unknown[];
}

export const SIZES = ["first", "last", "limit", "take", "pageSize", "perPage"];

/** The arguments that choose the list, and not a page of it. */
export function withoutPaging(args: FlatArguments, styles: readonly By[]): FlatArguments {
  const paging = [...SIZES, ...styles.flatMap((by) => Object.values(by))];
  return new Map([...args].filter(([path]) => !paging.includes(path) && !KEY_FILTER.test(path)));
}

/** `indices` are those of the rows that the filters have left. */
export function windowOf(
  listing: Listing,
  indices: Uint32Array,
  args: FlatArguments,
  styles: readonly By[],
  firstPage: number,
): Window {
  const sent = (role: string, ...usual: string[]): unknown =>
    [...styles.map((by) => by[role]), ...usual]
      .map((path) => path && args.get(path))
      .find((value) => value !== undefined);

  /** Some servers take -1 for no limit. */
  const count = (value: unknown): number | undefined =>
    Number(value) >= 0 ? Number(value) : undefined;

  const total = indices.length;
  const leftBefore = (border: number): number => countBefore(indices, (index) => index >= border);
  const [after, before] = [sent("after"), sent("before")];
  let start = after ? leftBefore(listing.cursors.find(after).after) : 0;
  let end = before ? leftBefore(listing.cursors.find(before).before) : total;
  const size = count(sent("size", ...SIZES.filter((name) => name !== "last")));
  const page = count(sent("page")) ?? firstPage;
  start += (count(sent("offset")) ?? 0) + (page - firstPage) * (size ?? total);
  end = Math.min(end, start + (size ?? Infinity));
  start = Math.max(start, end - (count(args.get("last")) ?? Infinity));
  end = Math.max(start, end);
  const chosen = [...indices.subarray(start, end)];
  return {
    start,
    end,
    size,
    page: size ? Math.max(page, Math.floor(start / size) + firstPage) : page,
    total,
    rows: chosen.map((index) => listing.row(index)),
    cursors: chosen.map((index) => listing.cursors.send(index)),
  };
}
