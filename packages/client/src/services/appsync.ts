import { tooLarge, withCode } from "./reading";
import type { Service } from "./service";

export const appSync: Service = {
  judge(reply) {
    if (withCode(reply, "QueryDepthLimitReached")) return tooLarge("depth");
    return withCode(reply, "ResolverExecutionLimitReached") && tooLarge("cost");
  },
};
