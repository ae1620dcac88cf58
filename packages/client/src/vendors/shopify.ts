import { byWording, dig, numberIn, tooLarge, withCode } from "./reading";
import type { BucketReading, Classification, Vendor } from "./vendor";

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
  const actualCost = numberIn(dig(extensions, "cost", "actualQueryCost"));
  return { available, capacity, perSecond, cost, actualCost };
}

function throttled(reading: BucketReading | undefined): Classification {
  const refillMs = reading
    ? Math.ceil(((reading.cost - reading.available) / reading.perSecond) * 1000)
    : 0;
  // Without the bucket, the code may be a resolver's own on some other server.
  const rateLimit = { cause: "rate-limit", isBeforeExecution: !!reading } as const;
  return refillMs > 0
    ? { ...rateLimit, waitMs: refillMs, scope: "bucket" }
    : { ...rateLimit, waitMs: ADVISED_WAIT_MS };
}

export const shopify: Vendor = {
  classify(reply) {
    if (withCode(reply, "THROTTLED")) return throttled(bucket(reply.extensions));
    const costly = withCode(reply, "MAX_COST_EXCEEDED");
    if (costly) return tooLarge("cost", costly.extensions?.maxCost, costly.extensions?.cost);
    return byWording(reply, { page: /(?:first|last) cannot exceed (?<max>\d+)/ });
  },
  bucket,
};
