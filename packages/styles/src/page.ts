import { isRecord } from "@querent/ast";

import { valueAt } from "./arguments";
import { argumentAt, findNumber, findRows, groupsFor, hasLeaf } from "./detecting";
import { flagAt, numberOr, paths } from "./reading";
import type { Page, Position, Style } from "./style";

/** Page `number` of `size` rows each. */
interface Numbered {
  readonly number: number;
  readonly size: number | undefined;
  /** Whether the server really gave that many on each page before. If not, no other size is safe. */
  readonly isExact: boolean;
  /** Right after the first page that was short: how many rows have come, which smaller pages can go on from. */
  readonly rows?: number | undefined;
  /** The largest size to ask for, once the server has failed to fill a larger page. */
  readonly largest?: number | undefined;
}

const NEXT_NUMBERS = ["info.next", "nextPage"];
const COUNTS = ["total_count", "totalCount", "total"];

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

  create({ page = "", size, list, more }, subject) {
    const written = valueAt(subject.args, page);
    const known = subject.field.all?.firstPage ?? argumentAt(subject, page)?.firstPage;
    const stated = known ?? (written === 0 ? 0 : undefined);
    // If that is not known, paging can still go on from a page that the user names, in one size.
    const first = stated ?? 1;
    const lacksStart = stated === undefined && typeof written !== "number";
    const number = Math.max(first, numberOr(written, first));
    const given = size && valueAt(subject.args, size);
    const ownSize = typeof given === "number" ? given : undefined;
    const start: Numbered = { number, size: ownSize, isExact: number === stated };
    const count = more || !list ? undefined : COUNTS.find((path) => hasLeaf(subject, path));
    const total = subject.field.all?.total ?? count;

    // Positions are only ever made below, or read back from a cursor that holds one.
    const at = (position: Position): Numbered =>
      isRecord(position) ? (position as unknown as Numbered) : start;
    const rowsBefore = (one: Numbered): number => (one.number - first) * (one.size ?? 0);
    /** Where a server clamps the size, the longest page tells. */
    const passed = (one: Numbered, { longest }: Page): number =>
      (one.number - first) * Math.min(one.isExact ? Infinity : longest, one.size ?? longest);
    const pagesBack = (one: Numbered, pages: number): Position =>
      one.number - pages > number
        ? { ...one, number: one.number - pages, rows: undefined }
        : undefined;

    return {
      position: page,
      startMoves: !start.isExact,
      needs: paths(more, count),
      lacksStart,
      // Until a page has been full, the server may be clamping the size.
      uncounted: (_, { longest }) =>
        start.isExact || (stated !== undefined && longest === start.size)
          ? rowsBefore(start)
          : undefined,
      argumentFor: (position) => (lacksStart && !position ? undefined : at(position).number),

      isPosition(value, mostRows) {
        const { number, size = 1, rows = 0, largest = 1 } = at(value);
        const counts = [number, size - 1, rows, largest - 1];
        const areCounts = counts.every((count) => Number.isSafeInteger(count) && count >= 0);
        return isRecord(value) && areCounts && size <= mostRows;
      },

      resize(position, wanted, isMidPage) {
        const { rows, size: current = 0 } = at(position);
        const afterRows = rows && wanted < current && !isMidPage;
        const one = afterRows ? { number: first + rows, size: 1, isExact: true } : at(position);
        if (!position && one.isExact) return { position, size: wanted };
        if (!one.isExact || stated === undefined || isMidPage) return { position, size: one.size };
        // A page starts only at a multiple of its size.
        let size = Math.min(wanted, one.largest ?? Infinity);
        while (rowsBefore(one) % size !== 0) size--;
        const ifClamped = size > (one.size ?? 0) ? { ...one, largest: one.size } : undefined;
        const number = rowsBefore(one) / size + first;
        return { position: { ...one, number, size }, size, ifClamped };
      },

      back(position, rows, longest) {
        const one = at(position);
        const length = one.isExact ? (one.size ?? longest) : longest;
        const pages = Math.min(Math.ceil(rows / Math.max(1, length)), one.number - number);
        return { position: pagesBack(one, pages), skip: pages * length };
      },

      pageBefore: (position) => pagesBack(at(position), 1),

      next(answer) {
        const one = { ...at(answer.position), size: answer.size };
        const hasMore = flagAt(answer, more);
        const isFull = answer.length === answer.size;
        const rows =
          one.isExact && !isFull && !hasMore ? rowsBefore(one) + answer.length : undefined;
        const position = { ...one, number: one.number + 1, isExact: one.isExact && isFull, rows };
        const counted = numberOr(total && answer.read(total), Infinity);
        // A count that the rows have already passed is wrong, and shows nothing.
        const mayHaveEnded = passed(one, answer) + answer.length === counted;
        // A last page that is not full may yet grow.
        const mayBeLast = !hasMore && (!isFull || mayHaveEnded);
        const resume = mayBeLast ? { position: answer.position, skip: answer.length } : undefined;
        return { hasMore, position, isIndex: true, mayHaveEnded, resume };
      },

      seek(answer, index, margin) {
        if (stated === undefined) return undefined;
        const row = passed({ ...at(answer.position), size: answer.size }, answer) + index;
        // The size is chosen to keep the row off the page's edges.
        let size = 2 * margin + 1;
        const reach = Math.min(margin, 1);
        while ((row >= size && row % size < reach) || row % size >= size - reach) size++;
        return { position: { number: Math.floor(row / size) + first, size, isExact: true }, size };
      },
    };
  },
};
