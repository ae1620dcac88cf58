import { numberIn, withCode } from "./reading";
import type { Service } from "./service";

export const monday: Service = {
  judge(reply) {
    const limit = withCode(
      reply,
      "COMPLEXITY_BUDGET_EXHAUSTED",
      "IP_RATE_LIMIT_EXCEEDED",
      "DAILY_LIMIT_EXCEEDED",
    );
    const seconds = numberIn(limit?.extensions?.retry_in_seconds);
    return limit && { cause: "rate-limit", waitMs: seconds && seconds * 1000 };
  },
};
