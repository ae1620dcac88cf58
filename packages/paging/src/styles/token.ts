import { valueAt } from "../arguments";
import { argumentType, findNumber, findRows, hasLeaf } from "./detecting";
import { flagAt, isPresent, lastName, paths } from "./reading";
import type { Pagination, Style } from "./style";

const TOKENS = ["nextToken", "nextPageToken", "nextCursor"];
const ARGUMENTS = ["nextToken", "pageToken", "after", "cursor"];

/** A position is what the page before gave. */
export const token: Style = {
  required: ["token", "after"],

  detect(subject) {
    const token = TOKENS.find((path) => hasLeaf(subject, path));
    const after = ARGUMENTS.find((path) => argumentType(subject, path));
    const size = findNumber(subject, "", ["limit", "pageSize", "first", "maxResults"]);
    const rows = findRows(subject);
    return token && after && rows?.list ? { token, after, size, ...rows } : undefined;
  },

  create({ token = "", after = "", size, list = "", more }, { args }): Pagination {
    return {
      size,
      position: [after],
      lists: [list],
      needs: paths(token, more),
      farEnd: paths(token, more),
      cursorName: lastName(token),
      uncounted: () => (isPresent(valueAt(args, after)) ? undefined : 0),
      argumentsAt: (position) => (position === undefined ? {} : { [after]: position }),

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
