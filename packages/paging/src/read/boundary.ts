// An offset, a page's number or a cursor that is an index points at another row once the list changes, and a key may tie.
// So each page must join the page before: it comes with rows that were taken already, and counts only if those are there.
// If they are not, the list steps back until it finds rows that it knows. Every other row from there on is new.

import type { AskedPage } from "../plan/asked-page";
import type { Mark, Marks } from "./marks";

const LOST =
  "The list changed between pages, and the place where the last page ended is lost. Page by key, if the list changes this fast. If the server rounds offsets, pass id: false to .all().";
const START_MOVED =
  "The list changed, so your own offset, page or cursor may now start past unread rows. Page from the list's start. If your page is the first, say so with by.firstPage.";
const UNSTABLE =
  "A page repeats earlier rows, so others may be lost. Order by something unique that does not change. If a row may be in the list twice, pass id: false to .all().";
const NO_IDS =
  'A page does not start where the last one ended, and its rows have no id by which to find the place. Order by something unique, and name it, as in .all({ id: "sku" }). If the rows differ on each read, pass id: false.';

/** Over fewer rows than this, ties that come in another order could pass for an insertion. */
const FAR_ENOUGH = 10;
/** A row that comes again within so many rows shows an order that is not stable. Further on, it is in the list twice. */
const NEAR = 200;
const MAX_REMEMBERED = 10_000;
/** Enough for the distance to double past all that is remembered. */
const MAX_FRUITLESS = 12;
const MAX_SAVED = FAR_ENOUGH + 2;

/** What a saved cursor holds of it. */
export interface SavedBoundary {
  readonly recent: readonly Mark[];
  readonly displaced: readonly Mark[];
  /** Whether rows that are not remembered come before `recent`. */
  readonly hasOlder: boolean;
  readonly areIds: boolean;
}

/** The rows of one answer: those of the page before, if that was asked for, and then the page's own. */
export interface Window extends Marks {
  readonly asked: AskedPage;
  /** Whether the last page that was taken had no rows. */
  readonly wasEmpty: boolean;
  /** The index of the page's own first row. */
  readonly start: number;
  readonly startMoves: boolean;
  /** What its position is. A key or a cursor points at a row, so only the rows to skip there can have changed. */
  readonly by: "index" | "key" | "cursor";
}

/** The indices of the page's new rows. "follows": all those after the rows to skip. */
export type Joint = number[] | "follows" | "step back" | { readonly problem: string };

/** What one list remembers of the rows before its next page. */
export class Boundary {
  areIds: boolean;
  hasChanged: boolean;
  /** Whether the last page seems short only because the server hides rows after it cuts a page: later rows were seen, or a step back found no change. */
  hidesRows = false;
  /** How many rows the next request steps back, while the list is changing. */
  distance = 0;
  #recent: Mark[];
  /** Rows that were taken, and then were not in their place. Most were deleted, but some may lie ahead. */
  readonly #displaced: Set<Mark>;
  #hasOlder: boolean;
  #fruitless = 0;
  /** Whether a page that did not join ended in a new row, and paging has not moved on since. */
  #hasSeenMore = false;

  constructor({ recent, displaced, hasOlder, areIds }: SavedBoundary) {
    this.#recent = [...recent];
    this.#displaced = new Set(displaced);
    this.hasChanged = displaced.length > 0;
    this.#hasOlder = hasOlder;
    this.areIds = areIds;
  }

  /** How many rows back the last one with a mark is. */
  get rowsToMark(): number {
    return this.#recent.length - this.#recent.findLastIndex((mark) => mark !== null);
  }

  get reachesStart(): boolean {
    return !this.#hasOlder && this.distance > 0 && this.distance >= this.#recent.length;
  }

