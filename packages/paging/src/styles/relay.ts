import { argumentOf, isList } from "@querent/ast";

import { argumentType, fieldAt, hasLeaf } from "./detecting";
import { afterLastMark, isPresent, lastName, numberOr, paths } from "./reading";
import type { Page, Pagination, Style, Subject } from "./style";

// https://relay.dev/graphql/connections.htm

const FORWARD = {
  size: "first",
  from: "after",
  more: "pageInfo.hasNextPage",
  end: "pageInfo.endCursor",
};
const BACKWARD = {
  size: "last",
  from: "before",
  more: "pageInfo.hasPreviousPage",
  end: "pageInfo.startCursor",
};
const CURSORS = "edges.cursor";

/** Some servers also take one of these, and apply it after the cursor. */
const OFFSETS = ["offset", "skip"];

// Without a schema, all of Relay is taken for granted.
const takes = (subject: Subject, name: string): boolean =>
  !subject.definition || !!argumentType(subject, name);
const has = (subject: Subject, path: string): boolean =>
  !subject.definition || hasLeaf(subject, path);

function isBackward(subject: Subject): boolean {
  const { field, args } = subject;
  const names = (name: string): boolean => (argumentOf(field, name)?.kind ?? "Null") !== "Null";
  if (isPresent(args.first)) return false;
  if (names("last")) return true;
  if (names("first")) return false;
  const isOnlyWay =
    !takes(subject, "after") || (!takes(subject, "first") && takes(subject, "last"));
  return takes(subject, "before") && (isOnlyWay || (names("before") && !names("after")));
}

/** Some connections have a third list of the same nodes, named for their type. */
function listsOf(subject: Subject): string[] {
  const node = (fieldAt(subject, "edges.node") ?? fieldAt(subject, "nodes"))?.composite;
  const others = (subject.definition?.composite?.fieldNames() ?? []).filter((name) => {
    const { type, composite, args } = fieldAt(subject, name) ?? {};
    return node && composite === node && type?.item && args?.byName.size === 0;
  });
  return [...new Set(["edges", "nodes", ...others])];
}

export const relay: Style = {
  required: [],

  detect(subject) {
    const { from, end } = isBackward(subject) ? BACKWARD : FORWARD;
    const hasRows = !subject.definition || (fieldAt(subject, "edges") ?? fieldAt(subject, "nodes"));
    return hasRows && takes(subject, from) && (has(subject, end) || has(subject, CURSORS))
      ? {}
      : undefined;
  },

  create(_, subject): Pagination {
    const backward = isBackward(subject);
    const { size, from, ...info } = backward ? BACKWARD : FORWARD;
    const [more, end, cursors] = [info.more, info.end, CURSORS].map((path) =>
      has(subject, path) ? path : undefined,
    );
    const { args } = subject;
    const offsets = OFFSETS.filter((name) => typeof args[name] === "number");

    function cursorsOf(page: Page): unknown[] {
      const all = cursors && page.read(cursors);
      return isList(all) ? (backward ? all.toReversed() : all) : [];
    }

    return {
      size: takes(subject, size) ? size : undefined,
      position: [from],
      isBackward: backward,
      lists: listsOf(subject),
      needs: paths(more, end ?? cursors),
      needsToSeek: paths(cursors),
      farEnd: [info.more, info.end],
      cursorName: lastName(end ?? CURSORS),
      uncounted: () =>
        isPresent(args.after) || isPresent(args.before)
          ? undefined
          : numberOr(args[offsets[0] ?? ""], 0),
      argumentsAt: (cursor) =>
        cursor === undefined
          ? {}
          : { ...Object.fromEntries(offsets.map((name) => [name, undefined])), [from]: cursor },

      next(page) {
        const flag = more && page.read(more);
        const hasMore = typeof flag === "boolean" ? flag : undefined;
        if (more && hasMore === undefined) {
          const problem = `The server sent no ${page.read("pageInfo") ? lastName(more) : "pageInfo"}.`;
          return { hasMore, position: undefined, problem };
        }
        if (!end) return afterLastMark(page, cursorsOf(page), hasMore, "cursor");
        const cursor = page.read(end);
        if (isPresent(cursor)) return { hasMore, position: cursor };
        const problem = hasMore
          ? `The server reports more pages, but sent no ${lastName(end)}.`
          : undefined;
        return { hasMore: false, position: undefined, problem };
      },

      seek(page, index) {
        const all = cursorsOf(page);
        const place = backward ? page.length - 1 - index : index;
        // Some servers leave hidden items out of `nodes` but not `edges`, and then places do not match.
        if (all.length !== page.length) return undefined;
        if (place === 0) return { position: page.position };
        return isPresent(all[place - 1]) ? { position: all[place - 1] } : undefined;
      },
    };
  },
};
