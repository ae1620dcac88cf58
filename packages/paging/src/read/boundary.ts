// Offsets and page numbers are indices, so a row that is inserted or deleted earlier in the list moves the
// boundary between two pages. Each page therefore comes with the ids of some rows that were taken already:
// by offset it overlaps the page before, and by number the ids of the page before are asked for again.

import { isPresent } from "@querent/styles";

import { RecentIds } from "./recent-ids";
import { STARTS_AGAIN } from "./repeats";

export const RUN_AGAIN = " Run the operation again.";
const LOST = `The list changed between pages, and the place where the last page ended is lost. Page by key, if the list changes this fast.${RUN_AGAIN}`;
const UNSTABLE = `A page repeats a row of the page before, out of order, so others may be lost. Order by something unique that does not change. If you do, the list has changed too much between pages.${RUN_AGAIN}`;

/** Pages in a row that bring nothing, before the list counts as stuck. */
const MAX_FRUITLESS = 5;
/** If a page this long comes again whole at two other offsets, the server has rounded them. Insertions could explain only one. */
const TELLING_LENGTH = 5;

type Overlap = "none" | "one row" | "half a page" | "a page";

interface PageIds {
  readonly ids: readonly unknown[];
  /** How many of its rows should have been taken already. */
  readonly skip: number;
  /** By offset: how many of those were asked for again, to be compared. */
  readonly overlap: number;
  /** By page number: the ids of the page before. */
  readonly before: readonly unknown[] | undefined;
  /** Whether the list starts with this page. */
  readonly isAtStart: boolean;
}

/** A page's ids after those of the page before, beside the ids that are remembered. */
interface Comparison extends PageIds {
  readonly all: readonly unknown[];
  /** The places, among the remembered ids, of those that are remembered. */
  readonly known: readonly number[];
  /** The index in `all` of the first of those, or -1. */
  readonly firstKnown: number;
  readonly areTaken: readonly boolean[];
}

/** The indices of a page's new rows, or "look back" if the next request must start earlier, or a problem. */
type Located = number[] | "look back" | { problem: string };

/** Finds where the new rows of a list's next page are, and says how far that page should overlap the last. */
export class Boundary {
  readonly recent: RecentIds;
  /**
   * How far pages overlap, by offset. Once the list has changed, one row is not enough to find the
   * place. A server that rounds an offset down to the start of a page allows no overlap.
   */
  #overlap: Overlap = "one row";
  #fruitless = 0;
  /** The first id of a page that has come again whole. */
  #repeatedId: unknown;

  constructor(isResumed: boolean) {
    this.recent = new RecentIds(isResumed);
  }

  /** A last row that is null has no id to compare. */
  get overlap(): Overlap {
    return this.#overlap === "one row" && this.recent.endsWithNull ? "half a page" : this.#overlap;
  }

  get hasChanged(): boolean {
    return this.#overlap === "half a page" || this.#overlap === "a page";
  }

  /** `undefined` if the page follows on from the last, as expected. */
  locate(ids: PageIds): Located | undefined {
    const page = this.#compare(ids);
    if (this.#followsOn(page)) {
      if (this.hasChanged) this.#overlap = "half a page";
      if (page.ids.length > page.skip) this.#fruitless = 0;
      return undefined;
    }

    const { known } = page;
    if (known.some((place, index) => place <= (known[index - 1] ?? -1))) {
      return { problem: UNSTABLE };
    }
    if (++this.#fruitless > MAX_FRUITLESS) {
      return { problem: this.#isLastPageAgain(page) ? STARTS_AGAIN : LOST };
    }
    if (this.#noteRepeat(page)) {
      this.#overlap = "none";
      return "look back";
    }
    const located = this.#realign(page);
    if (Array.isArray(located) && located.length > 0) this.#fruitless = 0;
    return located;
  }

  #compare(page: PageIds): Comparison {
    const all = [...(page.before ?? []), ...page.ids];
    const places = this.recent.placesOf(all);
    const areTaken = all.map(
      (id, index) => places[index] !== undefined || this.recent.isMissing(id),
    );
    const known = places.filter((place) => place !== undefined);
    const firstKnown = places.findIndex((place) => place !== undefined);
    return { ...page, all, known, firstKnown, areTaken };
  }

  #followsOn({ ids, skip, before, isAtStart, all, areTaken }: Comparison): boolean {
    const expected = (before?.length ?? 0) + skip;
    // An emptied page before, or a look back to the list's start, has no ids to compare. Only a known row then shows the place.
    const needsKnownRow = before ? ids.length === 0 && this.recent.lastPageLength > 0 : isAtStart;
    if (expected === 0 && needsKnownRow) return false;
    return (
      all.length >= expected &&
      this.recent.endsWith(all.slice(0, expected)) &&
      !areTaken.includes(true, expected)
    );
  }

  #isLastPageAgain({ ids }: PageIds): boolean {
    return ids.length === this.recent.lastPageLength && this.recent.endsWith(ids);
  }

  /** Notes a page that repeats the last page, and says whether that has now happened at two offsets. */
  #noteRepeat({ ids, overlap }: PageIds): boolean {
    const isSamePage = overlap > 0 && ids.length >= TELLING_LENGTH && this.recent.endsWith(ids);
    if (!isSamePage) return false;
    if (this.#overlap !== "one row") return this.#repeatedId === ids[0];
    this.#repeatedId = ids[0];
    return false;
  }

  /** Widens the overlap, since the list has changed. Returns whether the page is worth asking for again with it. */
  #widenOverlap(startsInTime: boolean): boolean {
    const last = this.#overlap;
    this.#overlap = startsInTime || !this.hasChanged ? "half a page" : "a page";
    // One row cannot tell an insertion from ties that come in another order, but half a page can.
    return last === "one row" || (!startsInTime && last !== "a page");
  }

  /** Whether the unknown rows at a page's start come before the oldest ids that are remembered, and so are not new. */
  #startsWithOlder({ known, isAtStart }: Comparison): boolean {
    const [oldest = Infinity] = known;
    // The oldest id alone could be a row that has moved.
    if (oldest === 0 && known.length > 1) return true;
    // If there are older rows anyway, the oldest id may be alone, or deleted.
    return this.recent.hasOlderRows && (oldest <= 1 || isAtStart);
  }

  /** Finds the new rows of a page of a list that has changed. */
  #realign(page: Comparison): Located {
    const { overlap, before, isAtStart, all, known, firstKnown, areTaken } = page;
    // A page must start among the known rows, or rows before it may have been missed.
    const startsWithOlder = this.#startsWithOlder(page);
    const startsInTime = firstKnown === 0 || startsWithOlder || isAtStart;
    if (this.#widenOverlap(startsInTime) && overlap > 0) return "look back";

    const [oldest] = known;
    if (oldest === undefined || (!startsInTime && !before)) return { problem: LOST };
    // A row that an error has nulled, then or now, could be any of the rows that look new.
    if (!all.every(isPresent) || this.recent.hasNullFrom(oldest)) return { problem: LOST };

    this.recent.noteMissing(oldest, all);
    const start = startsWithOlder ? firstKnown : 0;
    const fresh = areTaken.flatMap((isTaken, index) =>
      index >= start && !isTaken ? [index - (before?.length ?? 0)] : [],
    );
    return fresh.some((index) => index < 0) ? "look back" : fresh;
  }
}
