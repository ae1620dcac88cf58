import { byWording, says, TIMED_OUT } from "./reading";
import type { Vendor } from "./vendor";

/** Its complexity and depth are graphql-ruby's. */
export const gitlab: Vendor = (reply) => {
  if (says(reply, /Request timed out\. Please try a less complex query/)) return TIMED_OUT;
  return byWording(reply, {
    breadth: /^Query too large/,
    uses: /can be requested only for (?<max>\d+) /,
  });
};
