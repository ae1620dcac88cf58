import { dig, isList, isRecord, type Data } from "@querent/ast";
import { valueAt, withValueAt } from "@querent/styles";

import type { Reply } from "../reply";
import { byWording, hasCode, numberIn, tooLarge, withCode } from "./reading";
import type { BucketReading, Classification, Vendor } from "./vendor";

/** What Shopify advises where the bucket is not shown. */
const ADVISED_WAIT_MS = 1000;
const INVALID_SEARCH = "INVALID_SEARCH_FIELD";

export function bucketIn(extensions: unknown): BucketReading | undefined {
  const status = dig(extensions, "cost", "throttleStatus");
  if (!status) return undefined;
  const cost = numberIn(dig(extensions, "cost", "requestedQueryCost"));
  const available = numberIn(dig(status, "currentlyAvailable"));
  const perSecond = numberIn(dig(status, "restoreRate")) ?? 0;
  if (cost === undefined || available === undefined || perSecond <= 0) return undefined;
  const capacity = numberIn(dig(status, "maximumAvailable")) ?? Math.max(cost, available);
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

/** Shopify ignores an unknown field in a search, and only warns of it beside the unfiltered rows. */
export function withSearchErrors(reply: Reply<Data>): Reply<Data> {
  const searches = reply.extensions?.search;
  let { data, errors } = reply;
  for (const search of isList(searches) ? searches : []) {
    const [warnings, place] = [dig(search, "warnings"), dig(search, "path")];
    const warning =
      isList(warnings) && warnings.find((one) => dig(one, "code") === "invalid_field");
    if (!warning) continue;
    const message = `The search has no field ${JSON.stringify(dig(warning, "field"))}, so its rows would be unfiltered.`;
    // If the rows cannot be taken out, the error gets no path, so that `onError` cannot pass over it.
    const keys = isList(place) ? place.map(String) : [];
    const isFound = keys.length > 0 && isRecord(valueAt(data, keys));
    if (isFound) data = withValueAt(data, keys, null) as Data; // a copy of an object is one
    const error = { message, ...(isFound && { path: keys }), extensions: { code: INVALID_SEARCH } };
    errors = [...(errors ?? []), error];
  }
  return errors === reply.errors ? reply : { ...reply, data, errors };
}

export const shopify: Vendor = (reply) => {
  if (withCode(reply, "THROTTLED")) return throttled(bucketIn(reply.extensions));
  if (reply.errors.length > 0 && reply.errors.every((error) => hasCode(error, INVALID_SEARCH))) {
    return { cause: "final" };
  }
  const costly = withCode(reply, "MAX_COST_EXCEEDED");
  if (costly) return tooLarge("cost", costly.extensions?.maxCost, costly.extensions?.cost);
  return byWording(reply, { page: /(?:first|last) cannot exceed (?<max>\d+)/ });
};
