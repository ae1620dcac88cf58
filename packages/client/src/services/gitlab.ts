import { untilEpoch } from "../http/retry-after";
import { byWording, says, TIMED_OUT } from "./reading";
import type { Service } from "./service";

/** Its complexity and depth are graphql-ruby's. */
export const gitlab: Service = {
  judge(reply) {
    const waitMs = reply.status === 429 && untilEpoch(reply.headers, "ratelimit-reset", 1000);
    if (waitMs) return { cause: "rate-limit", waitMs };
    if (says(reply, /Request timed out\. Please try a less complex query/)) return TIMED_OUT;
    return byWording(reply, { breadth: /^Query too large|can be requested only for \d+ / });
  },
};
