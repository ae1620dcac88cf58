import { isList } from "@querent/ast";
import type { NextPage } from "@querent/styles";

import type { Problem } from "../errors";
import type { Aim } from "../plan/asked-page";
import { Boundary, type SavedBoundary } from "./boundary";
import { marksIn } from "./marks";
import type { ReceivedPage } from "./page";

/** What a saved cursor holds of it. */
export interface SavedCheck extends SavedBoundary {
  readonly longest: number;
}

/** The page that a list took last, and what its style made of it. */
export interface LastPage {
  readonly page: ReceivedPage;
  readonly next: NextPage;
}

/** Null rows have no marks, so the overlap goes back past them, as far as a page has room for. */
function checkFor({ areIds, rowsToMark }: Boundary, room: number): Pick<Aim, "check" | "overlap"> {
  return { check: areIds ? "ids" : "rows", overlap: Math.min(rowsToMark, room) };
}

/** What the first request after a saved cursor must ask for. */
export function checkAfter(saved: SavedCheck): Pick<Aim, "check" | "overlap" | "lastLength"> {
  return { ...checkFor(new Boundary(saved), Math.max(1, saved.longest - 1)), lastLength: 1 };
}

/** Holds one list's pages to its `Boundary`, from the first page on whose position may come to point at another row. */
export class PageCheck {
  boundary: Boundary | undefined;
  #hasIds: boolean | undefined;

  constructor(
    saved: SavedCheck | undefined,
    private readonly history: { readonly longest: number },
  ) {
    this.#hasIds = saved?.areIds;
    this.boundary = saved && new Boundary(saved);
  }

  /** What the next request must ask for beside its page. A probe is not checked. */
  aim(last: LastPage | undefined, isProbe: boolean): Partial<Aim> {
    const [boundary, hasIds, { longest }] = [this.boundary, this.#hasIds, this.history];
    if (!boundary || isProbe || (last && !last.next.isIndex && !boundary.distance)) {
      return { hasIds };
    }
    const { distance, reachesStart } = boundary;
    const lastLength = last?.page.length ?? 1;
    const check = checkFor(boundary, this.#roomAfter(last));
    return { hasIds, ...check, distance, reachesStart, lastLength, longest };
  }

  /** Whether this page must come again with its rows' ids, since its cursors have proved to be indices. */
  needsIds(page: ReceivedPage, mayGoOn: (next: NextPage) => boolean): boolean {
    if (this.boundary || this.#hasIds || !page.field.laterIds?.size) return false;
    const next = page.field.pagination.next(page);
    this.#hasIds = next.isIndex && mayGoOn(next);
    return !!this.#hasIds;
  }

  /**
   * The page with only its new rows, as far as `cut` takes them. `before` is the page before, if that was asked for.
   * "clamped": that page shows that the server does not give this size.
   */
  join(
    page: ReceivedPage,
    before: unknown,
    cut: (page: ReceivedPage) => ReceivedPage,
  ): ReceivedPage | Problem | "step back" | "clamped" {
    const { boundary } = this;
    const { field, asked } = page;
    if ((!boundary && !asked.ifClamped) || !page.lists.some(isList)) return cut(page);
    const [earlier, own] = [marksIn(field, before), marksIn(field, page.value)];
    const start = earlier.marks.length;
    if (asked.ifClamped && start !== asked.size) return "clamped";
    if (!boundary) return cut(page);

    const marks = [...earlier.marks, ...own.marks];
    const { rowKey, cursorName } = field.pagination;
    const isAtRow = cursorName !== undefined && asked.overlap === 0;
    const by = rowKey ? "key" : isAtRow ? "cursor" : "index";
    const joint = boundary.join({ marks, areIds: own.areIds, asked, start, by });
    if (joint !== "follows" && !Array.isArray(joint)) return joint;
    const joined = cut(joint === "follows" ? page : page.withRows(joint));
    boundary.remember(marks.slice(0, start + joined.used));
    return joined;
  }

  /** Starts to check after this page, if its position may move. `isSavedMidPage` if a cursor will skip rows of a page. */
  startAfter({ page, next }: LastPage, isSavedMidPage: boolean): void {
    const { field } = page;
    const mayMove = next.isIndex || field.pagination.rowKey || isSavedMidPage;
    // The next page will skip rows too, and those that were taken before a saved cursor have no marks.
    if (this.boundary || !field.isChecked || !mayMove || page.skip > page.length) return;
    const { marks, areIds } = marksIn(field, page.value);
    const [recent, hasOlder] = [marks.slice(0, page.used), page.position !== undefined];
    this.boundary = new Boundary({ recent, displaced: [], hasOlder, areIds });
  }

  save(last: LastPage | undefined, isMidPage: boolean): SavedCheck | undefined {
    const { boundary } = this;
    if (!boundary || !(last?.next.isIndex || isMidPage || boundary.hasChanged)) return undefined;
    return { ...boundary.save(), longest: this.#roomAfter(last) + 1 };
  }

  /** How many rows may overlap. A server that has sent just one row of several may send no more. */
  #roomAfter(last: LastPage | undefined): number {
    const size = last?.page.size ?? Infinity;
    return size === 1 ? 1 : Math.min(size, this.history.longest) - 1;
  }
}
