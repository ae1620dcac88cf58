import { valueAt } from "../arguments";
import { ARGUMENT_GROUPS, findNumber, findRows } from "./detecting";
import { flagAt, numberOr, paths } from "./reading";
import type { Pagination, Style } from "./style";

/** A position is the number of rows to pass over. */
export const offset: Style = {
  required: ["offset"],

  detect(subject) {
    const rows = findRows(subject);
    for (const group of rows ? ARGUMENT_GROUPS : []) {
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
      lists: [list],
      needs: paths(more),
      farEnd: paths(more),
      uncounted: () => first,
      argumentsAt: (position) => (position === undefined ? {} : { [offset]: position }),

      next(page) {
        const hasMore = flagAt(page, more);
        const problem =
          hasMore && page.length === 0 ? "The server reports more rows, but sent none." : undefined;
        // Past the rows that came, which a server may have made fewer without a word.
        return { hasMore, position: numberOr(page.position, first) + page.length, problem };
      },

      seek: (page, index) => ({ position: numberOr(page.position, first) + index }),
    };
  },
};
