import { isList, isRecord, type Data } from "@querent/ast";
import { valueAt, type NextPage } from "@querent/styles";

import { PagingError, type Path } from "../errors";
import type { PagedField } from "../plan/levels";
import type { Checkpoint } from "../plan/query-writer";
import { Boundary } from "./boundary";
import { pathOf, stepsTo, type ListLocation, type Row } from "./location";
import { idsIn, ReceivedPage, type AskedPage } from "./page";
import { Repeats } from "./repeats";

/** The list of one paged field of one parent, and how far it has been fetched. Only its own methods change it. */
export class PagedList {
  readonly field: PagedField;
  isDone = false;
  /** How many rows the server says that there are, if the user named a `total`. */
  total: number | undefined;
  /** Whether an error for the next page would only mean that there is none. */
  mayHaveEnded = false;
  /** The pages that are not in the result yet. */
  readonly pages: ReceivedPage[] = [];
  /** Where a saved cursor goes on. That is the last page again, if rows may yet be added to it. */
  resumeAt: Checkpoint;
  /** Without a schema: the keys of other lists in its first page that are as long as the rows. */
  lookalikes: readonly string[] = [];
  /** Whether the server has shown that there are rows past the last page. */
  #hasMoreRows = false;
  #lastPage: Pick<ReceivedPage, "length" | "size"> = { length: 0, size: 0 };
  #firstTotal: number | undefined;
  #firstValue: Data | undefined;
  #repeats: Repeats | undefined;
  #boundary: Boundary | undefined;

  constructor(
    readonly location: ListLocation,
    public checkpoint: Checkpoint,
    /** Shared by the field's lists: the most rows that any of their pages has held. */
    readonly history: { longest: number },
    /** Whether it is handed out a page at a time, so that a row's index is its order of arrival. */
    readonly isStreamed: boolean,
  ) {
    this.field = location.field;
    this.resumeAt = checkpoint;
    if (isStreamed && this.steps.some((step) => typeof step !== "string")) {
      throw new PagingError(
        this.steps.filter((step) => typeof step === "string"),
        "pages() cannot page a connection inside a list. Use run(), or page the list instead.",
      );
    }
  }

  /** The way to it in the user's operation. */
  get steps(): (string | number | Row)[] {
    const { parent, key, indices } = this.location;
    return [...stepsTo(parent), key, ...indices];
  }

  get path(): Path {
    return pathOf(this.steps);
  }

  get lastLength(): number {
    return this.#lastPage.length;
  }

  /** Whether its last page was shorter than some other, though the server has not said that it is the end. */
  get isLikelyDone(): boolean {
    const { length, size = Infinity } = this.#lastPage;
    return !this.#hasMoreRows && length < Math.min(size, this.history.longest);
  }

  /** For when a probe has found another row. */
  noteMoreRows(): void {
    this.#hasMoreRows = true;
  }

  /** How far the next page should overlap the last. `undefined` if the rows have no ids to compare. */
  get overlap(): Boundary["overlap"] | undefined {
    return this.#boundary?.recent.isEmpty === false ? this.#boundary.overlap : undefined;
  }

  /** Reads the field's value in an answer, as the page that was asked for. */
  pageOf(value: unknown, asked: AskedPage, fresh?: readonly number[]): ReceivedPage {
    return new ReceivedPage(this.field, value, asked, this.location.limit, this.history, fresh);
  }

  /**
   * The same for a later page, whose boundary may have moved. `before` is the page before it, if that was asked for.
   * `undefined` if the page is of no use, and the list's next page now starts earlier.
   */
  alignedPageOf(value: unknown, asked: AskedPage, before: unknown): ReceivedPage | undefined {
    const { pagination } = this.field;
    const position = pagination.pageBack?.(asked.position, asked.size);
    const isAtStart = !position && !pagination.rowsBack?.(asked.position, 1).rows;
    const ids = idsIn(this.field, value);
    const page = this.pageOf(value, asked);
    const found =
      ids && this.overlap
        ? this.#boundary?.locate({ ...asked, ids, before: idsIn(this.field, before), isAtStart })
        : undefined;
    if (found === undefined) return page;
    if (Array.isArray(found)) return this.pageOf(value, asked, found);
    if (found !== "look back") throw new PagingError(this.path, found.problem);

    if (position) this.checkpoint = { position, skip: 0, count: asked.count };
    return undefined;
  }

