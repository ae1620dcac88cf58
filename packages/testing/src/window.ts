import { isPlainObject, type Data } from "@querent/ast";
import type { By } from "@querent/styles";

import { Cursors } from "./cursors";
import { KEY_FILTER, type FlatArguments } from "./key-filters";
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
  readonly cursors: readonly unknown[];
}

export const SIZES = ["first", "last", "limit", "take", "pageSize", "perPage"];

/** The arguments that choose the list, and not a page of it. */
export function withoutPaging(args: FlatArguments, styles: readonly By[]): FlatArguments {
  const paging = [...SIZES, ...styles.flatMap((by) => Object.values(by))];
  return new Map([...args].filter(([path]) => !paging.includes(path) && !KEY_FILTER.test(path)));
}

export function windowOf(
  rows: readonly Row[],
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

  const cursors = new Cursors(rows);
  const [after, before] = [sent("after"), sent("before")];
  let start = after ? cursors.find(after).after : 0;
  let end = before ? cursors.find(before).before : rows.length;
  const size = count(sent("size", ...SIZES.filter((name) => name !== "last")));
  const page = count(sent("page")) ?? firstPage;
  start += (count(sent("offset")) ?? 0) + (page - firstPage) * (size ?? rows.length);
  end = Math.min(end, start + (size ?? Infinity));
  start = Math.max(start, end - (count(args.get("last")) ?? Infinity));
  end = Math.max(start, end);
  return {
    start,
    end,
    size,
    page: size ? Math.max(page, Math.floor(start / size) + firstPage) : page,
    cursors: rows.slice(start, end).map((_, index) => cursors.at(start + index)),
  };
}
