import { ownOffsets, valueAt } from "./arguments";
import { argumentAt, everyGroup, findNumber, findRows, hasLeaf } from "./detecting";
import { afterToken, flagAt, isPresent, lastName } from "./reading";
import type { Style } from "./style";

const TOKENS = ["nextToken", "nextPageToken", "nextCursor"];
/** These names say least, so they count only once the usual names and places have failed. */
const VAGUE_TOKENS = ["cursor", "pageInfo.endCursor"];
const ARGUMENTS = ["nextToken", "pageToken", "after", "cursor"];

/** A position is what the page before gave. */
export const token: Style = {
  required: ["token", "after"],

  detect(subject, isWide) {
    const rows = findRows(subject);
    const token = [...TOKENS, ...(isWide ? VAGUE_TOKENS : [])].find((path) =>
      hasLeaf(subject, path),
    );
    for (const group of isWide ? everyGroup(subject) : [""]) {
      const after = ARGUMENTS.map((name) => group + name).find((path) => argumentAt(subject, path));
      const size = findNumber(subject, group, ["limit", "pageSize", "first", "maxResults"]);
      if (token && after && rows?.list) return { token, after, size, ...rows };
    }
    return undefined;
  },

  create({ token = "", after = "", size, more }, { args }) {
    const [firstPageOnly, offset] = ownOffsets(args, after, size);
    return {
      position: after,
      startMoves: offset > 0,
      firstPageOnly,
      cursorName: lastName(token),
      uncounted: () => (isPresent(valueAt(args, after)) ? undefined : offset),

      // A token cannot point at a row, but its page can be made longer.
      seek: ({ position }, index, margin) =>
        margin > 0 ? { position, size: index + 1 + margin } : undefined,

      // A filter may have emptied a page, so only the token tells of the end.
      next: (page) => afterToken(page, token, flagAt(page, more) ?? isPresent(page.read(token))),
    };
  },
};
