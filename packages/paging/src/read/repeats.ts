import { isPresent, type NextPage } from "@querent/styles";

import type { ReceivedPage } from "./page";

/** Rows without ids may be equal by chance, but not this many different rows in the same order twice. */
const TELLING_ROWS = 10;
/** This many equal pages in a row end a list that would otherwise never end. */
const MAX_EQUAL_PAGES = 1000;

/** Watches one list for signs that the server ignores where a page begins. */
export class Repeats {
  readonly #positions: Set<unknown>;
  #firstIds: unknown[] | undefined;
  #last: ReceivedPage | undefined;
  #equalPages = 0;

  constructor(start: unknown) {
    this.#positions = new Set([start]);
  }

  /** What is wrong with a page, given those before it. */
  check(page: ReceivedPage, next: NextPage, isLast: boolean): string | undefined {
    const last = this.#last;
    this.#last = page;
    const { cursorName } = page.field.pagination;
    if (cursorName === undefined) {
      return last && this.#sameRows(last, page);
    }

    // An empty last page may echo the cursor that it was given.
    if (
      next.position !== undefined &&
      this.#positions.has(next.position) &&
      (page.taken > 0 || !isLast)
    ) {
      return `The server sent the same ${cursorName} twice, so paging would repeat itself.`;
    }
    this.#positions.add(next.position);
    return page.skip === 0 && page.length > 0 ? this.#restart(page) : undefined;
  }

  /** A page that starts with the list's first two ids has started again. One such id could be a row that has moved. */
  #restart(page: ReceivedPage): string | undefined {
    const [first = [], ids] = [this.#firstIds, page.ids()];
    this.#firstIds ??= ids.slice(0, 2);
    const isAgain =
      first.length === 2 && first.every((id, index) => isPresent(id) && id === ids[index]);
    return isAgain ? STARTS_AGAIN : undefined;
  }

  #sameRows(last: ReceivedPage, page: ReceivedPage): string | undefined {
    // Rows with ids are compared in boundary.ts.
    const isEqual =
      page.skip === 0 &&
      !page.ids().some(isPresent) &&
      JSON.stringify(last.lists()) === JSON.stringify(page.lists());
    this.#equalPages = isEqual ? this.#equalPages + 1 : 0;
    if (!isEqual) return undefined;
    const distinct = new Set(
      page
        .lists()
        .flat()
        .map((row) => JSON.stringify(row)),
    );
    return distinct.size >= TELLING_ROWS || this.#equalPages >= MAX_EQUAL_PAGES
      ? STARTS_AGAIN
      : undefined;
  }
}

export const STARTS_AGAIN =
  "The list starts again, so the server seems to ignore where a page begins.";
