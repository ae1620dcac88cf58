import { dig } from "@querent/ast";

import { byWording, numberIn, withCode } from "./reading";
import type { Classification, FailedResponse, Vendor } from "./vendor";
import { resetMs } from "./waits";

const HOUR_MS = 3_600_000;
/** The most that one query may cost. */
const MAX_COMPLEXITY = 10_000;

type Budget = "requests" | "complexity" | "endpoint-requests";

/** The time until a budget has so many points. Each refills steadily over an hour, and its reset is when it is full. */
function refillMs(headers: Headers, budget: Budget, points: number): number {
  const read = (name: string): number | undefined =>
    numberIn(headers.get(`x-ratelimit-${budget}-${name}`));
  const missing = points - (read("remaining") ?? points);
  if (missing <= 0) return 0;
  const untilFull = resetMs(headers, `x-ratelimit-${budget}-reset`) ?? 0;
  return Math.min(untilFull, Math.ceil((missing * HOUR_MS) / (read("limit") ?? 0)));
}

/** The time until both of the token's own budgets allow a query of this cost. */
export const untilAffordable = (headers: Headers, cost: number): number | undefined =>
  Math.max(refillMs(headers, "requests", 1), refillMs(headers, "complexity", cost)) || undefined;

function rateLimited({ status, headers }: FailedResponse): Classification {
  const limit = { cause: "rate-limit", isBeforeExecution: status === 400 } as const;
  const cost = numberIn(headers.get("x-complexity")) ?? MAX_COMPLEXITY;
  const ofEndpoint = refillMs(headers, "endpoint-requests", 1);
  if (ofEndpoint && !untilAffordable(headers, 1)) {
    return { ...limit, waitMs: ofEndpoint, scope: "request" };
  }
  return { ...limit, waitMs: untilAffordable(headers, cost) };
}

export const linear: Vendor = (reply) => {
  if (withCode(reply, "RATELIMITED")) return rateLimited(reply);
  if (withCode(reply, "AUTHENTICATION_ERROR")) return { cause: "signed-out" };

  // The numbers are not in the messages.
  const details = reply.errors.flatMap(({ extensions }) => [
    extensions?.userPresentableMessage,
    dig(extensions, "validationErrors", 0, "constraints", "max"),
  ]);
  const exceeded = byWording(
    { ...reply, text: details.filter((detail) => typeof detail === "string").join("\n") },
    {
      page: /(?:first|last) must not be greater than (?<max>\d+)/,
      cost: /Complexity: (?<actual>[\d.]+)\. Maximum allowed complexity: (?<max>\d+)/,
    },
  );
  return exceeded ?? byWording(reply, { cost: /^Query too complex/ });
};
