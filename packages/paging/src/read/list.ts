import { isRecord } from "@querent/ast";
import { valueAt, type NextPage, type Resumption } from "@querent/styles";

import { PagingError, type Path } from "../errors";
import { START, type Aim, type AskedPage, type Checkpoint } from "../plan/asked-page";
import type { PagedField } from "../plan/levels";
import type { SavedBoundary } from "./boundary";
import { pathOf, stepsTo, type ListLocation, type PathStep, type Row } from "./location";
import { findSecondList, lookalikesIn, type Lookalikes } from "./lookalikes";
import { ReceivedPage } from "./page";
import { PageCheck } from "./page-check";
import { Repeats } from "./repeats";
import { Total } from "./total";

const INSIDE_A_LIST =
  "pages() and page() cannot page a connection inside a list. Use run(), or page the list instead.";
const STALE_CURSOR =
  " The cursor's rows have changed, gone or moved far, so start again without it.";
const TWO_PAGES = " Or select its parent's id, since some servers cannot send two pages at once.";

/** All that a saved cursor holds. */
export interface Progress extends Checkpoint {
  /** The lowest `total` that the server has given. */
  readonly total?: number | undefined;
  readonly boundary?: SavedBoundary | undefined;
  /** How long a page can be, as far as the server has shown. */
  readonly longest?: number | undefined;
}

/** How the outermost list is handed out a page at a time. A row's index is then its order of arrival. */
export interface Streaming {
  readonly fields: readonly PagedField[];
  readonly start: Progress;
  /** For `page`: the count at which the list stops, and the count that also shows whether it goes on. */
  readonly end?: number | undefined;
  readonly enough?: number | undefined;
  /** Whether the list stops before the one row of this page. */
  readonly stopsAt?: ((list: PagedList, page: ReceivedPage) => boolean) | undefined;
}

/** What a streamed list wants first. */
export function aimOf(field: PagedField, start: Progress, enough?: number): Aim {
  return { ...new PageCheck(field, start.boundary).aimAt(start), enough };
}

/** The list of one paged field of one parent, and how far it has been fetched. Only its own methods change it. */
export class PagedList {
  readonly field: PagedField;
  readonly isStreamed: boolean;
  checkpoint: Checkpoint;
  isDone = false;
  /** Whether it has stopped before a row that it would have taken. */
  wasCut = false;
  /** The pages that are not in the result yet. */
  readonly pages: ReceivedPage[] = [];
  lookalikes: Lookalikes | undefined;
  readonly #total: Total | undefined;
  readonly #check: PageCheck;
  #limit: number;
  #wasAsked = false;
  #repeats: Repeats | undefined;

  constructor(
    readonly location: ListLocation,
    private readonly streaming: Streaming | undefined,
  ) {
    const { position, skip, count, total, boundary }: Progress = streaming?.start ?? START;
    const { field, limit } = location;
    this.field = field;
    this.isStreamed = !!streaming;
    this.checkpoint = { position, skip, count };
    this.#limit = limit;
    this.#total = field.total === undefined ? undefined : new Total(field, total);
    this.#check = new PageCheck(field, boundary);
    if (streaming && this.steps.some((step) => typeof step !== "string")) {
      const keys = this.steps.filter((step) => typeof step === "string");
      throw new PagingError(keys, "unpageable", INSIDE_A_LIST);
    }
  }

  /** Whether the server has said that more rows follow its last page. */
  get hasMore(): boolean {
    return this.#check.last?.next.hasMore === true;
  }

  get total(): number | undefined {
    return this.#total?.latest;
  }

  /** The way to it in the user's operation. */
  get steps(): PathStep[] {
    const { parent, key, indices } = this.location;
    return [...stepsTo(parent), key, ...indices];
  }

  get path(): Path {
    return pathOf(this.steps);
  }

  /** Whether an error for the next page would only mean that there is none. */
  get mayHaveEnded(): boolean {
    return !!this.#check.last?.next.mayHaveEnded && !this.#check.boundary?.distance;
  }

