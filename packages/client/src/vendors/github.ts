import { hasPath } from "../reply";
import {
  announcement,
  byWording,
  hasCode,
  mayBeEcho,
  OUT_OF_RESOURCES,
  says,
  TIMED_OUT,
  tooLarge,
  withCode,
} from "./reading";
import type { Classification, FailedResponse, Vendor } from "./vendor";
import { resetMs } from "./waits";

const TOO_QUICKLY = "was submitted too quickly";

const isSpent = (headers: Headers): boolean => headers.get("x-ratelimit-remaining") === "0";

/** A second is added, since the reset is given only to the second. */
function untilReset(headers: Headers): number | undefined {
  const ms = resetMs(headers, "x-ratelimit-reset");
  return ms && ms + 1000;
}

export function spentForMs(headers: Headers): number | undefined {
  return isSpent(headers) ? untilReset(headers) : undefined;
}

function rateLimitIn(response: FailedResponse): Classification | undefined {
  const { status, headers, errors, hasData, attempt } = response;
  const spentMs = spentForMs(headers);
  const isBlocked = status === 403 || status === 429;
  const isSecondary =
    (isBlocked &&
      errors.length === 0 &&
      says(response, /secondary rate/i) &&
      !mayBeEcho(response, "secondary rate")) ||
    announcement(response, "You have exceeded a secondary rate limit") !== undefined;
  // The limit on creating content strikes at the mutation's field.
  const isAtRoot =
    errors.some(
      ({ type, path, message }) =>
        type === "UNPROCESSABLE" && path?.length === 1 && message.includes(TOO_QUICKLY),
    ) && !mayBeEcho(response, TOO_QUICKLY);
  if (isSecondary || isAtRoot) {
    const waitMs = spentMs ?? 60_000 * 2 ** (attempt - 1);
    return { cause: "rate-limit", waitMs, isBeforeExecution: isSecondary, isAtRoot };
  }

  const error = withCode(response, "RATE_LIMITED", "RATE_LIMIT", "graphql_rate_limit");
  if (error) {
    // The primary limit can strike with points left. A single field's limit has nothing to do with the reset.
    const waitMs = hasPath(error) ? spentMs : untilReset(headers);
    // Other servers' resolvers use these codes too, but only GitHub puts them in `type`.
    const isBeforeExecution = error.type === "RATE_LIMITED" || error.type === "RATE_LIMIT";
    return { cause: "rate-limit", waitMs, isBeforeExecution };
  }

  // GitHub's documentation promises no code, only the header.
  const mentionsLimit =
    !hasData && errors.some((one) => !hasPath(one) && /limit/i.test(one.message));
  const isPrimary =
    isSpent(headers) && (status === 403 || mentionsLimit || (isBlocked && !!spentMs));
  return isPrimary ? { cause: "rate-limit", waitMs: spentMs } : undefined;
}

export const github: Vendor = (reply) => {
  const { status, errors } = reply;
  const rateLimit = rateLimitIn(reply);
  if (rateLimit) return rateLimit;

  const exceeded = byWording(reply, {
    page: /exceeds the `(?:first|last)` limit of (?<max>\d+) records/,
    cost: /up to (?<actual>[\d,]+) possible nodes which exceeds the maximum limit of (?<max>[\d,]+)/,
  });
  if (exceeded) return exceeded;
  if (withCode(reply, "RESOURCE_LIMITS_EXCEEDED")) return OUT_OF_RESOURCES;
  if (withCode(reply, "MAX_NODE_LIMIT_EXCEEDED")) return tooLarge("cost");
  if (says(reply, /Something went wrong while executing your query/)) return TIMED_OUT;
  const isFinal =
    errors.length > 0 && errors.every((error) => hasCode(error, "NOT_FOUND", "FORBIDDEN"));
  return isFinal && status < 429 && status !== 401 ? { cause: "final" } : undefined;
};
