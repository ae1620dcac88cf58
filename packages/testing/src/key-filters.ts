import { countBefore } from "./bisect";
import { orderOf, USUAL_ORDER } from "./key-order";
import type { KeyColumn, Listing } from "./listing";
import type { Row } from "./thing";

/** Arguments by their dotted paths: `{ where: { id_gt: 1 } }` has `"where.id_gt"`. */
export type FlatArguments = ReadonlyMap<string, unknown>;

/** On a field of the row itself: `where.id_gt`, `where.id._gt` or `filter.id.greaterThan` */
export const KEY_FILTER = /^(?:\w+\.)?(\w+?)(?:_|\._?)(gt|lt|greaterThan|lessThan)$/;

/** A row's field as it is sent. */
type KeyOf = (row: Row, key: string) => unknown;

/** The indices of the rows that pass the filters by which a list may be paged. */
export function applyKeyFilters(listing: Listing, args: FlatArguments, keyOf: KeyOf): Uint32Array {
  let { indices } = listing;
  for (const [path, value] of args) {
    const [, key, operator = ""] = KEY_FILTER.exec(path) ?? [];
    if (!key) continue;
    const { given, sent, indexOf, order } = columnOf(listing, key, keyOf);
    // A test's ids are often in no order. They are compared only to page, so their places will do.
    const named = !order && /(?:^|_)id$|Id$/.test(key) ? indexOf.get(String(value)) : undefined;
    const compare = order ?? USUAL_ORDER;
    const sign = operator.startsWith("g") ? 1 : -1;
    const passes = (index: number): boolean =>
      named === undefined
        ? given[index] === undefined ||
          (given[index] !== null && sign * compare(sent[index], value) > 0)
        : index > named;
    indices = order || named !== undefined ? partThat(passes, indices) : indices.filter(passes);
  }
  return indices;
}

/** The indices that pass a test, where those stand together at one end. */
function partThat(passes: (index: number) => boolean, indices: Uint32Array): Uint32Array {
  const isHead = passes(indices[0] ?? 0);
  const border = countBefore(indices, (index) => passes(index) !== isHead);
  return isHead ? indices.subarray(0, border) : indices.subarray(border);
}

/** It is kept until a test changes the key of a row. */
function columnOf(listing: Listing, key: string, keyOf: KeyOf): KeyColumn {
  const givenAt = (index: number): unknown => listing.given(index, key);
  const known = listing.columns.get(key);
  if (known?.given.every((value, index) => value === givenAt(index))) return known;

  const given = Array.from(listing.indices, givenAt);
  const sent = given.map((_, index) => keyOf(listing.row(index), key));
  const column = {
    given,
    sent,
    indexOf: new Map(sent.map((value, index) => [String(value), index] as const).reverse()),
    order: given.every((value) => value !== undefined && value !== null)
      ? orderOf(sent)
      : undefined,
  };
  listing.columns.set(key, column);
  return column;
}
