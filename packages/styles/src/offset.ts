import { valueAt } from "./arguments";
import { findNumber, findRows, groupsFor } from "./detecting";
import { flagAt, numberOr } from "./reading";
import type { Position, Style } from "./style";

const EMPTY = "The server reports more rows, but sent none.";

/** A position is the number of rows to pass over. */
export const offset: Style = {
  required: ["offset"],

  detect(subject, isWide) {
    const rows = findRows(subject);
    for (const group of rows ? groupsFor(subject, isWide) : []) {
      const size = findNumber(subject, group, ["limit", "take", "first", "pageSize"]);
      // On its own, `start` could as well be a time.
      const names = group && size ? ["offset", "skip", "start"] : ["offset", "skip"];
      const offset = findNumber(subject, group, names);
      if (offset) return { offset, size, ...rows };
    }
    return undefined;
  },

  create({ offset = "", more }, { args }) {
    const first = numberOr(valueAt(args, offset), 0);
    const at = (position: Position): number => numberOr(position, first);
    return {
      position: offset,
      startMoves: first > 0,
      uncounted: () => first,
      isPosition: (value) => Number.isSafeInteger(value) && Number(value) >= first,
      after: (page, rows) => ({ position: at(page.position) + rows }),

      next(page) {
        const hasMore = flagAt(page, more);
        const problem = hasMore && !page.goesOn ? EMPTY : undefined;
        // After the rows that came, since a server may silently send fewer than it was asked for.
        return { hasMore, position: at(page.position) + page.length, isIndex: true, problem };
      },

      back(position, rows) {
        const earlier = Math.max(first, at(position) - rows);
        return { position: earlier > first ? earlier : undefined, skip: at(position) - earlier };
      },

      seek: (page, index, margin) => ({
        position: Math.max(0, at(page.position) + index - margin),
        size: 2 * margin + 1,
      }),
    };
  },
};
