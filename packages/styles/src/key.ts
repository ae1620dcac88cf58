import { afterLastMark, flagAt, isPresent, ownOffsets, paths, seekAfterMark } from "./reading";
import type { Pagination, Style } from "./style";

/** A position is the key of the last row so far. */
export const key: Style = {
  required: ["key", "after"],

  // It is right only in the key's order, which only the user can give.
  detect: () => undefined,

  create({ key = "", after = "", size, list = "", more }, { args }): Pagination {
    const offsets = ownOffsets(args, size, after);
    return {
      size,
      position: [after],
      firstPageOnly: offsets.paths,
      lists: [list],
      needs: paths(more),
      rowKey: key,
      farEnd: paths(more),
      cursorName: key,
      // The key is a filter, so a total counts only the rows that are left.
      uncounted: (rowsBeforePage, { position }) =>
        position === undefined ? offsets.rows : -rowsBeforePage,
      argumentsAt: (position) => (position === undefined ? {} : { [after]: position }),

      next(page) {
        const keys = page.keys();
        const next = afterLastMark(page, keys, flagAt(page, more), key);
        const present = keys.filter(isPresent);
        if (new Set(present).size === present.length) return next;
        return {
          ...next,
          problem: `Two rows have the same ${key}, so rows could be lost. Page by a unique key.`,
        };
      },

      seek: (page, index, margin) => seekAfterMark(page, page.keys(), index, margin),
    };
  },
};
