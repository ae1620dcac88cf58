import { isRecord } from "@querent/ast";
import { valueAt, type NextPage } from "@querent/styles";

import { PagingError, type Path, type Problem } from "../errors";
import { START, type Aim, type AskedPage, type Checkpoint } from "../plan/asked-page";
import type { PagedField } from "../plan/levels";
import { pathOf, stepsTo, type ListLocation, type Row } from "./location";
import { findSecondList, lookalikesIn, type Lookalikes } from "./lookalikes";
import { ReceivedPage } from "./page";
import { checkAfter, PageCheck, type LastPage, type SavedCheck } from "./page-check";
import { Repeats } from "./repeats";
import { Total } from "./total";

const STALE_CURSOR =
  " The cursor's rows have changed, gone or moved far, so start again without it.";

/** All that a saved cursor holds. */
export interface Progress extends Checkpoint {
  /** The lowest `total` that the server has given. */
  readonly total?: number | undefined;
  readonly boundary?: SavedCheck | undefined;
}

/** How the outermost list is handed out a page at a time. A row's index is then its order of arrival. */
export interface Streaming {
  readonly start: Progress;
  /** For `page`: the count at which the list stops, and the count that also shows whether it goes on. */
  readonly end?: number | undefined;
  readonly enough?: number | undefined;
  /** Whether the list stops before the one row of this page. */
  readonly stopsAt?: ((list: PagedList, page: ReceivedPage) => boolean) | undefined;
}

/** What a streamed list wants first. */
export function aimOf({ start, enough }: Streaming): Aim {
  const { position, skip, count, boundary } = start;
  return { position, skip, count, enough, ...(boundary && checkAfter(boundary)) };
}

/** The list of one paged field of one parent, and how far it has been fetched. Only its own methods change it. */
export class PagedList {
  readonly field: PagedField;
  checkpoint: Checkpoint;
  isDone = false;
  /** Whether it has stopped before a row that it would have taken. */
  wasCut = false;
  /** The pages that are not in the result yet. */
  readonly pages: ReceivedPage[] = [];
  lookalikes: Lookalikes | undefined;
  readonly #total: Total | undefined;
  readonly #check: PageCheck;
  #last: LastPage | undefined;
  #limit: number;
  #hasProbed = false;
  #repeats: Repeats | undefined;

  constructor(
    readonly location: ListLocation,
    /** Shared by the field's lists: the most rows that any of their pages has held. */
    private readonly history: { longest: number },
    private readonly streaming: Streaming | undefined,
  ) {
    const start: Progress = streaming?.start ?? START;
    this.#limit = location.limit;
    this.field = location.field;
    this.#total =
      this.field.total === undefined ? undefined : new Total(this.field.total, start.total);
    this.checkpoint = { position: start.position, skip: start.skip, count: start.count };
    history.longest ||= start.boundary?.longest ?? 0;
    this.#check = new PageCheck(start.boundary, history);
    if (streaming && this.steps.some((step) => typeof step !== "string")) {
      throw new PagingError(
        this.steps.filter((step) => typeof step === "string"),
        "unpageable",
        "pages() and page() cannot page a connection inside a list. Use run(), or page the list instead.",
      );
    }
  }

  get isStreamed(): boolean {
    return !!this.streaming;
  }

  /** Whether the server has said that more rows follow its last page. */
  get hasMore(): boolean {
    return this.#last?.next.hasMore === true;
  }

  get total(): number | undefined {
    return this.#total?.latest;
  }

  /** The way to it in the user's operation. */
  get steps(): (string | number | Row)[] {
    const { parent, key, indices } = this.location;
    return [...stepsTo(parent), key, ...indices];
  }

  get path(): Path {
    return pathOf(this.steps);
  }

  /** Whether an error for the next page would only mean that there is none. */
  get mayHaveEnded(): boolean {
    return !!this.#last?.next.mayHaveEnded && !this.#check.boundary?.distance;
  }

  /** Whether its last page was shorter than some other, so that it is enough to ask whether any row follows. */
  get needsProbe(): boolean {
    if (!this.#last || this.#hasProbed || this.field.pagination.cursorName !== undefined) {
      return false;
    }
    const { page, next } = this.#last;
    return (
      next.hasMore === undefined && page.length < Math.min(page.size ?? Infinity, page.longest)
    );
  }

  noteProbe(): void {
    this.#hasProbed = true;
  }

