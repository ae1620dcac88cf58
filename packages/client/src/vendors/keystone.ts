import { tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

/** It does not say what its `maxTake` is. */
export const keystone: Vendor = {
  classify: (response) => withCode(response, "KS_LIMITS_EXCEEDED") && tooLarge("page"),
};
