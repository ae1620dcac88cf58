import { isRecord } from "@querent/ast";

import { read, type Row } from "./thing";

/** Arguments by their dotted paths: `{ where: { id_gt: 1 } }` has `"where.id_gt"`. */
export type FlatArguments = ReadonlyMap<string, unknown>;

/** On a field of the row itself: `where.id_gt`, `where.id._gt` or `filter.id.greaterThan` */
export const KEY_FILTER = /^(?:\w+\.)?(\w+?)(?:_|\._?)(gt|lt|greaterThan|lessThan)$/;

const collator = new Intl.Collator("en", { numeric: true });

function compare(a: unknown, b: unknown): number {
  const difference = Number(a) - Number(b);
  return Number.isNaN(difference) ? collator.compare(String(a), String(b)) : difference;
}

/** The rows that pass the filters by which a list may be paged. `keyOf` gives a row's field as it is sent. */
export function applyKeyFilters(
  rows: Row[],
  args: FlatArguments,
  keyOf: (row: Row, key: string) => unknown,
): Row[] {
  for (const [path, value] of args) {
    const [, key, operator = ""] = KEY_FILTER.exec(path) ?? [];
    if (!key) continue;
    // Ids are compared only to page, and a test's ids are seldom in any order.
    const index = /(?:^|_)id$|Id$/.test(key)
      ? rows.findIndex((row) => String(keyOf(row, key)) === String(value))
      : -1;
    const sign = operator.startsWith("g") ? 1 : -1;
    const passes = (row: Row): boolean =>
      !isRecord(row.data) ||
      read(row.data, key) === undefined ||
      sign * compare(keyOf(row, key), value) > 0;
    rows = index >= 0 ? rows.slice(index + 1) : rows.filter(passes);
  }
  return rows;
}
