import { argumentOf, isList } from "@querent/ast";

import { ownOffsets, valueAt } from "./arguments";
import { argumentAt, everyGroup, fieldAt, hasLeaf } from "./detecting";
import { readIndex, writeIndex } from "./index-cursors";
import { afterLastMark, afterToken, isPresent, lastName, paths, seekAfterMark } from "./reading";
import type { Page, Style, Subject } from "./style";

// https://relay.dev/graphql/connections.htm

const FORWARD = {
  size: "first",
  from: "after",
  more: "pageInfo.hasNextPage",
  end: "pageInfo.endCursor",
  step: 1,
};
const BACKWARD = {
  size: "last",
  from: "before",
  more: "pageInfo.hasPreviousPage",
  end: "pageInfo.startCursor",
  step: -1,
};
export const CURSORS = "edges.cursor";

// Without a schema, all of Relay is taken for granted.
const takes = (subject: Subject, name: string): boolean =>
  !subject.definition || !!argumentAt(subject, name);
const has = (subject: Subject, path: string): boolean =>
  !subject.definition || hasLeaf(subject, path);

/** Where the cursor arguments are: on the field itself, or in an input object such as nestjs-query's `paging`. */
function groupOf(subject: Subject): string {
  const takesCursor = (group: string): boolean =>
    takes(subject, `${group}after`) || takes(subject, `${group}before`);
  return everyGroup(subject).find(takesCursor) ?? "";
}

function isBackward(subject: Subject, group: string): boolean {
  const hasValue = (name: string): boolean => isPresent(valueAt(subject.args, group + name));
  const isWritten = (name: string): boolean =>
    group === "" ? (argumentOf(subject.field, name)?.kind ?? "Null") !== "Null" : hasValue(name);
  const isKnown = (name: string): boolean => takes(subject, group + name);
  if (hasValue("first") || hasValue("last")) return !hasValue("first");
  // Both sizes are variables without values, so the cursor that has a value decides.
  if (isWritten("first") && isWritten("last")) return hasValue("before") && !hasValue("after");
  if (isWritten("first") || isWritten("last")) return isWritten("last");
  const isOnlyWay = !isKnown("after") || (!isKnown("first") && isKnown("last"));
  return isKnown("before") && (isOnlyWay || (isWritten("before") && !isWritten("after")));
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

export const relay: Required<Style> = {
  required: [],

  detect(subject, isWide) {
    const group = isWide ? groupOf(subject) : "";
    const { from, end } = isBackward(subject, group) ? BACKWARD : FORWARD;
    const hasRows = !subject.definition || (fieldAt(subject, "edges") ?? fieldAt(subject, "nodes"));
    const hasCursor = has(subject, end) || has(subject, CURSORS);
    return hasRows && hasCursor && takes(subject, group + from) ? {} : undefined;
  },

  create(_, subject) {
    const group = groupOf(subject);
    const backward = isBackward(subject, group);
    const info = backward ? BACKWARD : FORWARD;
    const [size, from] = [group + info.size, group + info.from];
    const [more, end, cursors] = [info.more, info.end, CURSORS].map((path) =>
      has(subject, path) ? path : undefined,
    );
    const { args } = subject;
    const [firstPageOnly, offset] = ownOffsets(args, from, size);
    const hasOwnCursor = ["after", "before"].some((name) => isPresent(valueAt(args, group + name)));
    const nearEnd = backward && has(subject, FORWARD.end) ? FORWARD.end : undefined;
    const ownIndex = readIndex(valueAt(args, from))?.index;

    /** A bare number is an index if it has moved by as many rows as the page has. The first index is 0 or 1. */
    function isIndex(cursor: unknown, page: Page): boolean {
      const { prefix, index } = readIndex(cursor) ?? {};
      if (prefix || index === undefined) return !!prefix;
      const given = readIndex(page.position)?.index ?? ownIndex;
      const near = nearEnd && readIndex(page.read(nearEnd));
      const origins =
        given !== undefined ? [given] : near ? [near.index + 1] : [offset - 1, offset];
      return origins.some((one) => [page.length, page.size].includes(info.step * (index - one)));
    }

    function cursorsOf(page: Page): unknown[] {
      const all = cursors && page.read(cursors);
      return isList(all) ? (backward ? all.toReversed() : all) : [];
    }

    return {
      size: takes(subject, size) ? size : undefined,
      position: from,
      startMoves: offset > 0 || ownIndex !== undefined,
      isBackward: backward,
      lists: listsOf(subject),
      needs: paths(more, end ?? cursors, nearEnd),
      needsToSeek: paths(cursors),
      farEnd: [info.more, info.end],
      cursorName: lastName(end ?? CURSORS),
      firstPageOnly,
      uncounted: () => (hasOwnCursor ? undefined : offset),

      back(cursor, wanted) {
        const { prefix = "", index } = readIndex(cursor) ?? {};
        if (index === undefined) return undefined;
        const toStart = Math.abs(index - (ownIndex ?? (backward ? Infinity : offset - 1)));
        if (wanted >= toStart) return { position: undefined, skip: toStart };
        return { position: writeIndex(prefix, index - info.step * wanted), skip: wanted };
      },

      next(page) {
        const flag = more && page.read(more);
        const hasMore = typeof flag === "boolean" ? flag : undefined;
        if (more && hasMore === undefined) {
          return { hasMore, position: undefined, problem: `The server sent no ${more}.` };
        }
        const next = end
          ? afterToken(page, end, hasMore)
          : afterLastMark(page, cursorsOf(page), hasMore, "cursor");
        return Object.assign(next, { isIndex: isIndex(next.position, page) });
      },

      seek(page, index, margin) {
        const all = cursorsOf(page);
        // Some servers leave hidden items out of `nodes` but not `edges`, and then their indices do not match.
        if (all.length !== page.length) {
          return margin > 0 ? { position: page.position, size: page.length + margin } : undefined;
        }
        return seekAfterMark(page, all, backward ? page.length - 1 - index : index, margin);
      },
    };
  },
};
