import { numberIn, withCode } from "./reading";
import type { Vendor } from "./vendor";

const LIMITS = ["COMPLEXITY_BUDGET_EXHAUSTED", "IP_RATE_LIMIT_EXCEEDED", "DAILY_LIMIT_EXCEEDED"];

export const monday: Vendor = (reply) => {
  const limit = withCode(reply, ...LIMITS);
  const seconds = numberIn(limit?.extensions?.retry_in_seconds);
  const waitMs = seconds && seconds * 1000;
  return limit && { cause: "rate-limit", waitMs, isBeforeExecution: true };
};
