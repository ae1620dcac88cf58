import { isList } from "@querent/ast";

import { mayResend, type ResendReason } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import { resendReasonOf } from "../http/retry";
import type { Reply } from "../reply";

/** No other entry would fare better after a reply with one of these. */
const SHARED_STATUSES = [401, 402, 403, 404, 405];

/**
 * What the outcome of a request with so many writes means, once the transport has made its retries. It changes nothing.
 * - read: mutations may have run, so each must look at its own part of the reply.
 * - split: nothing ran, and fewer mutations may be accepted.
 * - reject: nothing ran.
 * - reject-and-stop: nothing ran, and any other request would fail in the same way.
 */
export function judge(
  outcome: Outcome,
  writes: number,
): "read" | "split" | "reject" | "reject-and-stop" {
  const { response, reply, classification } = outcome;
  if (reply && !reply.errors) return "read";
  const cause = classification?.cause;
  if (!mayResend(writes, whyRefused(outcome), response)) {
    // graphql-ruby gives a validation error a path, which forbids sending any of it again.
    return isInvalid(reply) && !cause ? "reject" : "read";
  }
  if (cause === "too-large") return "split";
  const isShared =
    cause === "rate-limit" ||
    cause === "signed-out" ||
    !reply ||
    SHARED_STATUSES.includes(reply.status);
  return isShared ? "reject-and-stop" : "split";
}

function whyRefused(outcome: Outcome): ResendReason {
  const { response, reply, classification } = outcome;
  const { cause, isBeforeExecution } = classification ?? {};
  if (cause === "rate-limit" || cause === "signed-out") return resendReasonOf(outcome);
  if (cause === "passing") return "failed";
  if (isBeforeExecution || (!cause && isInvalid(reply))) return "rejected-before-execution";
  const status = response?.status ?? 0;
  const isRefusal =
    (status >= 400 && status < 500) || (cause === "final" && !!reply && status < 500);
  return isRefusal && cause !== "too-large" ? "rejected" : "failed";
}

/**
 * Parsing, validation and the coercion of variables come before execution. Their errors point into the
 * request's text, and come with no `data`. Any path that they have does not start at a root field.
 */
function isInvalid(reply: Reply | undefined): boolean {
  if (!reply?.errors || reply.data !== undefined || reply.status >= 500) return false;
  return reply.errors.every(
    ({ locations, path: [first = "mutation"] = [] }) =>
      isList(locations) &&
      locations.length > 0 &&
      /^(?:mutation|fragment)(?: |$)/.test(String(first)),
  );
}

/** Whether the request's text is invalid, so that no other values for its variables would help. */
export function isInvalidText({ reply, classification }: Outcome): boolean {
  return (
    !classification &&
    isInvalid(reply) &&
    !reply?.errors?.some(({ message }) => /variable|\$/i.test(message))
  );
}