  save(): SavedBoundary {
    return {
      recent: this.#recent.slice(-MAX_SAVED),
      displaced: [...this.#displaced],
      hasOlder: this.#hasOlder || this.#recent.length > MAX_SAVED,
      areIds: this.areIds,
    };
  }

  /** Finds the new rows. Unless it steps back or fails, `remember` must follow. */
  join(window: Window): Joint {
    const { marks, asked, start } = window;
    this.areIds &&= window.areIds;
    const follows = this.#follows(window);
    if (!follows && !this.areIds) return { problem: NO_IDS };
    const isUnchanged = follows && this.distance > 0 && marks.length === start + asked.skip;
    const joint = follows ? this.#goOn(window) : this.#findPlace(window);
    // Only a new row at the page's end shows that paging has moved on.
    const last = marks.length - start - 1;
    if (Array.isArray(joint) ? joint.at(-1) === last : joint === "follows" && last >= asked.skip) {
      this.#fruitless = 0;
      this.#hasSeenMore = false;
    }
    const isShort = joint !== "step back" && marks.length < (asked.size ?? 0);
    this.hidesRows = isShort && (this.#hasSeenMore || isUnchanged);
    return this.#fruitless > MAX_FRUITLESS ? { problem: LOST } : joint;
  }

  /** Notes a window's rows, up to the last that is taken. */
  remember(marks: readonly Mark[]): void {
    for (const mark of marks) {
      this.#recent.push(mark);
      this.#displaced.delete(mark);
    }
    for (const oldest of this.#displaced) {
      if (this.#displaced.size <= 2 * MAX_REMEMBERED) break;
      this.#displaced.delete(oldest);
    }
    if (this.#recent.length <= 2 * MAX_REMEMBERED) return;
    this.#recent = this.#recent.slice(-MAX_REMEMBERED);
    this.#hasOlder = true;
  }

  /** A row that is null, then or now, matches any other. But null rows alone do not stand for rows that had marks. */
  #follows({ marks, asked, start, wasEmpty, by }: Window): boolean {
    const lead = start + asked.skip;
    // The page before may be empty only if it was so the first time.
    if (marks.length < lead || (asked.hasBefore && lead === 0 && !wasEmpty)) return false;
    // Pages of one row have no room to overlap. After a change, the page is longer or has that row again.
    const last = lead === 0 && by === "index" && !asked.hasBefore ? this.#recent.at(-1) : undefined;
    if (last !== undefined) return marks.length < 2 && (last === null || marks[0] !== last);
    const expected = this.#recent.slice(Math.max(0, this.#recent.length - lead));
    const found = marks.slice(lead - expected.length, lead);
    const matches = expected.flatMap((mark, index) =>
      mark === null || found[index] === null ? [] : mark === found[index],
    );
    return matches.length > 0 ? matches.every(Boolean) : expected.every((mark) => mark === null);
  }

  #goOn({ marks, asked, start, by }: Window): Joint {
    const lead = start + asked.skip;
    const later = marks.slice(lead);
    const isChecked = this.areIds && by !== "cursor";
    if (isChecked && this.#repeatsWithin(Math.max(NEAR, marks.length), later)) {
      return { problem: UNSTABLE };
    }
    if (later.length === 0 && asked.skip > 0) this.#fruitless++;
    this.distance = 0;
    this.#recent.length = Math.max(0, this.#recent.length - lead);
    if (!later.some((mark) => this.#displaced.has(mark))) return "follows";
    return later.flatMap((mark, index) => (this.#displaced.has(mark) ? [] : asked.skip + index));
  }

  /** Whether one of the rows that come next was taken at most so many rows before it. */
  #repeatsWithin(reach: number, later: readonly Mark[]): boolean {
    const near = this.#recent.slice(-reach);
    const rowsBack = new Map(near.map((mark, place) => [mark, near.length - place]));
    return later.some(
      (mark, index) => mark !== null && index + (rowsBack.get(mark) ?? Infinity) <= reach,
    );
  }

  #findPlace({ marks, asked, start, startMoves, by }: Window): Joint {
    const { overlap = 0 } = asked;
    const isAtStart = asked.position === undefined;
    const isPointed = by !== "index" && !(isAtStart && startMoves);
    this.hasChanged = true;
    this.#fruitless++;
    const recent = this.#recent;
    const places = new Map(recent.map((mark, place) => [mark, place]));
    const isKnown = (mark: Mark): boolean => mark !== null && places.has(mark);
    const known = marks.filter(isKnown).map((mark) => places.get(mark) ?? 0);
    const earliest = isPointed ? Math.max(0, recent.length - asked.skip) : 0;
    if (known.some((place, index) => place < (known[index - 1] ?? earliest))) {
      return { problem: UNSTABLE };
    }

    // One known row could be a row that has moved.
    const isAnchored = known.length >= 2 && (isAtStart || start + asked.skip >= FAR_ENOUGH);
    const isAtLast = this.hidesRows && known.at(-1) === recent.length - 1;
    const hasOlder = isPointed ? asked.skip > recent.length : this.#hasOlder || startMoves;
    if (isPointed && hasOlder && known.length === 0) return { problem: LOST };
    const isFound = isPointed || isAnchored || isAtLast || (isAtStart && !hasOlder);
    // Rows before the first known one are older or were inserted, unless they tie with it. None is worth a request.
    const firstKnown = marks.findIndex(isKnown);
    const from = hasOlder ? firstKnown : Math.min(start, Math.max(0, firstKnown));
    const isNew = (mark: Mark): boolean =>
      mark !== null && !isKnown(mark) && !this.#displaced.has(mark);
    const fresh = marks.flatMap((mark, index) =>
      index >= from && isNew(mark) ? index - start : [],
    );
    if (!isFound || fresh.some((index) => index < 0)) {
      this.#hasSeenMore ||= isNew(marks.at(-1) ?? null);
      this.distance = Math.max(2 * overlap, FAR_ENOUGH, Math.floor((marks.length - start) / 2));
      return isAtStart ? { problem: startMoves ? START_MOVED : LOST } : "step back";
    }

    const gone = recent.splice(isPointed ? earliest : isAtStart ? 0 : (known[0] ?? 0));
    // A null row, then or now, could be any of the rows that look new.
    if (marks.includes(null) || gone.includes(null)) return { problem: LOST };
    for (const mark of gone) this.#displaced.add(mark);
    if (isAtStart) this.#hasOlder = false;
    // While that distance brings enough rows, the next page is likely to need it too.
    this.distance = overlap >= FAR_ENOUGH && 4 * fresh.length >= marks.length - start ? overlap : 0;
    return fresh;
  }
}
