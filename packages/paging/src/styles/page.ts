import { isRecord } from "@querent/ast";

import { valueAt } from "../arguments";
import { ARGUMENT_GROUPS, findNumber, findRows, hasLeaf } from "./detecting";
import { flagAt, numberOr, paths } from "./reading";
import type { Page, Pagination, Position, Style } from "./style";

/** Page `number` of `size` rows each. */
interface Numbered {
  readonly number: number;
  readonly size: number | undefined;
  /** Whether the server really gave that many on each page before. If not, no other size is safe. */
  readonly isExact: boolean;
  /** The largest size that the server has filled, if that is more than `size`. */
  readonly largest?: number | undefined;
}

const NEXT_NUMBERS = ["info.next", "nextPage"];
const COUNTS = ["total_count", "totalCount", "total"];

/** The largest size up to `wanted` at which a page starts right after `rows` rows. */
function keepingBoundary(rows: number, wanted: number): number {
  let size = wanted;
  while (rows % size !== 0) size--;
  return size;
}

const largestOf = ({ size = 1, largest = 1 }: Numbered): number => Math.max(size, largest);

/** How many rows come before a page. Where a server clamps the size, the longest page tells. */
function passed({ number, size = 0, isExact }: Numbered, { longest }: Page): number {
  return (number - 1) * (isExact ? size : Math.min(longest, size || Infinity));
}

export const page: Style = {
  required: ["page"],

  detect(subject) {
    const rows = findRows(subject);
    for (const group of rows ? ARGUMENT_GROUPS : []) {
      const page = findNumber(subject, group, ["page", "currentPage", "pageNumber"]);
      const size = findNumber(subject, group, ["pageSize", "perPage", "limit", "size"]);
      const more = rows?.more ?? NEXT_NUMBERS.find((path) => hasLeaf(subject, path));
      if (page) return { page, size, ...rows, more };
    }
    return undefined;
  },

  create({ page = "", size, list = "", more }, subject): Pagination {
    const given = size && valueAt(subject.args, size);
    const number = Math.max(1, numberOr(valueAt(subject.args, page), 1));
    const start: Numbered = {
      number,
      size: typeof given === "number" ? given : undefined,
      isExact: number === 1,
    };
    // Positions are only ever made below, or read back from a cursor that holds one.
    const at = (position: Position): Numbered =>
      isRecord(position) ? (position as unknown as Numbered) : start;
    const rowsBefore = (one: Numbered): number => (one.number - 1) * (one.size ?? 0);
    const count = more || !list ? undefined : COUNTS.find((path) => hasLeaf(subject, path));
    const total = subject.field.all?.total ?? count;

    /** The same place, in pages of another size. */
    function resized(one: Numbered, size: number | undefined): Numbered {
      if (size === undefined || size === one.size || !one.isExact) return one;
      const largest = one.number > 1 ? largestOf(one) : undefined;
      return { number: rowsBefore(one) / size + 1, size, isExact: true, largest };
    }

    return {
      size,
      position: [page],
      lists: [list],
      needs: paths(more, count),
      farEnd: paths(more),
      // Until a page has been full, the server may be clamping the size.
      uncounted: (_, { longest }) =>
        number === 1 ? 0 : longest === start.size ? rowsBefore(start) : undefined,
      argumentsAt: (position, rows) => ({ [page]: resized(at(position), rows).number }),

      sizeAt(position, wanted) {
        const one = at(position);
        if (!one.isExact) return one.size;
        // A larger size might be clamped, and the server would then count its pages differently.
        return one.number === 1
          ? wanted
          : keepingBoundary(rowsBefore(one), Math.min(wanted, largestOf(one)));
      },

      // The first page takes any size.
      startsOver(position, wanted, count) {
        const one = at(position);
        if (number > 1 || one.size === undefined) return false;
        return wanted < one.size ? !one.isExact : wanted >= 2 * largestOf(one) && wanted > count;
      },

      next(answer) {
        const one = resized(at(answer.position), answer.size);
        const hasMore = flagAt(answer, more);
        const isFull = answer.length === answer.size;
        const again = { position: one, skip: answer.length };
        // A last page that is not full may yet grow.
        if (hasMore === false && !isFull) return { hasMore, ...again };
        const position = { ...one, number: one.number + 1, isExact: one.isExact && isFull };
        const counted = numberOr(total && answer.read(total), Infinity);
        const mayHaveEnded = passed(one, answer) + answer.length >= counted;
        const mayBeLast = !hasMore && (!isFull || mayHaveEnded);
        return { hasMore, position, mayHaveEnded, resume: mayBeLast ? again : undefined };
      },

      seek(answer, index) {
        const one = resized(at(answer.position), answer.size);
        return { position: { number: passed(one, answer) + index + 1, size: 1, isExact: true } };
      },
    };
  },
};
