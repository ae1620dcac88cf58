import { valueAt } from "./arguments";
import { findNumber, findRows, groupsFor } from "./detecting";
import { flagAt, listsAt, numberOr, paths } from "./reading";
import type { Pagination, Style } from "./style";

/** A position is the number of rows to pass over. */
export const offset: Style = {
  required: ["offset"],

  detect(subject, isWide) {
    const rows = findRows(subject);
    for (const group of rows ? groupsFor(subject, isWide) : []) {
      const size = findNumber(subject, group, ["limit", "take", "first", "pageSize"]);
      // On its own, `start` could as well be a time.
      const offset = findNumber(subject, group, [
        "offset",
        "skip",
        ...(group && size ? ["start"] : []),
      ]);
      if (offset) return { offset, size, ...rows };
    }
    return undefined;
  },

  create({ offset = "", size, list = "", more }, { args }): Pagination {
    const first = numberOr(valueAt(args, offset), 0);
    return {
      size,
      position: [offset],
      lists: listsAt(list),
      needs: paths(more),
      farEnd: paths(more),
      uncounted: () => first,
      argumentsAt: (position) => (position === undefined ? {} : { [offset]: position }),

      isPosition: (value) => Number.isSafeInteger(value) && Number(value) >= first,
      after: (page, rows) => ({ position: numberOr(page.position, first) + rows }),

      next(page) {
        const hasMore = flagAt(page, more);
        const problem =
          hasMore && !page.goesOn ? "The server reports more rows, but sent none." : undefined;
        // After the rows that came, since a server may silently send fewer than it was asked for.
        return {
          hasMore,
          position: numberOr(page.position, first) + page.length,
          isIndex: true,
          problem,
        };
      },

      back(position, wanted) {
        const rows = Math.min(wanted, numberOr(position, first) - first);
        const earlier = numberOr(position, first) - rows;
        return { position: earlier > first ? earlier : undefined, rows };
      },

      seek: (page, index, margin) => ({
        position: Math.max(0, numberOr(page.position, first) + index - margin),
        size: 2 * margin + 1,
      }),
    };
  },
};
