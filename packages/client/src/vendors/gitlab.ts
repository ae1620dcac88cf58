import { untilEpoch } from "./waits";
import { byWording, says, TIMED_OUT } from "./reading";
import type { Vendor } from "./vendor";

/** Its complexity and depth are graphql-ruby's. */
export const gitlab: Vendor = {
  classify(reply) {
    const waitMs = reply.status === 429 && untilEpoch(reply.headers, "ratelimit-reset", 1000);
    if (waitMs) return { cause: "rate-limit", waitMs };
    if (says(reply, /Request timed out\. Please try a less complex query/)) return TIMED_OUT;
    return byWording(reply, { breadth: /^Query too large|can be requested only for \d+ / });
  },
};
