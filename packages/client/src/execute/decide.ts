import { hasRun, type Outcome } from "../http/outcome";
import { canShrink, canShrinkBelow, isMerged, type MergedRequest } from "../limits/merged-request";
import type { Finding } from "./diagnose";
import { isBisected, type PendingQuery } from "./queue";
import { isUnattributed } from "./split-reply";

/**
 * What to do about the outcome of a request, once the transport has made its retries. It changes nothing.
 * - deliver: give each query its own part of the answer.
 * - shrink: learn a limit, and send the queries again in smaller requests.
 * - bisect: send the queries again in two halves, to find the query at fault.
 * - diagnose: find out whether size was the cause, and decide again.
 * - fail: give the failure to the request's queries. fail-all: to the waiting queries too.
 */
export function decide(
  request: MergedRequest<PendingQuery>,
  outcome: Outcome,
  mayRetry: boolean,
  /** What a diagnosis has found, if one was made. */
  finding?: Finding,
): "deliver" | "shrink" | "bisect" | "diagnose" | "fail" | "fail-all" {
  const { reply, classification } = outcome;
  if (reply && !reply.errors) return "deliver";

  const cause = classification?.cause;
  if ((cause === "rate-limit" || cause === "signed-out") && !hasRun(outcome)) return "fail-all";

  // Without retries, a timeout is final.
  const exceeded = cause === "too-large" || mayRetry ? classification?.exceeded : undefined;
  if (exceeded && canShrinkBelow(request, exceeded)) return "shrink";

  const isBeingSplit = isMerged(request) && isBisected(request.entries[0].query);
  if (!classification && canShrink(request) && !finding && !isBeingSplit) return "diagnose";
  if (finding === "cost" || finding === "page") return "shrink";

  const isGeneral = isUnattributed(request.entries.length, reply);
  const mayBeOneQuerysFault = cause === "too-large" || (isGeneral && (!cause || cause === "final"));
  if (mayBeOneQuerysFault && isMerged(request)) return "bisect";
  return isGeneral || exceeded ? "fail" : "deliver";
}
