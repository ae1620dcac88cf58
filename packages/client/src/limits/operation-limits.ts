import { obtain } from "@querent/ast";
import type { PagedField } from "@querent/paging";

import type { Smaller } from "../options";
import { LimitSearch } from "./limit-search";
import { ListLengths } from "./list-lengths";

/** Every request of an export gains from a larger page, so that limit is worth finding more exactly. */
const PAGE_PRECISION = 1.25;

/** An operation's first query, or the follow-ups of one of its lists. Such queries are alike enough to share a limit. */
export interface QueryKind {
  /** The names of its paged fields. */
  readonly name: string;
  readonly operation: OperationLimits;
  /** The `maxRows` of one query. A server's cost follows that figure only roughly. */
  readonly rows: LimitSearch;
  /** The number of queries in one request. Every cost adds up over them. */
  readonly queries: LimitSearch;
}

/** What the client has learned of one operation on its server. */
export class OperationLimits {
  /** The size of any one page. */
  readonly pages = new LimitSearch(PAGE_PRECISION);
  /** Why its requests are smaller, once one has been rejected for its size. */
  hitLimit: Smaller | undefined;
  /** By the name of the paged field. */
  readonly lengths = new Map<string, ListLengths>();
  readonly #kinds = new Map<string, QueryKind>();

  get hasLimit(): boolean {
    return [...this.#kinds.values()].some(({ rows, queries }) => rows.hasLimit || queries.hasLimit);
  }

  kindOf(lists: readonly PagedField[]): QueryKind {
    const name = nameOf(lists);
    return obtain(this.#kinds, name, () => {
      return { name, operation: this, rows: new LimitSearch(), queries: new LimitSearch() };
    });
  }

  listEnded({ name }: PagedField, length: number): void {
    obtain(this.lengths, name, () => new ListLengths()).add(length);
  }
}

const nameOf = (lists: readonly PagedField[]): string =>
  lists.map(({ name, below }) => `${name}(${nameOf(below)})`).join();
