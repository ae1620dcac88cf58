import { fingerprintOf } from "../fingerprint";
import { LruMap } from "../lru-map";
import type { Reply } from "../reply";
import { bucketIn, spentForMs } from "../vendors";
import type { BucketReading } from "../vendors/vendor";
import { Leases } from "./leases";

const REMEMBERED_COSTS = 256;

/** What the server's replies say is left of its rate limit, so that a request can wait and not be refused. */
export class RateLimitBudget {
  #spentUntil = 0;
  #bucket: (BucketReading & { readonly at: number }) | undefined;
  /** The cost of the requests in flight, which the last reading may not show. */
  readonly #reserved: Leases;
  readonly #costs = new LruMap<number>(REMEMBERED_COSTS);

  constructor(leaseMs: number) {
    this.#reserved = new Leases(leaseMs);
  }

  /** The time until this query is likely to be taken. */
  delayMs(query: string): number {
    const now = Date.now();
    const spentMs = Math.max(0, this.#spentUntil - now);
    if (!this.#bucket) return spentMs;
    const { available, capacity, perSecond, at } = this.#bucket;
    const level = Math.min(capacity, available + ((now - at) / 1000) * perSecond);
    const lacking = Math.min(capacity, this.#costOf(query) + this.#reserved.total) - level;
    return Math.max(spentMs, Math.ceil((lacking / perSecond) * 1000));
  }

  /** Sets a query's cost aside, and returns how to settle it with the reply, if one comes. */
  reserve(query: string): (reply: Reply | undefined) => void {
    const release = this.#reserved.take(this.#costOf(query));
    return (reply) => {
      release();
      if (reply) this.#read(query, reply);
    };
  }

  /** Nothing waits on a guess, so a query that is new costs nothing. */
  #costOf(query: string): number {
    return (this.#bucket && this.#costs.get(fingerprintOf(query))) ?? 0;
  }

  #read(query: string, { headers, extensions }: Reply): void {
    const at = Date.now();
    this.#spentUntil = Math.max(this.#spentUntil, at + (spentForMs(headers) ?? 0));
    const reading = bucketIn(extensions);
    if (!reading) return;
    this.#bucket = { ...reading, at };
    this.#costs.set(fingerprintOf(query), reading.cost);
  }
}
