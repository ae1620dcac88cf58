import { ownOffsets } from "./arguments";
import { afterLastMark, flagAt, isPresent, seekAfterMark } from "./reading";
import type { Style } from "./style";

/** A position is a row's key. Pages overlap by a row, which shows a key that ties at a page's end, or keys out of order. */
export const key: Style = {
  required: ["key", "after"],

  create({ key = "", after = "", size, more }, { args, field }) {
    const [firstPageOnly, offset] = ownOffsets(args, after, size);
    const problem = `Two rows have the same ${key}, so rows could be lost. Page by a unique key.`;
    return {
      position: after,
      startMoves: offset > 0,
      firstPageOnly,
      rowKey: key,
      cursorName: key,
      // The key is a filter, so a total counts only the rows that are left.
      uncounted: (rowsBefore, { position }) => (position === undefined ? offset : -rowsBefore),

      // An object would add conditions to the filter.
      isPosition: (value) => typeof value === "string" || typeof value === "number",

      after(page, rows) {
        const position = page.keys()[rows - 2];
        return isPresent(position) ? { position, skip: 1 } : undefined;
      },

      next(page) {
        const keys = page.keys();
        const next = afterLastMark(page, keys, flagAt(page, more), key);
        const present = keys.filter(isPresent);
        if (new Set(present).size < present.length) return { ...next, problem };
        // A page that is not full has cut no tie. After a page of one row, that page is asked for again.
        const mayBeCut = page.isFull && (page.length > 1 || page.size === 1);
        const overlaps = mayBeCut && field.all?.id !== false && keys.slice(-2).every(isPresent);
        return overlaps ? { ...next, position: keys.at(-2), skip: 1 } : next;
      },

      seek: (page, index, margin) => seekAfterMark(page, page.keys(), index, margin),
    };
  },
};
