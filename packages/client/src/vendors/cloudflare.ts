import { announcement } from "./reading";
import type { Vendor } from "./vendor";

/** Cloudflare's analytics API. */
export const cloudflare: Vendor = (response) => {
  const message = announcement(response, "rate limiter budget depleted");
  if (message === undefined) return undefined;
  const minutes = /try again after (\d+) minute/.exec(message)?.[1];
  return { cause: "rate-limit", waitMs: minutes ? Number(minutes) * 60_000 : undefined };
};
