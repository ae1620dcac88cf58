import { valueAt } from "./arguments";
import { argumentAt, everyGroup, findNumber, findRows, hasLeaf } from "./detecting";
import { flagAt, isPresent, lastName, listsAt, ownOffsets, paths } from "./reading";
import type { Pagination, Style } from "./style";

const TOKENS = ["nextToken", "nextPageToken", "nextCursor"];
const ARGUMENTS = ["nextToken", "pageToken", "after", "cursor"];

/** A position is what the page before gave. */
export const token: Style = {
  required: ["token", "after"],

  detect(subject, isWide) {
    const rows = findRows(subject);
    // These last names say least, so they count only once the usual names and places have failed.
    const token = [...TOKENS, ...(isWide ? ["cursor", "pageInfo.endCursor"] : [])].find((path) =>
      hasLeaf(subject, path),
    );
    for (const group of isWide ? everyGroup(subject) : [""]) {
      const after = ARGUMENTS.map((name) => group + name).find((path) => argumentAt(subject, path));
      const size = findNumber(subject, group, ["limit", "pageSize", "first", "maxResults"]);
      if (token && after && rows?.list) return { token, after, size, ...rows };
    }
    return undefined;
  },

  create({ token = "", after = "", size, list = "", more }, { args }): Pagination {
    const offsets = ownOffsets(args, size, after);
    return {
      size,
      position: [after],
      firstPageOnly: offsets.paths,
      lists: listsAt(list),
      needs: paths(token, more),
      farEnd: paths(token, more),
      cursorName: lastName(token),
      uncounted: () => (isPresent(valueAt(args, after)) ? undefined : offsets.rows),
      argumentsAt: (position) => (position === undefined ? {} : { [after]: position }),

      // A token cannot point at a row, but its page can be made longer.
      seek: ({ position }, index, margin) =>
        margin > 0 ? { position, size: index + 1 + margin } : undefined,

      // A filter may have emptied a page, so only the token tells of the end.
      next(page) {
        const [next, flag] = [page.read(token), flagAt(page, more)];
        if (isPresent(next)) return { hasMore: flag ?? true, position: next };
        const problem = flag
          ? `The server reports more pages, but sent no ${lastName(token)}.`
          : undefined;
        return { hasMore: false, position: undefined, problem };
      },
    };
  },
};
