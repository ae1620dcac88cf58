// Offsets and page numbers are indices, so a row that is inserted or deleted earlier in the list moves the
// boundary between two pages. Each page therefore comes with the ids of some rows that were taken already:
// by offset it overlaps the page before, and by number the ids of the page before are asked for again.

import { isPresent } from "../styles/reading";
import { STARTS_AGAIN } from "./repeats";

export const RUN_AGAIN = " Run the operation again.";
const LOST = `The list changed between pages, and the place where the last page ended is lost. Page by key, if the list changes this fast.${RUN_AGAIN}`;
const UNSTABLE = `A page repeats a row of the page before, out of order, so others may be lost. Order by something unique that does not change.${RUN_AGAIN}`;

/** The ids of so many pages are remembered in order. */
const REMEMBERED_PAGES = 4;
/** Pages in a row that bring nothing, before the list counts as stuck. */
const MAX_FRUITLESS = 5;
/** If a page this long comes again whole at two other offsets, the server has rounded them. Insertions could explain only one. */
const TELLING_LENGTH = 5;

type Overlap = "none" | "one row" | "half a page" | "a page";

/** Remembers the ids of a list's latest rows, and finds where the new rows of the next page are. */
export class Boundary {
  /**
   * How far pages overlap, by offset. Once the list has changed, one row is not enough to find the
   * place. A server that rounds an offset down to the start of a page allows no overlap.
   */
  #overlap: Overlap = "one row";
  /** In the list's order. */
  #recent: readonly unknown[] = [];
  /** Rows that were taken and have long been missing. Most were deleted, but insertions may have pushed some ahead. */
  readonly #missing = new Set<unknown>();
  #longest = 0;
  #lastLength = 0;
  #fruitless = 0;
  /** The first id of a page that has come again whole. */
  #repeatedId: unknown;
  /** Whether rows were taken before the first that is remembered. */
  #hasOlderRows: boolean;

  constructor(isResumed: boolean) {
    this.#hasOlderRows = isResumed;
  }

  get hasIds(): boolean {
    return this.#recent.some(isPresent);
  }

  /** How far the next page should overlap. A last row that is null has no id to compare. */
  get overlap(): Overlap {
    const endsWithNull = !isPresent(this.#recent.at(-1));
    return this.#overlap === "one row" && endsWithNull ? "half a page" : this.#overlap;
  }

  get hasChanged(): boolean {
    return this.#overlap === "half a page" || this.#overlap === "a page";
  }

  /**
   * `ids` are a page's, of which the first `skip` should have been taken. `before` are those of the page before
   * it, if they were asked for. It gives `undefined` if all is as expected, and otherwise the indices of the new
   * rows, or "look back" if the next request must start earlier, or a problem.
   */
  locate(
    ids: readonly unknown[],
    skip: number,
    before: readonly unknown[] | undefined,
    isAtStart: boolean,
  ): undefined | number[] | "look back" | { problem: string } {
    const places = new Map(this.#recent.map((id, place) => [id, place]));
    const isKnown = (id: unknown): boolean => isPresent(id) && places.has(id);
    const isTaken = (id: unknown): boolean => isKnown(id) || this.#missing.has(id);
    const all = [...(before ?? []), ...ids];
    const expected = (before?.length ?? 0) + skip;
    // An emptied page before, or a look back to the list's start, has no ids to compare. Only a known row then shows the place.
    const needsKnownRow =
      expected === 0 && (before ? ids.length === 0 && this.#lastLength > 0 : isAtStart);
    const isAsExpected =
      !needsKnownRow &&
      all.length >= expected &&
      this.#endsWith(all.slice(0, expected)) &&
      !all.slice(expected).some(isTaken);
    if (isAsExpected) {
      if (this.hasChanged) this.#overlap = "half a page";
      if (ids.length > skip) this.#fruitless = 0;
      return undefined;
    }

    const known = all.filter(isKnown).map((id) => places.get(id) ?? 0);
    if (known.some((place, index) => place <= (known[index - 1] ?? -1))) {
      return { problem: UNSTABLE };
    }
    if (++this.#fruitless > MAX_FRUITLESS) {
      return { problem: known.length > 0 ? STARTS_AGAIN : LOST };
    }

    const isByOffset = !before && skip > 0;
    const lastOverlap = this.#overlap;
    const isSamePage =
      isByOffset && ids.length >= TELLING_LENGTH && this.#endsWith(ids) && ids.every(isKnown);
    if (isSamePage && lastOverlap === "one row") this.#repeatedId = ids[0];
    else if (isSamePage && this.#repeatedId === ids[0]) {
      this.#overlap = "none";
      return "look back";
    }

    // A page must start among the known rows, or rows before it may have been missed. Unknown rows may
    // come first only at the start of the list, or before the oldest ids that are remembered.
    const first = all.findIndex(isKnown);
    const [oldest = Infinity] = known;
    const startsWithOlder =
      (oldest === 0 && known.length > 1) || ((oldest <= 1 || isAtStart) && this.#hasOlderRows);
    const startsInTime = first === 0 || (first > 0 && (startsWithOlder || isAtStart));

    this.#overlap = startsInTime || !this.hasChanged ? "half a page" : "a page";
    // One row cannot tell an insertion from ties that come in another order, but half a page can.
    if (isByOffset && (lastOverlap === "one row" || (!startsInTime && lastOverlap !== "a page"))) {
      return "look back";
    }
    // A row that an error has nulled, then or now, could be any of the rows that look new.
    const hasNull = ![...all, ...this.#recent.slice(oldest)].every(isPresent);
    if (first < 0 || (!startsInTime && !before) || hasNull) return { problem: LOST };

    const start = startsWithOlder ? first : 0;
    const fresh = all.flatMap((id, index) =>
      index >= start && !isTaken(id) ? [index - (before?.length ?? 0)] : [],
    );
    if (fresh.some((index) => index < 0)) return "look back";
    if (fresh.length > 0) this.#fruitless = 0;
    return fresh;
  }

  /** Notes the ids of a page, up to its last row that is taken. */
  remember(ids: readonly unknown[]): void {
    const recent = this.#recent;
    const inPage = new Set(ids.filter(isPresent));
    const first = recent.findIndex((id) => inPage.has(id));
    this.#lastLength = ids.length;
    this.#longest = Math.max(this.#longest, ids.length);
    // A known row that this page lacks was deleted, or an insertion has pushed it into the next page.
    const pushedOut =
      first < 0 ? [] : recent.slice(first).filter((id) => isPresent(id) && !inPage.has(id));
    for (const id of pushedOut.splice(2 * this.#longest)) this.#missing.add(id);
    const merged = [...(first < 0 ? recent : recent.slice(0, first)), ...ids, ...pushedOut];
    this.#recent = merged.slice(-REMEMBERED_PAGES * this.#longest);
    this.#hasOlderRows ||= this.#recent.length < merged.length;
  }

  /**
   * The first of these ids may be older than those that are remembered. A row that an error has nulled, then
   * or now, matches any other. But null rows alone do not stand for rows that had ids, since they may have moved there.
   */
  #endsWith(ids: readonly unknown[]): boolean {
    const count = Math.min(ids.length, this.#recent.length);
    const compared = ids.slice(ids.length - count);
    const hasId = compared.some(isPresent);
    return compared.every((id, index) => {
      const remembered = this.#recent.at(index - count);
      if (!isPresent(id)) return hasId || !isPresent(remembered);
      return id === remembered || (!isPresent(remembered) && !this.#recent.includes(id));
    });
  }
}