  get aim(): Aim {
    const { checkpoint, needsProbe } = this;
    const probeSize = needsProbe ? this.#last?.page.size : undefined;
    const enough = this.streaming?.enough;
    return { ...checkpoint, ...this.#check.aim(this.#last, needsProbe), probeSize, enough };
  }

  /** Where a saved cursor goes on. That is the last page again, if rows may yet be added to it. */
  get progress(): Progress {
    const { page, next } = this.#last ?? {};
    const checkpoint = page && next?.resume ? checkpointAfter(page, next.resume) : this.checkpoint;
    const boundary = this.#check.save(this.#last, checkpoint.skip > 0);
    return { ...checkpoint, total: this.#total?.lowest, boundary };
  }

  /** Reads the field's value in an answer, as the page that was asked for. */
  pageOf(value: unknown, asked: AskedPage): ReceivedPage {
    return new ReceivedPage(this.field, value, asked, this.#limit, this.history);
  }

  /**
   * The same, checked against the rows before it. `before` is the page before, if that was asked for.
   * `undefined` if the page is of no use, and the list now wants another.
   */
  joinedPageOf(value: unknown, asked: AskedPage, before: unknown): ReceivedPage | undefined {
    const page = this.pageOf(value, asked);
    const mayGoOn = ({ hasMore }: NextPage): boolean =>
      this.isStreamed || (hasMore !== false && asked.count + page.taken < this.#limit);
    if (this.#check.needsIds(page, mayGoOn)) return undefined;

    const joined = this.#check.join(page, before, (whole) => this.#cut(whole));
    if (joined instanceof ReceivedPage) return joined;
    if (joined === "clamped") this.checkpoint = { ...this.checkpoint, position: asked.ifClamped };
    if (typeof joined === "string") return undefined;
    if (this.#last) throw new PagingError(this.path, joined.code, joined.text);
    throw new PagingError(this.path, "bad-cursor", joined.text, STALE_CURSOR);
  }

  /** Adds the next page, and says what is wrong if the list cannot be trusted after it. */
  add(page: ReceivedPage): Problem | undefined {
    // It has only shown that the list goes on, and its size need not become the cursor's.
    if (this.wasCut && page.taken === 0 && this.#last) return this.end();
    this.history.longest = Math.max(this.history.longest, page.length);
    this.pages.push(page);
    const next = this.field.isAll
      ? this.field.pagination.next(page)
      : { hasMore: false, position: undefined };
    this.#last = { page, next };
    this.#hasProbed = false;
    this.checkpoint = checkpointAfter(page, next);
    const noTotal = this.#total?.read(page);
    const { count } = this.checkpoint;
    // A total that the rows have passed is wrong. After a change, the count includes deleted rows.
    const hasReachedTotal = count === this.total && !this.#check.boundary?.hasChanged;
    // A list that has reached its total needs no way to go on, whatever the server claims.
    const isComplete =
      hasReachedTotal && !!next.problem && (next.position === undefined || !page.goesOn);
    const isSelected = page.lists.some((list) => list !== undefined);
    const goesOn =
      next.position === undefined
        ? page.length > page.skip
        : page.goesOn || !!this.#check.boundary?.hidesRows;
    const mayHaveChanged = !!this.streaming?.start.count; // before its cursor was saved
    const hasMore = next.hasMore ?? (goesOn && (!hasReachedTotal || mayHaveChanged));
    this.isDone = isComplete || !hasMore || count >= this.#limit || !isSelected;
    if (isComplete || !this.field.isAll) return undefined;

    if (!this.isDone || this.isStreamed) {
      this.#check.startAfter(this.#last, this.isStreamed && this.checkpoint.skip > 0);
    }
    const text = next.problem ?? noTotal ?? this.#findSecondList(page);
    if (text) return { code: "unpageable", text };
    return (
      whatIsMissing(page, next) ??
      this.#findRepeat(page, next) ??
      (isSelected ? this.#shortfall() : undefined)
    );
  }

  /** Ends the list without another page, since something else has shown that there is none. */
  end(): Problem | undefined {
    this.isDone = true;
    return this.#shortfall();
  }

  /** The row at an index of one of a page's lists, or `undefined` if that row is not taken. */
  rowAt(page: ReceivedPage, rows: readonly unknown[], index: number): Row | undefined {
    const place = page.placeOf(rows, index);
    return place < 0 ? undefined : { list: this, page, place };
  }

  indexOf({ page, place }: Row): number {
    const isPrepended = this.field.pagination.isBackward && !this.isStreamed;
    return (
      place +
      (isPrepended ? this.checkpoint.count - page.countBefore - page.taken : page.countBefore)
    );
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

  #shortfall(): Problem | undefined {
    const { count } = this.checkpoint;
    const advice = this.field.pagination.check?.advice;
    return this.isDone ? this.#total?.shortfall(count, this.#limit, advice) : undefined;
  }

  #findSecondList(page: ReceivedPage): string | undefined {
    if (this.field.hasSchema || !isRecord(page.value)) return undefined;
    if (this.lookalikes) return findSecondList(this.lookalikes, page);
    if (!this.isDone) this.lookalikes = lookalikesIn(page);
    return undefined;
  }

  #findRepeat(page: ReceivedPage, next: NextPage): Problem | undefined {
    const start =
      page.position ?? valueAt(this.field.args, this.field.pagination.position[0] ?? "");
    // Most lists have one page.
    if (this.isDone && start === undefined) return undefined;
    const isJoined =
      !!this.#check.boundary?.areIds && !!(next.isIndex ?? this.field.pagination.rowKey);
    return (this.#repeats ??= new Repeats(start)).check(page, next, this.isDone, isJoined);
  }
}

/** If the style has no position for the place where a page was left, the same page must be asked for again. */
function checkpointAfter(
  page: ReceivedPage,
  next: Pick<NextPage, "position" | "skip">,
): Checkpoint {
  const { used, length, field } = page;
  const count = page.countBefore + page.taken;
  const { position, skip = 0 } =
    (used < length ? field.pagination.after?.(page, used) : next) ?? {};
  if (position === undefined) return { position: page.position, skip: used, count };
  return { position, skip: skip + Math.max(0, used - length), count };
}

/** A null in place of a page's rows is a valid result only if the list has no other page. */
function whatIsMissing(page: ReceivedPage, { hasMore }: NextPage): Problem | undefined {
  const missing = page.field.rows[page.lists.indexOf(null)];
  if (!missing || (!hasMore && page.countBefore === 0)) return undefined;
  return {
    code: "short",
    text: `A page has no ${missing.at(-1) ?? "rows"}, so the list would be incomplete.`,
  };
}
