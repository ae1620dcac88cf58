import { byWording, dig, numberIn, tooLarge, withCode } from "./reading";
import type { Vendor } from "./vendor";

export const contentful: Vendor = {
  classify(reply) {
    const seconds = numberIn(reply.headers.get("x-contentful-ratelimit-reset"));
    if (reply.status === 429 && seconds) return { cause: "rate-limit", waitMs: seconds * 1000 };
    const complex = withCode(reply, "TOO_COMPLEX_QUERY");
    const details = dig(complex, "extensions", "contentful", "details");
    if (complex) return tooLarge("cost", dig(details, "maximumCost"), dig(details, "cost"));
    return byWording(reply, {
      breadth: /maximum allowed size for a query is (?<max>\d+) bytes but it was (?<actual>\d+)/,
    });
  },
};
