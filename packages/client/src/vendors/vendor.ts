import type { FailedReply, UserClassification } from "../options";

/** Which of a server's limits a request went over, and by how much if the server says. */
export interface ExceededLimit {
  /**
   * Smaller pages and fewer merged queries both help with `"cost"` and `"time"`. Only smaller pages
   * help with `"page"`, only fewer queries with `"breadth"`, and neither with `"depth"`.
   * `"uses"` is how often one field may be resolved: each query counts, and each row.
   */
  readonly of: "cost" | "time" | "page" | "breadth" | "uses" | "depth";
  readonly max?: number | undefined;
  readonly actual?: number | undefined;
}

/** Messages, each under its kind of limit. The groups `max` and `actual` hold the numbers. */
export type Wordings = Partial<Record<ExceededLimit["of"], RegExp>>;

/** What a failed response means. A `"passing"` failure with `exceeded` may be transient, or due to size. */
export interface Classification extends UserClassification {
  readonly exceeded?: ExceededLimit | undefined;
  /** Whether the server is known to send this rejection before it executes anything. */
  readonly isBeforeExecution?: boolean;
  /** Whether a root field has failed with it, and is known not to have written. */
  readonly isAtRoot?: boolean;
  /**
   * Whom a wait concerns: all calls with the same token (the default, unless the error has a path), only this request,
   * or whichever requests the server's bucket cannot afford.
   */
  readonly scope?: "token" | "request" | "bucket" | undefined;
}

export interface FailedResponse extends FailedReply {
  /** The body, if it is no GraphQL response. */
  readonly text: string;
  readonly hasData: boolean;
  readonly attempt: number;
  /** An error's message may echo it. */
  readonly request: object;
}

/** Points that come back at a steady rate. */
export interface BucketReading {
  readonly available: number;
  readonly capacity: number;
  readonly perSecond: number;
  /** What had to be available for this request. */
  readonly cost: number;
  /** What the request used after the refund. Absent if it was rejected. */
  readonly actualCost: number | undefined;
}

/** What the failed responses of one vendor or server library mean. It gives `undefined` for those of others. */
export type Vendor = (response: FailedResponse) => Classification | undefined;
