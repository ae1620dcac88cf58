import { tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

export const appSync: Vendor = {
  classify(reply) {
    if (withCode(reply, "QueryDepthLimitReached")) return tooLarge("depth");
    return withCode(reply, "ResolverExecutionLimitReached") && tooLarge("cost");
  },
};
