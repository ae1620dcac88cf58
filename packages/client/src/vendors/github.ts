import { untilEpoch } from "./waits";
import { byWording, hasCode, says, TIMED_OUT, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

const isSpent = (headers: Headers): boolean => headers.get("x-ratelimit-remaining") === "0";

/** A second is added, since the reset is given only to the second. */
function resetMs(headers: Headers): number | undefined {
  const ms = untilEpoch(headers, "x-ratelimit-reset", 1000);
  return ms && ms + 1000;
}

function spentForMs(headers: Headers): number | undefined {
  return isSpent(headers) ? resetMs(headers) : undefined;
}

export const github: Vendor = {
  classify(reply) {
    const { status, headers, errors, hasData, attempt } = reply;
    const spentMs = spentForMs(headers);
    if (says(reply, /secondary rate/i)) {
      return { cause: "rate-limit", waitMs: spentMs ?? 60_000 * 2 ** (attempt - 1) };
    }
    // A primary limit can strike with points left, when the query costs more than those.
    if (withCode(reply, "RATE_LIMITED", "RATE_LIMIT", "graphql_rate_limit")) {
      return { cause: "rate-limit", waitMs: resetMs(headers) };
    }
    // Its documentation promises no code, only the header.
    const isBlocked = status === 403 || status === 429 || (!hasData && says(reply, /limit/i));
    if (isBlocked && isSpent(headers)) return { cause: "rate-limit", waitMs: spentMs };

    const exceeded = byWording(reply, {
      page: /exceeds the `(?:first|last)` limit of (?<max>\d+) records/,
      cost: /up to (?<actual>[\d,]+) possible nodes which exceeds the maximum limit of (?<max>[\d,]+)/,
    });
    if (exceeded) return exceeded;
    if (withCode(reply, "MAX_NODE_LIMIT_EXCEEDED", "RESOURCE_LIMITS_EXCEEDED")) {
      return tooLarge("cost");
    }
    if (says(reply, /Something went wrong while executing your query/)) return TIMED_OUT;
    const isFinal =
      errors.length > 0 && errors.every((error) => hasCode(error, "NOT_FOUND", "FORBIDDEN"));
    return isFinal && status < 429 && status !== 401 ? { cause: "final" } : undefined;
  },
  spentForMs,
};
