// Some servers number their pages from 0, and their schemas do not say so. Until that is known of a
// field, its page 1 is asked for together with its page 0, under the alias that `pageZeroKey` gives.

import { isList, isRecord, MAX_DEPTH, type Data } from "@querent/ast";

import { valueAt } from "../arguments";
import type { GraphQLErrorEntry } from "../errors";
import { idPathsOf, type PagedField } from "../plan/levels";
import type { Plan } from "../plan/plan";
import { pageZeroKey } from "../plan/query-writer";

/** What an answer shows of the number of these fields' first pages. It also removes every page 0 from the data. */
export function readPageZero(
  fields: readonly PagedField[],
  plan: Plan,
  data: unknown,
  errors: readonly GraphQLErrorEntry[],
): Map<PagedField, 0 | 1> {
  const found = new Map<PagedField, 0 | 1>();
  for (const field of fields) {
    const failsAt = (key: string): boolean => errors.some(({ path }) => path?.includes(key));
    const failsOnPageOne = errors.some(({ path }) => path?.at(-1) === field.key);
    // A server that rejects page 0 counts from 1.
    if (errors.some(({ path }) => path?.at(-1) === pageZeroKey(plan, field)) && !failsOnPageOne) {
      found.set(field, 1);
    }
    const isClean = !failsOnPageOne && !failsAt(pageZeroKey(plan, field, "again"));

    for (const parent of objectsWith(pageZeroKey(plan, field), data, 0)) {
      const [zero, again] = [pageZeroKey(plan, field), pageZeroKey(plan, field, "again")].map(
        (key) => {
          const page = parent[key];
          delete parent[key];
          return page;
        },
      );
      const first = isClean ? firstPageOf(field, zero, again, parent[field.key]) : undefined;
      if (first !== undefined && !found.has(field)) found.set(field, first);
    }
  }
  return found;
}

function objectsWith(key: string, value: unknown, depth: number): Data[] {
  if (depth > 4 * MAX_DEPTH || !(isList(value) || isRecord(value))) return [];
  const inside = Object.values(value).flatMap((member) => objectsWith(key, member, depth + 1));
  return isRecord(value) && Object.hasOwn(value, key) ? [value, ...inside] : inside;
}

/** Page 0 is the first if it holds other rows than page 1. `undefined` if both are empty, which shows nothing. */
function firstPageOf(
  field: PagedField,
  zero: unknown,
  again: unknown,
  one: unknown,
): 0 | 1 | undefined {
  const idPaths = idPathsOf(field);
  const rowsIn = (page: unknown): unknown[] =>
    (idPaths.length > 0 ? idPaths : field.rows).map((path) => valueAt(page, path)).find(isList) ??
    [];
  const [ofZero, ofOne] = [rowsIn(zero), rowsIn(one)];
  if (ofZero.length === 0) return ofOne.length > 0 && zero !== null ? 1 : undefined;
  // To some servers, page 0 means no paging.
  if (ofZero.length > (field.size ?? Infinity)) return 1;
  if (ofOne.length === 0) return 0;
  const start = ofZero.slice(0, ofOne.length);
  if (ofZero.length > ofOne.length && countDifferences(start, ofOne) === 0) return 1;
  // Rows without ids may differ each time that they are read, which the second copy of page 0 shows.
  const noise = idPaths.length > 0 ? 0 : countDifferences(ofZero, rowsIn(again));
  return countDifferences(ofZero, ofOne) > noise ? 0 : 1;
}

/** How many of the first value's leaves the second does not share. */
function countDifferences(first: unknown, second: unknown, depth = 0): number {
  if (depth > MAX_DEPTH || !(isList(first) || isRecord(first))) return first === second ? 0 : 1;
  return Object.entries(first).reduce(
    (sum, [key, member]) =>
      sum + countDifferences(member, Reflect.get(Object(second), key), depth + 1),
    0,
  );
}
