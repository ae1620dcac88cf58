import { mayResend, type ResendReason } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import { resendReasonOf } from "../http/retry";
import { isInvalidRequest } from "../vendors/execution-stage";

/** No other entry would fare better after a response with one of these. */
const SHARED_STATUSES = [401, 402, 403, 404, 405, 429];

/** What the outcome of a request with mutations means, once the transport has made its retries. */
export interface Judgement {
  /** Unless this is false, each mutation must look at its own part of the reply. */
  readonly mayHaveRun: boolean;
  /** Whether the mutations may be sent again in smaller requests, which the server might accept. */
  readonly maySplit: boolean;
  /** Whether any other request would fail in the same way. */
  readonly isShared: boolean;
}

export function judge(outcome: Outcome, writes: number): Judgement {
  const { response, reply, classification: { cause, scope } = {} } = outcome;
  if (reply && !reply.errors) return { mayHaveRun: true, maySplit: false, isShared: false };
  const isShared =
    cause === "signed-out" ||
    (cause === "rate-limit" && scope !== "request") ||
    (cause !== "too-large" && (!reply || SHARED_STATUSES.includes(reply.status)));
  const isResendable = mayResend(writes, resendReasonFor(outcome), response);
  return {
    // graphql-ruby gives a validation error a path. So nothing has run, and yet nothing is sent again.
    mayHaveRun: !isResendable && !(!cause && isInvalidRequest(reply)),
    maySplit: isResendable && !isShared,
    isShared,
  };
}

/** The transport retries only rate limits and rejected tokens. A request that is split may have failed in other ways. */
function resendReasonFor(outcome: Outcome): ResendReason {
  const { response, reply, classification: { cause, isBeforeExecution } = {} } = outcome;
  if (cause === "rate-limit" || cause === "signed-out") return resendReasonOf(outcome);
  if (cause === "passing") return "failed";
  if (isBeforeExecution || (!cause && isInvalidRequest(reply))) return "rejected-before-execution";
  const status = response?.status ?? 0;
  const isRejection =
    (status >= 400 && status < 500) || (cause === "final" && !!reply && status < 500);
  return isRejection && cause !== "too-large" ? "rejected" : "failed";
}
