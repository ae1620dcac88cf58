import { isRecord } from "@querent/ast";

import { valueAt } from "./arguments";
import { argumentAt, findNumber, findRows, groupsFor, hasLeaf } from "./detecting";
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

export const page: Style = {
  required: ["page"],

  detect(subject, isWide) {
    const rows = findRows(subject);
    for (const group of rows ? groupsFor(subject, isWide) : []) {
      const page = findNumber(subject, group, ["page", "currentPage", "pageNumber"]);
      const size = findNumber(subject, group, ["pageSize", "perPage", "limit", "size"]);
      const more = rows?.more ?? NEXT_NUMBERS.find((path) => hasLeaf(subject, path));
      if (page) return { page, size, ...rows, more };
    }
    return undefined;
  },

  create({ page = "", size, list = "", more }, subject): Pagination {
    const given = size && valueAt(subject.args, size);
    const written = valueAt(subject.args, page);
    const stated =
      subject.field.all?.firstPage ??
      argumentAt(subject, page)?.firstPage ??
      (written === 0 ? 0 : undefined);
    // If that is not known, paging can still go on from a page that the user names.
    const first = stated ?? 1;
    const lacksStart = stated === undefined && typeof written !== "number";
    const number = Math.max(first, numberOr(written, first));
    const start: Numbered = {
      number,
      size: typeof given === "number" ? given : undefined,
      isExact: number === stated,
    };
    // Positions are only ever made below, or read back from a cursor that holds one.
    const at = (position: Position): Numbered =>
      isRecord(position) ? (position as unknown as Numbered) : start;
    const pagesBefore = (one: Numbered): number => one.number - first;
    const rowsBefore = (one: Numbered): number => pagesBefore(one) * (one.size ?? 0);
    /** How many rows come before a page. Where a server clamps the size, the longest page tells. */
    const passed = (one: Numbered, { longest }: Page): number =>
      one.isExact ? rowsBefore(one) : pagesBefore(one) * Math.min(longest, one.size ?? Infinity);
    const count = more || !list ? undefined : COUNTS.find((path) => hasLeaf(subject, path));
    const total = subject.field.all?.total ?? count;

    /** The same place, in pages of another size that `sizeAt` has allowed. */
    function resized(one: Numbered, size: number | undefined): Numbered {
      if (size === undefined || size === one.size) return one;
      const largest = pagesBefore(one) > 0 ? largestOf(one) : undefined;
      return { ...one, number: rowsBefore(one) / size + first, size, largest };
    }

    return {
      size,
      position: [page],
      lists: [list],
      needs: paths(more, count),
      farEnd: paths(more),
      // Until a page has been full, the server may be clamping the size.
      uncounted: (_, { longest }) =>
        start.isExact || (stated !== undefined && longest === start.size)
          ? rowsBefore(start)
          : undefined,
      lacksStart,
      argumentsAt: (position, rows) =>
        lacksStart && !position ? {} : { [page]: resized(at(position), rows).number },

      sizeAt(position, wanted) {
        const one = at(position);
        if (!one.isExact || stated === undefined) return one.size;
        // A larger size might be clamped, and the server would then count its pages differently.
        return pagesBefore(one) === 0
          ? wanted
          : keepingBoundary(rowsBefore(one), Math.min(wanted, largestOf(one)));
      },

      pageBack(position, size) {
        const one = resized(at(position), size);
        return one.number > start.number ? { ...one, number: one.number - 1 } : undefined;
      },

      next(answer) {
        const one = resized(at(answer.position), answer.size);
        const hasMore = flagAt(answer, more);
        const isFull = answer.length === answer.size;
        const again = { position: one, skip: answer.length };
        const position = { ...one, number: one.number + 1, isExact: one.isExact && isFull };
        const counted = numberOr(total && answer.read(total), Infinity);
        // A count that the rows have already passed is wrong, and shows nothing.
        const mayHaveEnded = passed(one, answer) + answer.length === counted;
        // A last page that is not full may yet grow.
        const mayBeLast = !hasMore && (!isFull || mayHaveEnded);
        return { hasMore, position, mayHaveEnded, resume: mayBeLast ? again : undefined };
      },

      seek(answer, index, margin) {
        if (stated === undefined) return undefined;
        const one = resized(at(answer.position), answer.size);
        const row = passed(one, answer) + index;
        // Pages start only at multiples of their size, so the size is chosen to keep the row off the edges.
        let size = 2 * margin + 1;
        const reach = Math.min(margin, 1);
        while ((row >= size && row % size < reach) || row % size >= size - reach) size++;
        return {
          position: {
            number: Math.floor(row / size) + first,
            size,
            isExact: true,
          },
          size,
        };
      },
    };
  },
};
