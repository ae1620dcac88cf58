import { isList } from "@querent/ast";
import { isPresent, valueAt } from "@querent/styles";

import type { PagedField } from "../plan/levels";

/** What a row is known by: a hash of its id or key, or else of what was selected of it. A null row has none. */
export type Mark = number | null;

export interface Marks {
  /** In the order of paging. */
  readonly marks: readonly Mark[];
  /** Whether each row has an id, and no two have the same. */
  readonly areIds: boolean;
}

/** The marks of the rows in a paged field's value, or of the first so many. */
export function marksIn(field: PagedField, value: unknown, count = Infinity): Marks {
  const listAt = (paths: PagedField["rows"]): unknown[] =>
    paths.map((path) => valueAt(value, path)).find(isList) ?? [];
  const [rows, ids] = [listAt(field.rows), listAt(field.rowIds)];
  // Inner lists come in pages of any size, and what was injected may be a cursor that is made anew each time.
  const inner = new Set(field.below.map(({ key }) => key));
  const isOwn = (key: string): boolean =>
    !inner.has(key) && key !== "__typename" && !key.startsWith(field.injectedPrefix);
  const ownFields = (key: string, member: unknown): unknown => (isOwn(key) ? member : undefined);

  let hasIds = true;
  const marks = rows.slice(0, count).map((row, index) => {
    const id = ids[index];
    if (row === null || id === null) return null;
    hasIds &&= isPresent(id);
    return hash(isPresent(id) ? JSON.stringify(id) : JSON.stringify(row, ownFields));
  });
  const present = marks.filter((mark) => mark !== null);
  const areIds = hasIds && new Set(present).size === present.length;
  return { marks: field.pagination.isBackward ? marks.reverse() : marks, areIds };
}

/** 52 bits, from FNV-1a and a second run with other constants. Saved cursors hold marks, so it must never change. */
export function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(index), 0x5bd1e995);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
