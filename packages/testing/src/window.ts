import { isPlainObject, isRecord, type Data } from "@querent/ast";
import type { By } from "@querent/paging";

import type { Row } from "./thing";

/** Arguments by their dotted paths: `{ where: { id_gt: 1 } }` has `"where.id_gt"`. */
export type FlatArguments = ReadonlyMap<string, unknown>;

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
  readonly nextPage: number;
}

export const SIZES = ["first", "last", "limit", "take", "pageSize", "perPage"];
/** `where.id_gt`, `where.id._gt` or `filter.id.greaterThan` */
const KEY_FILTER = /(\w+?)(?:_|\._?)(?:gt|lt|greaterThan|lessThan)$/;

/** The arguments that choose the list, and not a page of it. */
export function withoutPaging(args: FlatArguments, styles: readonly By[]): FlatArguments {
  const paging = [...SIZES, ...styles.flatMap((by) => Object.values(by))];
  return new Map([...args].filter(([path]) => !paging.includes(path) && !KEY_FILTER.test(path)));
}

export function cursorOf({ data, place }: Row): unknown {
  return (isRecord(data) && isRecord(data.$edge) && data.$edge.cursor) || `cursor:${place.row}`;
}

export function windowOf(
  rows: readonly Row[],
  args: FlatArguments,
  styles: readonly By[],
  keyOf: (row: Row, key: string) => unknown,
): Window {
  const sent = (role: string, ...usual: string[]): unknown =>
    [...styles.map((by) => by[role]), ...usual]
      .map((path) => path && args.get(path))
      .find((value) => value !== undefined);

  /** Some servers take -1 for no limit. */
  const count = (value: unknown): number | undefined =>
    Number(value) >= 0 ? Number(value) : undefined;

  function indexOf(cursor: unknown): number | undefined {
    if (cursor === undefined || cursor === "") return undefined;
    const index = rows.findIndex((row) => cursorOf(row) === cursor);
    if (index >= 0) return index;
    throw new Error(`fakeServer: No row has the cursor ${JSON.stringify(cursor)}.`);
  }

  let start = (indexOf(sent("after")) ?? -1) + 1;
  let end = indexOf(sent("before")) ?? rows.length;
  // The rows are in the order that was asked for, so a key is a position, and need not be compared.
  for (const [path, value] of args) {
    const key = KEY_FILTER.exec(path)?.[1];
    if (!key) continue;
    start = Math.max(start, rows.findIndex((row) => String(keyOf(row, key)) === String(value)) + 1);
  }
  const size = count(sent("size", ...SIZES.filter((name) => name !== "last")));
  const page = count(sent("page")) || 1;
  start += (count(sent("offset")) ?? 0) + (page - 1) * (size ?? rows.length);
  end = Math.min(end, start + (size ?? Infinity));
  start = Math.max(start, end - (count(args.get("last")) ?? Infinity));
  return { start, end: Math.max(start, end), nextPage: page + 1 };
}
