import type { Settings, Smaller } from "../options";
import type { Options } from "../types";
import { mayResend, type ResendReason } from "./at-most-once";
import { isServerError, type Outcome } from "./outcome";

/** How to send one request. */
export interface SendOptions extends Pick<Options, "signal" | "headers" | "idempotent"> {
  /** How many root fields write. A query has none. */
  readonly writes: number;
  /** Whether the caller can answer a timeout with a smaller request, which beats the same one again. */
  readonly canShrink?: boolean;
  /** Whether the caller only wants to know if the request fails. */
  readonly isOneTry?: boolean;
  /** A text that will not be sent again is not worth persisting. */
  readonly isOneOff?: boolean | undefined;
  readonly smaller?: Smaller | undefined;
  /** Told when each attempt at a mutation leaves, and again with its outcome. If `send` throws, this shows how far the request got. */
  readonly onAttempt?: ((outcome: Outcome | undefined) => void) | undefined;
  /** Told when a mutation that may have run is about to be sent again, since it is `idempotent`. */
  readonly onRepeat?: (() => void) | undefined;
}

/** From 100 to 200 ms, and doubling. The jitter keeps many clients from coming back together. */
function transientBackoffMs(attempt: number): number {
  return Math.round(Math.min(200 * 2 ** (attempt - 1), 10_000) * (0.5 + Math.random() / 2));
}

/** At least 0.25, 1.5, 9 and 54 s, so that the default five attempts outlast a window of one minute. */
function rateLimitBackoffMs(attempt: number): number {
  return Math.floor(Math.min(250 * 6 ** (attempt - 1), 60_000) * (1 + Math.random() / 5));
}

/** How long to wait after an outcome, or `undefined` if waiting would not help. */
export function waitAfter(
  outcome: Outcome,
  attempt: number,
  retry: Settings["retry"],
): number | undefined {
  const { cause, waitMs } = outcome.classification ?? {};
  const mayPass = cause === "rate-limit" || cause === "passing" || isServerError(outcome);
  if (!retry || !mayPass) return undefined;
  const backoffMs = cause === "rate-limit" ? rateLimitBackoffMs : transientBackoffMs;
  return waitMs || Math.min(backoffMs(attempt), retry.maxWaitMs);
}

export function resendReasonOf({ classification, wasNeverSent }: Outcome): ResendReason {
  const { cause, isBeforeExecution, isAtRoot } = classification ?? {};
  if (wasNeverSent) return "not-executed";
  if (isAtRoot) return "rejected-at-root";
  if (cause !== "rate-limit" && cause !== "signed-out") return "failed";
  return isBeforeExecution ? "rejected-before-execution" : "rejected";
}

/** Whether the same request may be sent again, as far as its writes go. */
export function mayRepeat(outcome: Outcome, options: SendOptions): boolean {
  const { writes, idempotent, onRepeat } = options;
  if (mayResend(writes, resendReasonOf(outcome), outcome.response)) return true;
  if (idempotent) onRepeat?.();
  return !!idempotent;
}

/** Whether it is worth sending the same request again after that wait. */
export function shouldRetry(
  outcome: Outcome,
  attempt: number,
  waitMs: number,
  { canShrink, isOneTry }: SendOptions,
  retry: Settings["retry"],
): boolean {
  if (!retry || isOneTry || attempt >= retry.attempts || waitMs > retry.maxWaitMs) return false;
  // A second 500 in a row is more likely due to the request than to chance.
  const mayBeTooLarge =
    !!outcome.classification?.exceeded || (isServerError(outcome) && attempt > 1);
  return !(canShrink && mayBeTooLarge);
}
