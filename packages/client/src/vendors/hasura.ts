import { withCode } from "./reading";
import type { Vendor } from "./vendor";

export const hasura: Vendor = {
  classify(reply) {
    if (withCode(reply, "rate-limit-exceeded")) {
      return { cause: "rate-limit", isBeforeExecution: true };
    }
    return withCode(reply, "invalid-jwt") && { cause: "signed-out", isBeforeExecution: true };
  },
};
