import { countBefore } from "./bisect";
import type { KeyColumn, Listing } from "./listing";
import type { Row } from "./thing";

/** Arguments by their dotted paths: `{ where: { id_gt: 1 } }` has `"where.id_gt"`. */
export type FlatArguments = ReadonlyMap<string, unknown>;

/** On a field of the row itself: `where.id_gt`, `where.id._gt` or `filter.id.greaterThan` */
export const KEY_FILTER = /^(?:\w+\.)?(\w+?)(?:_|\._?)(gt|lt|greaterThan|lessThan)$/;

const collator = new Intl.Collator("en", { numeric: true });

const INTEGER = /^-?\d+$/;

function compare(a: unknown, b: unknown): number {
  const [first, second] = [String(a), String(b)];
  // A double cannot tell two 64-bit keys apart.
  if (INTEGER.test(first) && INTEGER.test(second)) return Number(BigInt(first) - BigInt(second));
  const difference = Number(a) - Number(b);
  return Number.isNaN(difference) ? collator.compare(first, second) : difference;
}

/** A row's field as it is sent. */
type KeyOf = (row: Row, key: string) => unknown;

/** The indices of the rows that pass the filters by which a list may be paged. */
export function applyKeyFilters(listing: Listing, args: FlatArguments, keyOf: KeyOf): Uint32Array {
  let { indices } = listing;
  for (const [path, value] of args) {
    const [, key, operator = ""] = KEY_FILTER.exec(path) ?? [];
    if (!key) continue;
    const { given, sent, indexOf, isOrdered } = columnOf(listing, key, keyOf);
    // Ids are compared only to page, and a test's ids are seldom in any order.
    const named = /(?:^|_)id$|Id$/.test(key) ? indexOf.get(String(value)) : undefined;
    const sign = operator.startsWith("g") ? 1 : -1;
    const passes = (index: number): boolean =>
      named === undefined
        ? given[index] === undefined ||
          (given[index] !== null && sign * compare(sent[index], value) > 0)
        : index > named;
    indices = isOrdered || named !== undefined ? partThat(passes, indices) : indices.filter(passes);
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
  const steps = sent.slice(1).map((value, index) => compare(value, sent[index]));
  const column = {
    given,
    sent,
    indexOf: new Map(sent.map((value, index) => [String(value), index] as const).reverse()),
    isOrdered:
      given.every((value) => value !== undefined && value !== null) &&
      (steps.every((step) => step >= 0) || steps.every((step) => step <= 0)),
  };
  listing.columns.set(key, column);
  return column;
}
