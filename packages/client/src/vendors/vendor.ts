import type { UserClassification, FailedReply } from "../options";

/** Which of a server's limits a request went over, and by how much if the server says. */
export interface ExceededLimit {
  /**
   * Smaller pages and fewer merged queries both cure `"cost"` and `"time"`. Only the first cures
   * `"page"`, only the second `"breadth"`, and neither `"depth"`.
   */
  readonly of: "cost" | "time" | "page" | "breadth" | "depth";
  readonly max?: number | undefined;
  readonly actual?: number | undefined;
}

/** What a failed reply means. A `"passing"` one with an `exceeded` may be chance, or may be size. */
export interface Classification extends UserClassification {
  readonly exceeded?: ExceededLimit | undefined;
}

export interface FailedResponse extends FailedReply {
  /** The body, if it is no GraphQL response. */
  readonly text: string;
  readonly hasData: boolean;
  readonly attempt: number;
}

/** Points that come back at a steady rate. */
export interface BucketReading {
  readonly available: number;
  readonly capacity: number;
  readonly perSecond: number;
  /** What had to be available for this request. */
  readonly cost: number;
}

/** What the replies of one vendor or server library mean. Each method passes over those of others. */
export interface Vendor {
  classify(reply: FailedResponse): Classification | undefined;
  /** If a reply's headers show that nothing is left: the time until the reset. */
  spentForMs?(headers: Headers): number | undefined;
  bucket?(extensions: FailedReply["extensions"]): BucketReading | undefined;
}
