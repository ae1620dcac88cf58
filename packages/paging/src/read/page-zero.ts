// Some servers number their pages from 0, and their schemas do not say so. Until that is known of a
// field, its page 1 is asked for together with its page 0, under the aliases that `pageZeroKeys` gives.

import { isList, isRecord, MAX_DEPTH, type Data } from "@querent/ast";

import { canonicalJSON, valueAt } from "../arguments";
import type { GraphQLErrorEntry } from "../errors";
import { idPathsOf, type PagedField } from "../plan/levels";
import type { Plan } from "../plan/plan";
import { pageZeroKeys } from "../plan/query-writer";

/** The number of a field's first page. "unclear" if a copy of page 1 could show it, and `undefined` if nothing could. */
type FirstPage = 0 | 1 | "unclear" | undefined;

/** What an answer's data shows of a field's first page. It also removes every page 0 from the data. */
export function readPageZero(
  field: PagedField,
  plan: Plan,
  data: unknown,
  errors: readonly GraphQLErrorEntry[],
): FirstPage {
  const failed = parentsWithError(field, data, errors);
  const hasGeneralError = errors.some(({ path }) => !path?.length);
  const keys = pageZeroKeys(plan, field);
  let first: FirstPage;
  for (const parent of objectsWith(keys[0], data, 0)) {
    const pages = [...keys, field.key].map((key) => parent[key]);
    const hasFailed = hasGeneralError || failed.has(parent);
    if (typeof first !== "number") first = firstPageOf(field, pages, hasFailed) ?? first;
    for (const key of keys) delete parent[key];
  }
  return first;
}

/** The objects whose page 1 of this field has an error in it. */
function parentsWithError(
  { key }: PagedField,
  data: unknown,
  errors: readonly GraphQLErrorEntry[],
): Set<unknown> {
  const parents = new Set<unknown>();
  for (const { path = [] } of errors) {
    let value = data;
    for (const step of path) {
      if (step === key) parents.add(value);
      value = Reflect.get(Object(value), step);
    }
  }
  return parents;
}

function objectsWith(key: string, value: unknown, depth: number): Data[] {
  if (depth > 4 * MAX_DEPTH || !(isList(value) || isRecord(value))) return [];
  const inside = Object.values(value).flatMap((member) => objectsWith(key, member, depth + 1));
  return isRecord(value) && Object.hasOwn(value, key) ? [value, ...inside] : inside;
}

/**
 * Page 0 is the first if it holds other rows than page 1, and starts at the same row in any size.
 * `pages` has the values under `pageZeroKeys`, and then the user's page 1. `hasFailed` is about that page 1.
 */
function firstPageOf(field: PagedField, pages: readonly unknown[], hasFailed: boolean): FirstPage {
  const idPaths = idPathsOf(field);
  const [zero, again, copyOfOne, one = copyOfOne] = pages.map((page) =>
    (idPaths.length > 0 ? idPaths : field.rows).map((path) => valueAt(page, path)).find(isList),
  );
  if (!zero) return undefined;
  if (zero.length === 0) return one?.length ? 1 : undefined;
  if (!one) {
    if (hasFailed) return undefined;
    // Some servers send null for an empty page. Others null a page that fails, so its copy must be null too.
    const [, , sentCopy] = pages;
    return sentCopy === undefined ? "unclear" : 0;
  }
  if (one.length === 0) return 0;
  // To some servers, page 0 means no paging. Ids show that below, and without ids only the lengths can.
  const { size = Infinity } = field;
  if (idPaths.length === 0 && zero.length > size && one.length <= size) return 1;

  // A row that an error has nulled is left out of each comparison.
  const differences = (others: readonly unknown[]): number[] =>
    zero
      .slice(0, others.length)
      .flatMap((row, index) =>
        row === null || others[index] === null ? [] : countDifferences(row, others[index]),
      );
  // The first row differs from its own second copy if its fields change on every read, or if page 0 wraps round to the list's end.
  const [noise = 0] = differences(again ?? []);
  // An error in a selected field may have nulled page 1's rows. The copy selects fewer fields, and may still have them.
  const other = [one, copyOfOne].find((page) => page && differences(page).length > 0);
  if (!other) {
    if (!copyOfOne) return "unclear";
    // Only the places of the nulls can differ. A page 0 that ignores its size may be the whole list.
    const start = again?.length === zero.length ? zero.slice(0, copyOfOne.length) : zero;
    return noise === 0 && canonicalJSON(start) !== canonicalJSON(copyOfOne) ? 0 : undefined;
  }
  if (idPaths.length > 0 && zero.some((id) => id !== null && other.includes(id))) return 1;
  const counts = differences(other);
  return counts.reduce((sum, count) => sum + count) > noise * counts.length ? 0 : 1;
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
