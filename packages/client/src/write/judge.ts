import { mayResend, type ResendReason } from "../http/at-most-once";
import { hasRun, type Outcome } from "../http/outcome";
import { resendReasonOf } from "../http/retry";
import { isInvalidRequest } from "../vendors/invalid-request";

/** No other entry would fare better after a response with one of these, unless it is one field's own. */
const SHARED_STATUSES = [401, 402, 403, 404, 405, 429];

export interface Judgement {
  /** Unless this is false, each mutation must look at its own part of the reply. */
  readonly mayHaveRun: boolean;
  /** Whether any other request would fail in the same way. */
  readonly isShared: boolean;
}

/** What the last outcome of a request with mutations means. `waits` if the client waits out rate limits. */
export function judge(outcome: Outcome, query: string, writes: number, waits: boolean): Judgement {
  const { response, reply, classification: { cause, scope } = {} } = outcome;
  if (reply && !reply.errors) return { mayHaveRun: true, isShared: false };
  const isOfField = hasRun(outcome);
  // After a limit that some field has met, the transport makes the next request wait.
  const isShared =
    cause === "signed-out" ||
    (cause === "rate-limit" && (!isOfField || (scope !== "request" && !waits))) ||
    (cause !== "too-large" && !isOfField && (!reply || SHARED_STATUSES.includes(reply.status)));
  const reason = resendReasonFor(outcome, query);
  return { mayHaveRun: !mayResend(writes, reason, response), isShared };
}

/** The transport retries only some failures. A request that is split may have failed in other ways. */
function resendReasonFor(outcome: Outcome, query: string): ResendReason {
  const { response, reply, classification: { cause, isBeforeExecution } = {} } = outcome;
  if (cause && cause !== "too-large" && cause !== "final") return resendReasonOf(outcome);
  if (!cause && isInvalidRequest(reply, query)) return "not-executed";
  if (isBeforeExecution) return "rejected-before-execution";
  // Yoga answers 406 when it cannot send the result in a form that the client accepts.
  const status = response?.status ?? 0;
  const isRejection =
    status !== 406 &&
    ((status >= 400 && status < 500) || (cause === "final" && !!reply && status < 500));
  return isRejection && cause !== "too-large" ? "rejected" : "failed";
}
