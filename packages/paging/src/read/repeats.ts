import type { NextPage } from "@querent/styles";

import { marksIn, type Mark } from "./marks";
import type { ReceivedPage } from "./page";

/** Rows without ids may be equal by chance, but not this many different rows twice. */
const TELLING_ROWS = 10;
/** This many equal pages in a row end a list that would otherwise never end. */
const MAX_EQUAL_PAGES = 1000;

const STARTS_AGAIN = "The list starts again, so the server seems to ignore where a page begins.";
const NEWEST_FIRST =
  "A page repeats most of the page before, so the server seems to answer last in reverse order. Page forwards, with first.";

/** Watches one list for signs that the server does not begin a page where it is told to. */
export class Repeats {
  readonly #positions: Set<unknown>;
  #firstMarks: readonly Mark[] | undefined;
  #lastMarks: readonly Mark[] = [];
  #equalPages = 0;

  constructor(start: unknown) {
    this.#positions = new Set([start]);
  }

  /** What is wrong with a page, given those before it. */
  check(page: ReceivedPage, { position }: NextPage, isLast: boolean): string | undefined {
    const { cursorName, isBackward, rowKey } = page.field.pagination;
    if (cursorName && position !== undefined) {
      // An empty last page may echo the cursor that it was given.
      if (this.#positions.has(position) && (page.taken > 0 || !isLast)) {
        return `The server sent the same ${cursorName} twice, so paging would repeat itself.`;
      }
      this.#positions.add(position);
    }
    if (page.taken === 0 || rowKey) return undefined;

    // Forwards, a cursor's first rows are enough. One of them could be a row that has moved.
    const count = cursorName && !isBackward ? 2 : Infinity;
    const { marks, areIds } = marksIn(page.field, page.value, count);
    const [first, last] = [this.#firstMarks, this.#lastMarks];
    this.#firstMarks ??= marks;
    this.#lastMarks = marks;
    if (cursorName === undefined) {
      this.#equalPages = marks.join() === last.join() ? this.#equalPages + 1 : 0;
      const isTelling = new Set(marks).size >= TELLING_ROWS;
      return this.#equalPages >= (isTelling ? 1 : MAX_EQUAL_PAGES) ? STARTS_AGAIN : undefined;
    }
    const isAtFirst = (index: number): boolean =>
      typeof marks[index] === "number" && marks[index] === first?.[index];
    if (areIds && page.skip === 0 && isAtFirst(0) && isAtFirst(1)) return STARTS_AGAIN;
    const earlier = new Set(isBackward && page.skip === 0 ? last : []);
    const repeated = new Set(marks.filter((mark) => mark !== null && earlier.has(mark))).size;
    const telling = Math.max(areIds ? 2 : TELLING_ROWS, 0.9 * (marks.length - 1));
    return repeated >= telling ? NEWEST_FIRST : undefined;
  }
}
