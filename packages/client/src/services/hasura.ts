import { withCode } from "./reading";
import type { Service } from "./service";

export const hasura: Service = {
  judge(reply) {
    if (withCode(reply, "rate-limit-exceeded")) return { cause: "rate-limit" };
    return withCode(reply, "invalid-jwt") && { cause: "signed-out" };
  },
};
