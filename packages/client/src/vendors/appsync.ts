import { OUT_OF_RESOURCES, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

export const appSync: Vendor = {
  classify(reply) {
    if (withCode(reply, "QueryDepthLimitReached")) return tooLarge("depth");
    return withCode(reply, "ResolverExecutionLimitReached") && OUT_OF_RESOURCES;
  },
};
