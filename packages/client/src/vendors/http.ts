import { PASSING, TIMED_OUT, tooLarge } from "./reading";
import type { Classification } from "./vendor";
import { resetMs } from "./waits";

// The statuses from 520 on are Cloudflare's, about the server behind it.
const GAVE_UP = [502, 504, 524];
const UNAVAILABLE = [408, 503, 520, 521, 522, 523];

/** What a status means on any server. */
export function http(reply: { status: number; headers?: Headers }): Classification | undefined {
  const { status, headers = new Headers() } = reply;
  const asksToWait = headers.has("retry-after");
  if (status === 429 || (status === 403 && asksToWait)) {
    // GitLab and Buildkite send this header.
    return { cause: "rate-limit", waitMs: resetMs(headers, "ratelimit-reset") };
  }
  if (status === 401) return { cause: "signed-out" };
  if (status === 413) return tooLarge("breadth");
  if (status >= 500 && asksToWait) return PASSING;
  if (GAVE_UP.includes(status)) return TIMED_OUT;
  return UNAVAILABLE.includes(status) ? PASSING : undefined;
}