  /** Adds the next page, and says what is wrong if the list cannot be trusted after it. */
  add(page: ReceivedPage): string | undefined {
    this.history.longest = Math.max(this.history.longest, page.length);
    this.pages.push(page);
    this.isDone = true;
    const count = page.countBefore + page.taken;
    if (!this.field.isAll) {
      this.checkpoint = { ...this.checkpoint, count };
      return undefined;
    }

    const next = this.field.pagination.next(page);
    this.checkpoint = checkpointAfter(page, next, count);
    this.resumeAt = next.resume ? checkpointAfter(page, next.resume, count) : this.checkpoint;
    this.#hasMoreRows = next.hasMore !== undefined;
    this.#lastPage = { length: page.length, size: page.size };
    this.mayHaveEnded = next.mayHaveEnded ?? false;
    const noTotal = this.#readTotal(page);
    // A total that the rows have passed is wrong, and after a change the count includes deleted rows.
    // A page that is skipped whole has not yet shown whether there was a change.
    const hasReachedTotal =
      count === this.total && !this.#boundary?.hasChanged && page.skip <= page.length;
    // A list that has reached its total needs no way to go on, whatever the server claims.
    if (hasReachedTotal && next.problem && (next.position === undefined || !page.goesOn)) {
      return undefined;
    }
    const problem =
      next.problem ?? noTotal ?? whatIsMissing(page, next) ?? this.#findSecondList(page);

    const isSelected = page.lists().some((list) => list !== undefined);
    const goesOn = next.position === undefined ? page.length > page.skip : page.goesOn;
    const hasMore = next.hasMore ?? (goesOn && !hasReachedTotal);
    this.isDone = !hasMore || count >= this.location.limit || !isSelected;
    if (!this.isDone) this.#rememberIds(page);
    return problem ?? this.#findRepeat(page, next) ?? (isSelected ? this.#shortfall() : undefined);
  }

  /** Cursors, tokens and keys point at rows, so only the other styles have a boundary that can move. */
  #rememberIds(page: ReceivedPage): void {
    if (this.field.pagination.cursorName !== undefined) return;
    // The next page will skip rows too, and those that were taken before a saved cursor have no ids to compare.
    if (!this.#boundary && page.skip > page.length) return;
    const ids = idsIn(this.field, page.value);
    const start = this.overlap && !page.fresh ? page.skip : 0;
    if (!ids) return void (this.#boundary = undefined);
    this.#boundary ??= new Boundary(page.countBefore > 0);
    this.#boundary.recent.remember(ids.slice(start, page.used));
  }

  /** Ends the list without another page, since something else has shown that there is none. */
  end(): string | undefined {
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

  #readTotal(page: ReceivedPage): string | undefined {
    const { total: path, pagination } = this.field;
    if (path === undefined) return undefined;
    const count = page.read(path);
    // A 64-bit count may come as text.
    const total = typeof count === "string" && /^\d+$/.test(count) ? Number(count) : count;
    if (typeof total !== "number") return `The server sent no number for ${path}.`;
    const uncounted = pagination.uncounted(page.countBefore - page.skip, page);
    this.total = uncounted === undefined ? undefined : Math.max(0, total - uncounted);
    this.#firstTotal ??= this.total;
    return undefined;
  }

  /** Rows may come and go meanwhile, so the list is short only if it has fewer than both the first and the last count. */
  #shortfall(): string | undefined {
    const expected = Math.min(this.total ?? 0, this.#firstTotal ?? 0, this.location.limit);
    const { count } = this.checkpoint;
    if (!this.isDone || count >= expected) return undefined;
    return `The list ended after ${count} rows, but ${this.field.total} promises ${this.total}.`;
  }

  /** Only a schema can tell rows from other lists, such as facets. Without one, another list that changes from page to page is an error. */
  #findSecondList({ value, length }: ReceivedPage): string | undefined {
    const { rows, injected, hasSchema } = this.field;
    if (hasSchema || !isRecord(value)) return undefined;
    if (this.#firstValue === undefined) {
      const known = [...rows.map(([key]) => key), ...injected.values()];
      this.#firstValue = { ...value };
      this.lookalikes = Object.keys(value).filter((key) => {
        const list = value[key];
        return !known.includes(key) && isList(list) && list.length === length;
      });
    }
    const changed = this.lookalikes.find(
      (key) => JSON.stringify(value[key]) !== JSON.stringify(this.#firstValue?.[key]),
    );
    return (
      changed && `${changed} comes in pages too, and would be short. Leave it out, or use a schema.`
    );
  }

  #findRepeat(page: ReceivedPage, next: NextPage): string | undefined {
    const start =
      page.position ?? valueAt(this.field.args, this.field.pagination.position[0] ?? "");
    // Most lists have one page.
    if (this.isDone && start === undefined) return undefined;
    return (this.#repeats ??= new Repeats(start)).check(page, next, this.isDone);
  }
}

/** If a page was not taken to its end, or gives no position after itself, the same page must be asked for again. */
function checkpointAfter(
  page: ReceivedPage,
  next: Pick<NextPage, "position" | "skip">,
  count: number,
): Checkpoint {
  const { used } = page;
  if (used < page.length || next.position === undefined) {
    return { position: page.position, skip: used, count };
  }
  return { position: next.position, skip: (next.skip ?? 0) + used - page.length, count };
}

/** A null in place of a page's rows is a valid result only if the list has no other page. */
function whatIsMissing(page: ReceivedPage, { hasMore }: NextPage): string | undefined {
  if (!hasMore && page.countBefore === 0) return undefined;
  const missing = page.field.rows[page.lists().indexOf(null)];
  return missing && `A page has no ${missing.at(-1) ?? "rows"}, so the list would be incomplete.`;
}
