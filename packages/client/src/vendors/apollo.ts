import { TIMED_OUT, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

/** Apollo Server and Apollo Router. */
export const apollo: Vendor = (reply) => {
  if (withCode(reply, "REQUEST_RATE_LIMITED")) {
    return { cause: "rate-limit", isBeforeExecution: [429, 503].includes(reply.status) };
  }
  if (withCode(reply, "UNAUTHENTICATED")) return { cause: "signed-out" };
  if (withCode(reply, "GATEWAY_TIMEOUT")) return TIMED_OUT;
  if (withCode(reply, "MAX_DEPTH_LIMIT")) return tooLarge("depth");
  if (withCode(reply, "MAX_HEIGHT_LIMIT", "MAX_ROOT_FIELDS_LIMIT", "MAX_ALIASES_LIMIT")) {
    return tooLarge("breadth");
  }
  const costly = withCode(reply, "COST_ESTIMATED_TOO_EXPENSIVE");
  const numbers = costly?.extensions;
  return costly && tooLarge("cost", numbers?.["cost.max"], numbers?.["cost.estimated"]);
};
