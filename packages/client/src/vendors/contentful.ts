import { dig } from "@querent/ast";

import { byWording, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";
import { resetMs } from "./waits";

export const contentful: Vendor = (reply) => {
  const waitMs = resetMs(reply.headers, "x-contentful-ratelimit-reset");
  if (reply.status === 429 && waitMs) return { cause: "rate-limit", waitMs };
  const complex = withCode(reply, "TOO_COMPLEX_QUERY");
  const details = dig(complex, "extensions", "contentful", "details");
  if (complex) return tooLarge("cost", dig(details, "maximumCost"), dig(details, "cost"));
  return byWording(reply, {
    breadth: /maximum allowed size for a query is (?<max>\d+) bytes but it was (?<actual>\d+)/,
  });
};