  /** If its last page was shorter than some other, the first query after it only asks whether any row follows. This gives that page. */
  get toProbe(): ReceivedPage | undefined {
    const { page, next } = this.#check.last ?? {};
    if (!page || this.#wasAsked || this.field.pagination.cursorName) return undefined;
    const isShort = page.length < Math.min(page.size ?? Infinity, page.longest);
    return isShort && next?.hasMore === undefined ? page : undefined;
  }

  noteAsked(): void {
    this.#wasAsked = true;
  }

  /** A probe is not checked. */
  get aim(): Aim {
    const aim = this.toProbe ? this.checkpoint : this.#check.aimAt(this.checkpoint);
    return { ...aim, enough: this.streaming?.enough };
  }

  /** Where a saved cursor goes on. That is the last page again, if rows may yet be added to it. */
  get progress(): Progress {
    const { page, next } = this.#check.last ?? {};
    const checkpoint = page && next?.resume ? checkpointAfter(page, next.resume) : this.checkpoint;
    const [boundary, longest] = [this.#check.save(checkpoint), this.#check.room + 1];
    return { ...checkpoint, total: this.#total?.lowest, boundary, longest };
  }

  /** Reads the field's value in an answer, as the page that was asked for. */
  pageOf(value: unknown, asked: AskedPage): ReceivedPage {
    return new ReceivedPage(this.field, value, asked, this.#limit);
  }

  /**
   * The same, checked against the rows before it. `before` is the page before, if that was asked for.
   * `undefined` if the page is of no use, and the list now wants another.
   */
  joinedPageOf(value: unknown, asked: AskedPage, before: unknown): ReceivedPage | undefined {
    const page = this.pageOf(value, asked);
    const wantsMore = asked.count + page.taken < this.#limit;
    if (this.#check.needsLateFields(page, wantsMore, this.isStreamed)) return undefined;

    const joined = this.#check.join(page, before, (whole) => this.#cut(whole));
    if (joined instanceof ReceivedPage) return joined;
    if (joined === "clamped") this.checkpoint = { ...this.checkpoint, position: asked.ifClamped };
    if (typeof joined === "string") return undefined;
    const { problem } = joined;
    if (!this.#check.last) throw new PagingError(this.path, "bad-cursor", problem, STALE_CURSOR);
    const { row, level } = this.location.parent;
    const advice = row && level.ids.length === 0 ? TWO_PAGES : "";
    throw new PagingError(this.path, "list-changed", problem + advice);
  }

  /** Adds the next page, and says what is wrong if the list cannot be trusted after it. */
  add(page: ReceivedPage): PagingError | undefined {
    const isInPlace = !!this.#check.last && !this.#check.boundary?.hasChanged;
    // It has only shown that the list goes on, and its size need not become the cursor's.
    if (this.wasCut && page.taken === 0 && isInPlace) return this.end();
    const { field } = this;
    field.longest = Math.max(field.longest, page.length);
    const next = field.isAll
      ? field.pagination.next(page)
      : { hasMore: false, position: undefined };
    this.pages.push(page);
    this.#check.last = { page, next };
    this.#wasAsked = false;
    this.checkpoint = checkpointAfter(page, next);
    const noTotal = this.#total?.read(page);
    const { count, skip } = this.checkpoint;
    // A total that the rows have passed is wrong. After a change, the count includes deleted rows.
    const hasReachedTotal = count === this.total && !this.#check.boundary?.hasChanged;
    // A list that has reached its total needs no way to go on, whatever the server claims.
    const isComplete =
      hasReachedTotal && !!next.problem && (next.position === undefined || !page.goesOn);
    const isSelected = page.lists.some((list) => list !== undefined);
    const hasMore = next.hasMore ?? this.#mayGoOn(page, next, hasReachedTotal);
    this.isDone = isComplete || !hasMore || count >= this.#limit || !isSelected;
    if (isComplete || !field.isAll) return undefined;

    // A streamed list's cursor may be saved, and may then have to skip rows of a page.
    const mayMove = next.isIndex || field.pagination.rowKey || (this.isStreamed && skip > 0);
    if (mayMove && (!this.isDone || this.isStreamed)) this.#check.startAfter(page);
    // The count cannot vouch for a list that may be left before its end.
    const mayBeLeft = !this.isDone && (this.isStreamed || this.#limit < Infinity);
    const problem = next.problem ?? noTotal ?? (mayBeLeft ? next.gaps : undefined);
    const text = problem ?? this.#findSecondList(page) ?? this.#findRepeat(page, next);
    if (text) return new PagingError(this.path, "unpageable", text);
    const missing = whatIsMissing(page, next);
    if (missing) return new PagingError(this.path, "short", missing);
    return this.isDone && isSelected ? this.end() : undefined;
  }

  /** Where the server does not say, only a page with nothing new is the end, or a total that the rows have reached. */
  #mayGoOn(page: ReceivedPage, next: NextPage, hasReachedTotal: boolean): boolean {
    const isResumed = !!this.streaming?.start.count; // and so may have changed unseen
    if (hasReachedTotal && !isResumed) return false;
    if (next.position === undefined) return page.length > page.skip;
    return page.goesOn || !!this.#check.boundary?.hidesRows;
  }

  /** Ends the list, and says what is wrong if it has too few rows. */
  end(): PagingError | undefined {
    this.isDone = true;
    const problem = this.#total?.shortfall(this.checkpoint.count, this.#limit);
    return problem ? new PagingError(this.path, "short", problem) : undefined;
  }

  /** The row at an index of one of a page's lists, or `undefined` if that row is not taken. */
  rowAt(page: ReceivedPage, rows: readonly unknown[], index: number): Row | undefined {
    const place = page.placeOf(rows, index);
    return place < 0 ? undefined : { list: this, page, place };
  }

  indexOf({ page, place }: Row): number {
    const isPrepended = this.field.pagination.isBackward && !this.isStreamed;
    const { countBefore, taken } = page;
    return place + (isPrepended ? this.checkpoint.count - countBefore - taken : countBefore);
  }

  /** Whether the indices of its rows can still change. */
  get isShifting(): boolean {
    return !this.isDone && !this.isStreamed && !!this.field.pagination.isBackward;
  }

  takePages(): ReceivedPage[] {
    return this.pages.splice(0);
  }

  /** The page up to the first row at which a streamed list stops. */
  #cut(page: ReceivedPage): ReceivedPage {
    const { end = Infinity, stopsAt } = this.streaming ?? {};
    let rows = stopsAt ? 0 : Math.min(page.taken, end - page.countBefore);
    while (stopsAt && rows < page.taken && !stopsAt(this, page.only(rows))) rows++;
    if (rows === page.taken) return page;
    this.wasCut = true;
    this.#limit = page.countBefore + rows;
    return page.cutTo(rows);
  }

  #findSecondList(page: ReceivedPage): string | undefined {
    if (this.field.hasSchema || !isRecord(page.value)) return undefined;
    if (this.lookalikes) return findSecondList(this.lookalikes, page);
    if (!this.isDone) this.lookalikes = lookalikesIn(page);
    return undefined;
  }

  #findRepeat(page: ReceivedPage, next: NextPage): string | undefined {
    const { args, pagination } = this.field;
    const start = page.position ?? valueAt(args, pagination.position);
    // Most lists have one page.
    if (this.isDone && start === undefined) return undefined;
    // Ids have shown already that the page follows on.
    if (this.#check.boundary?.areIds && (next.isIndex || pagination.rowKey)) return undefined;
    return (this.#repeats ??= new Repeats(start)).check(page, next, this.isDone);
  }
}

/** If the style has no position for the place where a page was left, the same page must be asked for again. */
function checkpointAfter(page: ReceivedPage, next: Resumption): Checkpoint {
  const { used, length, field } = page;
  const count = page.countBefore + page.taken;
  const { position, skip = 0 } =
    (used < length ? field.pagination.after?.(page, used) : next) ?? {};
  if (position === undefined) return { position: page.position, skip: used, count };
  return { position, skip: skip + Math.max(0, used - length), count };
}

/** A null in place of a page's rows is a valid result only if the list has no other page. */
function whatIsMissing(page: ReceivedPage, { hasMore }: NextPage): string | undefined {
  const missing = page.field.rows[page.lists.indexOf(null)];
  if (!missing || (!hasMore && page.countBefore === 0)) return undefined;
  return `A page has no ${missing.at(-1) ?? "rows"}, so the list would be incomplete.`;
}
