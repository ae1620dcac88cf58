import { isRecord, parseJSON } from "@querent/ast";

import type { GraphQLErrorEntry, Reply } from "../reply";
import type { Answer } from "./exchange";
import { resetMs, retryAfterMs } from "./retry-after";

/** A failure that may pass. */
export interface Setback {
  readonly reason: "rate-limit" | "server" | "network" | "timeout";
  /** How long the server asked for, if it did. */
  readonly askedMs?: number | undefined;
  /** Whether the server said that it ran nothing, so that even a mutation may be sent again. */
  readonly didNotRun?: boolean;
}

const TRANSIENT_STATUSES = [408, 502, 503, 504];
/** GitHub's primary limit in both its spellings, Linear's limit, and Shopify's throttle. */
const LIMIT_CODES: readonly unknown[] = [
  "RATE_LIMITED",
  "RATE_LIMIT",
  "graphql_rate_limit",
  "RATELIMITED",
  "THROTTLED",
];
const SECONDARY_LIMIT = /secondary rate/i;

export function codesOf({ type, code, extensions }: GraphQLErrorEntry): unknown[] {
  return [type, code, extensions?.code];
}

/** Exponential, with jitter so that many clients do not come back together. */
export function backoffMs(attempt: number): number {
  return Math.round(Math.min(200 * 2 ** (attempt - 1), 10_000) * (0.5 + Math.random() / 2));
}

export function isRateLimit(status: number, errors: readonly GraphQLErrorEntry[] = []): boolean {
  const isLimit = (error: GraphQLErrorEntry): boolean =>
    SECONDARY_LIMIT.test(error.message) ||
    codesOf(error).some((code) => LIMIT_CODES.includes(code));
  return status === 429 || errors.some(isLimit);
}

export function setbackIn(
  answer: Answer,
  reply: Reply | undefined,
  attempt: number,
): Setback | undefined {
  const { status, headers, text } = answer;
  if (answer.refusal || (reply && !reply.errors)) return undefined;
  const errors = reply?.errors ?? [];
  const isSecondary = (reply ? errors.map(({ message }) => message) : [text]).some((message) =>
    SECONDARY_LIMIT.test(message),
  );
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  const isBlocked = status === 403 && (isSecondary || isSpent || headers.has("retry-after"));

  if (isBlocked || isRateLimit(status, errors)) {
    // A primary limit can strike with points left, when the query costs more than those.
    const waitsForReset = isSpent || (!isSecondary && isRateLimit(200, errors));
    const askedMs =
      retryAfterMs(headers) ??
      (waitsForReset ? resetMs(headers) : undefined) ??
      (isSecondary ? 60_000 * 2 ** (attempt - 1) : throttleMs(reply));
    // Data, or an error with a path, shows that fields were resolved.
    const didNotRun = !isRecord(reply?.data) && errors.every(({ path }) => !path?.length);
    return { reason: "rate-limit", askedMs, didNotRun };
  }
  if (TRANSIENT_STATUSES.includes(status)) {
    return { reason: "server", askedMs: retryAfterMs(headers) };
  }
  // A body that ends with its connection can be cut without any error.
  const isCut = !reply && status === 200 && /^\s*\{/.test(text) && parseJSON(text) === undefined;
  return isCut ? { reason: "network" } : undefined;
}

/** The time for Shopify's bucket to refill enough, or the second that it advises. */
function throttleMs(reply: Reply | undefined): number | undefined {
  if (!reply?.errors?.some((error) => codesOf(error).includes("THROTTLED"))) return undefined;
  const cost = reply.extensions?.cost;
  if (!isRecord(cost) || !isRecord(cost.throttleStatus)) return 1000;
  const { currentlyAvailable, restoreRate } = cost.throttleStatus;
  const seconds =
    (Number(cost.requestedQueryCost) - Number(currentlyAvailable)) / Number(restoreRate);
  return Number.isFinite(seconds) && seconds > 0 ? Math.ceil(seconds * 1000) : 1000;
}
