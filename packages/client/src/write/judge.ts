import { mayResend, type ResendReason } from "../http/at-most-once";
import { hasRun, type Outcome } from "../http/outcome";
import { resendReasonOf } from "../http/retry";
import { isInvalidRequest } from "../vendors/invalid-request";

/** No other entry would fare better after a response with one of these, unless it is one field's own. */
const SHARED_STATUSES = [401, 402, 403, 404, 405, 429];

/** Whether a request with this last outcome may have written. If so, each mutation must look at its own part of the reply. */
export function mayHaveWritten(outcome: Outcome, query: string, writes: number): boolean {
  return !mayResend(writes, resendReasonFor(outcome, query), outcome.response);
}

/** Whether any other request would fail in the same way. `waits` if the client waits out rate limits. */
export function isShared(outcome: Outcome, waits: boolean): boolean {
  const { reply, classification: { cause, scope } = {} } = outcome;
  const isOfField = hasRun(outcome);
  // After a limit that some field has met, the transport makes the next request wait.
  return (
    cause === "signed-out" ||
    (cause === "rate-limit" && (!isOfField || (scope !== "request" && !waits))) ||
    (cause !== "too-large" && !isOfField && (!reply || SHARED_STATUSES.includes(reply.status)))
  );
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
