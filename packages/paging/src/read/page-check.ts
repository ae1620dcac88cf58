import { isList } from "@querent/ast";
import type { NextPage } from "@querent/styles";

import type { Aim, Checkpoint } from "../plan/asked-page";
import type { PagedField } from "../plan/levels";
import { Boundary, type Joint, type SavedBoundary } from "./boundary";
import { marksIn } from "./marks";
import type { ReceivedPage } from "./page";

/** Holds one list's pages to its `Boundary`, from the first page on whose position may come to point at another row. */
export class PageCheck {
  boundary: Boundary | undefined;
  /** The page that the list took last, and what its style made of it. */
  last: { readonly page: ReceivedPage; readonly next: NextPage } | undefined;
  #hasLate: boolean | undefined;

  constructor(
    private readonly field: PagedField,
    saved: SavedBoundary | undefined,
  ) {
    this.#hasLate = field.hasLateIds && saved?.areIds;
    this.boundary = saved && new Boundary(saved);
  }

  /** How many rows may overlap. A server that has sent just one row of several may send no more. */
  get room(): number {
    if (!this.last) return Math.max(1, this.field.longest - 1);
    const { size = Infinity } = this.last.page;
    return size === 1 ? 1 : Math.min(size, this.field.longest) - 1;
  }

  /** The page at a checkpoint, from as far before it as it takes to check that page. */
  aimAt(checkpoint: Checkpoint): Aim {
    const [{ boundary, last }, hasLate] = [this, this.#hasLate];
    const isAtRow = last && !last.next.isIndex && !boundary?.distance;
    if (!boundary || isAtRow) return { ...checkpoint, hasLate };
    const { areIds, distance, reachesStart, rowsToMark } = boundary;
    const { pagination, longest } = this.field;
    // Null rows have no marks, so the overlap goes back past them, as far as a page has room for.
    const rows = distance || (pagination.pageBefore ? 0 : Math.min(rowsToMark, this.room));
    const back = rows > 0 ? pagination.back?.(checkpoint.position, rows, longest) : undefined;
    const overlap = back?.skip ?? 0;
    return {
      position: reachesStart ? undefined : (back ?? checkpoint).position,
      skip: checkpoint.skip + overlap,
      count: checkpoint.count,
      overlap,
      check: areIds ? "ids" : "rows",
      isSteppingBack: distance > 0,
      hasLate: hasLate ?? areIds,
    };
  }

  /** Whether this page must come again with the field's `lateAliases`, since its cursor has shown that they are needed. */
  needsLateFields(page: ReceivedPage, wantsMore: boolean, isStreamed: boolean): boolean {
    const { lateAliases, hasLateIds, pagination } = this.field;
    if (this.#hasLate || lateAliases.size === 0) return false;
    const { hasMore, position, isIndex } = pagination.next(page);
    const goesOn = hasMore !== false && wantsMore;
    if (hasLateIds && isIndex && !this.boundary) this.#hasLate = goesOn || isStreamed;
    // A later page's count would include the rows that have been added since.
    if (page.position === undefined && pagination.late?.isShownBy(position)) this.#hasLate = goesOn;
    return !!this.#hasLate;
  }

  /**
   * The page with only its new rows, as far as `cut` takes them. `before` is the page before, if that was asked for.
   * "clamped": that page shows that the server does not give this size.
   */
  join(
    page: ReceivedPage,
    before: unknown,
    cut: (page: ReceivedPage) => ReceivedPage,
  ): ReceivedPage | "clamped" | Exclude<Joint, "follows" | number[]> {
    const { boundary, field } = this;
    const { asked } = page;
    if ((!boundary && !asked.ifClamped) || !page.lists.some(isList)) return cut(page);
    const [earlier, own] = [marksIn(field, before), marksIn(field, page.value)];
    const start = earlier.marks.length;
    if (asked.ifClamped && start !== asked.size) return "clamped";
    if (!boundary) return cut(page);

    const marks = [...earlier.marks, ...own.marks];
    const { rowKey, cursorName, startMoves } = field.pagination;
    const by = rowKey ? "key" : cursorName && !asked.overlap ? "cursor" : "index";
    const wasEmpty = this.last?.page.length === 0;
    const { areIds } = own;
    const joint = boundary.join({ marks, areIds, asked, wasEmpty, start, startMoves, by });
    if (joint !== "follows" && !Array.isArray(joint)) return joint;
    const joined = cut(joint === "follows" ? page : page.withRows(joint));
    boundary.remember(marks.slice(0, start + joined.used));
    return joined;
  }

  /** Starts to check after this page, for a list whose next position may move. */
  startAfter(page: ReceivedPage): void {
    // The next page will skip rows too, and those that were taken before a saved cursor have no marks.
    if (this.boundary || !this.field.isChecked || page.skip > page.length) return;
    const { marks, areIds } = marksIn(this.field, page.value);
    const [recent, hasOlder] = [marks.slice(0, page.used), page.position !== undefined];
    this.boundary = new Boundary({ recent, displaced: [], hasOlder, areIds });
  }

  /** What a cursor must hold, if the page after it needs a check. */
  save({ skip }: Checkpoint): SavedBoundary | undefined {
    const mayMove = this.last?.next.isIndex || skip > 0 || this.boundary?.hasChanged;
    return mayMove ? this.boundary?.save() : undefined;
  }
}
