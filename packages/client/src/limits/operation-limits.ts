// What has been learned, as data. Only learned-limits.ts changes it.

import type { Smaller } from "../options";
import type { LimitSearch } from "./limit-search";
import type { ListLengths } from "./list-lengths";

/** What the client has learned of one operation on its server. */
export interface OperationLimits {
  /** The size of any one page. */
  readonly pages: LimitSearch;
  /** Why its requests are smaller, once one has been rejected for its size. */
  hitLimit: Smaller | undefined;
  readonly kinds: Map<string, QueryKind>;
  /** By the name of the paged field. */
  readonly lengths: Map<string, ListLengths>;
}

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
