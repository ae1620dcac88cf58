import { byWording, dig, numberIn, tooLarge, withCode } from "./reading";
import type { BucketReading, Vendor } from "./vendor";

/** What Shopify advises where the bucket is not shown. */
const ADVISED_WAIT_MS = 1000;

function bucket(extensions: unknown): BucketReading | undefined {
  const status = dig(extensions, "cost", "throttleStatus");
  if (!status) return undefined;
  const cost = numberIn(dig(extensions, "cost", "requestedQueryCost"));
  const available = numberIn(dig(status, "currentlyAvailable"));
  const perSecond = numberIn(dig(status, "restoreRate")) ?? 0;
  const capacity = numberIn(dig(status, "maximumAvailable")) ?? Infinity;
  if (cost === undefined || available === undefined || perSecond <= 0) return undefined;
  return { available, capacity, perSecond, cost };
}

export const shopify: Vendor = {
  classify(reply) {
    if (withCode(reply, "THROTTLED")) {
      const { cost = 0, available = 0, perSecond = 1 } = bucket(reply.extensions) ?? {};
      const refillMs = Math.ceil(((cost - available) / perSecond) * 1000);
      return { cause: "rate-limit", waitMs: refillMs > 0 ? refillMs : ADVISED_WAIT_MS };
    }
    const costly = withCode(reply, "MAX_COST_EXCEEDED");
    if (costly) return tooLarge("cost", costly.extensions?.maxCost, costly.extensions?.cost);
    return byWording(reply, { page: /(?:first|last) cannot exceed (?<max>\d+)/ });
  },
  bucket,
};
