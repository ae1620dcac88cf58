import { numberIn, withCode } from "./reading";
import type { Vendor } from "./vendor";

export const monday: Vendor = {
  classify(reply) {
    const limit = withCode(
      reply,
      "COMPLEXITY_BUDGET_EXHAUSTED",
      "IP_RATE_LIMIT_EXCEEDED",
      "DAILY_LIMIT_EXCEEDED",
    );
    const seconds = numberIn(limit?.extensions?.retry_in_seconds);
    return (
      limit && { cause: "rate-limit", waitMs: seconds && seconds * 1000, isBeforeExecution: true }
    );
  },
};
