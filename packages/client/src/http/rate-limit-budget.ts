import type { GraphQLRequest } from "@querent/builder";

import { fingerprintOf } from "../fingerprint";
import { LruMap } from "../lru-map";
import type { Reply } from "../reply";
import { spentForMs } from "../vendors";
import { bucketIn } from "../vendors/shopify";
import type { BucketReading } from "../vendors/vendor";
import { Leases } from "./leases";

const REMEMBERED_COSTS = 256;

/** A bucket, and the last cost of each query's fingerprint. */
export class Prices {
  bucket: BucketReading | undefined;
  readonly costs = new LruMap<number>(REMEMBERED_COSTS);
}

/** The cost of a request that has been sent, for its retries. */
const exactCosts = new WeakMap<GraphQLRequest, number>();

/** What the server's replies say is left of one token's quota, so that a request can wait and not be rejected. */
export class RateLimitBudget {
  #spentUntil = 0;
  /** The requests in flight are not deducted from its `available`. `#reserved` counts them. */
  #bucket: (BucketReading & { readonly at: number }) | undefined;
  readonly #reserved: Leases;
  #costs: Prices["costs"];

  constructor(
    /** The last that any token has met. They stand in, with a full bucket, only until this token's first reply. */
    private readonly lastSeen: Prices,
    leaseMs: number,
  ) {
    this.#reserved = new Leases(leaseMs);
    this.#bucket = lastSeen.bucket && { ...lastSeen.bucket, at: Date.now() };
    this.#costs = lastSeen.costs;
  }

  get isFull(): boolean {
    return this.#spentUntil <= Date.now() && this.#level() >= (this.#bucket?.capacity ?? 0);
  }

  /**
   * The time until the server is likely to accept this request. A refund may make it shorter. It is only
   * a forecast, so a request that could not be afforded within `maxMs` is left to the server, and gets 0.
   */
  delayMs(request: GraphQLRequest, maxMs: number): number {
    const cost = Math.min(this.#bucket?.capacity ?? 0, this.#costOf(request));
    const leastMs = Math.max(this.#spentUntil - Date.now(), this.#refillMs(cost));
    if (leastMs > maxMs) return 0;
    return Math.min(maxMs, Math.max(0, leastMs, this.#refillMs(cost + this.#reserved.total)));
  }

  /** Sets a request's cost aside, and returns how to free it. */
  reserve(request: GraphQLRequest): () => void {
    if (this.#bucket) this.#bucket = { ...this.#bucket, available: this.#level(), at: Date.now() };
    return this.#reserved.take(this.#costOf(request));
  }

  /** Call it while the request's cost is still set aside. */
  read(request: GraphQLRequest, { headers, extensions }: Reply): void {
    const at = Date.now();
    this.#spentUntil = Math.max(this.#spentUntil, at + (spentForMs(headers) ?? 0));
    const reading = bucketIn(extensions);
    if (!reading) return;
    this.#bucket = { ...reading, available: this.#availableAfter(request, reading), at };
    this.lastSeen.bucket = { ...reading, available: reading.capacity };
    if (this.#costs === this.lastSeen.costs) this.#costs = new LruMap(REMEMBERED_COSTS);
    const fingerprint = fingerprintOf(request.query);
    for (const costs of [this.#costs, this.lastSeen.costs]) costs.set(fingerprint, reading.cost);
    exactCosts.set(request, reading.cost);
  }

  /**
   * The server has already deducted the full cost of some other requests in flight, but does not say which.
   * So after a success the client keeps its own count, within the range that the server's figure allows.
   */
  #availableAfter(request: GraphQLRequest, { available, actualCost }: BucketReading): number {
    if (actualCost === undefined) return available;
    const ofOthers = Math.max(0, this.#reserved.total - this.#costOf(request));
    return Math.max(available, Math.min(this.#level() - actualCost, available + ofOthers));
  }

  #refillMs(points: number): number {
    return this.#bucket ? Math.ceil(((points - this.#level()) / this.#bucket.perSecond) * 1000) : 0;
  }

  #level(): number {
    if (!this.#bucket) return 0;
    const { available, capacity, perSecond, at } = this.#bucket;
    // The bucket goes on filling the room that the requests in flight have made.
    const refilled = available + ((Date.now() - at) / 1000) * perSecond;
    return Math.min(capacity + this.#reserved.total, refilled);
  }

  /** Nothing waits on a guess, so a query that is new costs nothing. */
  #costOf(request: GraphQLRequest): number {
    if (!this.#bucket) return 0;
    return exactCosts.get(request) ?? this.#costs.get(fingerprintOf(request.query)) ?? 0;
  }
}
