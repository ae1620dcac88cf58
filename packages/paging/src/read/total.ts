import type { PagedField } from "../plan/levels";
import type { ReceivedPage } from "./page";

/** How many rows the server says that a list has, at the path that the user or the style has named. */
export class Total {
  latest: number | undefined;

  constructor(
    private readonly field: PagedField,
    public lowest: number | undefined,
  ) {}

  /** Returns what is wrong with the page's count, if anything. */
  read(page: ReceivedPage): string | undefined {
    const { total: path = "", pagination } = this.field;
    const lacksFirstCount =
      page.position === undefined ? !page.asked.hasLate : this.lowest === undefined;
    if (lacksFirstCount && pagination.late?.paths.includes(path)) return undefined;
    const count = page.read(path);
    // A 64-bit count may come as text.
    const total = typeof count === "string" && /^\d+$/.test(count) ? Number(count) : count;
    if (typeof total !== "number") return `The server sent no number for ${path}.`;
    const uncounted = pagination.uncounted(page.countBefore - page.skip, page);
    this.latest = uncounted === undefined ? undefined : Math.max(0, total - uncounted);
    if (this.latest !== undefined) this.lowest = Math.min(this.lowest ?? Infinity, this.latest);
    return undefined;
  }

  /** Rows may come and go meanwhile, so a list is short only if it has fewer than every count. */
  shortfall(count: number, limit: number): string | undefined {
    if (count >= Math.min(this.latest ?? 0, this.lowest ?? 0, limit)) return undefined;
    const { total, pagination } = this.field;
    const text = `The list ended after ${count} rows, but ${total} promises ${this.latest}.`;
    return pagination.check ? `${text} ${pagination.check.advice}` : text;
  }
}
