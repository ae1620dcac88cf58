import { TIMED_OUT, tooLarge } from "./reading";
import type { Vendor } from "./vendor";
import { resetMs } from "./waits";

/** What a status means on any server. */
export const http: Vendor = {
  classify({ status, headers }) {
    const asksToWait = headers.has("retry-after");
    if (status === 429 || (status === 403 && asksToWait)) {
      // GitLab and Buildkite send this header.
      return { cause: "rate-limit", waitMs: resetMs(headers, "ratelimit-reset") };
    }
    if (status === 401) return { cause: "signed-out" };
    if (status === 413) return tooLarge("breadth");
    if (status === 502 || status === 504) return asksToWait ? { cause: "passing" } : TIMED_OUT;
    return status === 408 || status === 503 ? { cause: "passing" } : undefined;
  },
};
