import type { GraphQLRequest } from "@querent/builder";

import { Leases } from "./leases";
import type { RateLimitBudget } from "./rate-limit-budget";
import { WaitingLine } from "./waiting-line";

/** After a rate limit, one more request may be in flight for each so many that succeed. */
const SUCCESSES_PER_SLOT = 8;
/** The slot of a dropped call expires without waking anyone, so the first in line looks this often. */
const RECHECK_MS = 1000;

/** A request that wants to leave. */
export interface Turn {
  readonly request: GraphQLRequest;
  /** Lower tickets go first. A request keeps its ticket through retries, so newer ones cannot starve it. */
  readonly ticket: number;
  readonly signal: AbortSignal | undefined;
  /** Told when the server's quota makes it wait. */
  onDelay: ((ms: number) => void) | undefined;
}

/** Frees a slot. */
export type Release = () => void;

/** Lets requests out: in order, a few at a time, and none while the server has asked for a pause or `budget` is spent. */
export class RequestLimiter {
  readonly #inFlight: Leases;
  readonly #line = new WaitingLine();
  #slots: number;
  #pause: { readonly until: number; readonly error: () => Error } | undefined;

  constructor(
    private readonly limits: Readonly<Record<"concurrency" | "maxWaitMs" | "leaseMs", number>>,
    readonly budget?: RateLimitBudget,
  ) {
    this.#inFlight = new Leases(limits.leaseMs);
    this.#slots = limits.concurrency;
  }

  get isPaused(): boolean {
    return (this.#pause?.until ?? 0) > Date.now();
  }

  /** Whether a new limiter would do just as well. */
  get isIdle(): boolean {
    const isUsed = this.#inFlight.total > 0 || !this.#line.isEmpty;
    return !isUsed && !this.isPaused && this.budget?.isFull !== false;
  }

  /** `error` makes what a call throws when the rest of the pause is longer than it may wait. */
  pause(ms: number, error: () => Error): void {
    const until = Date.now() + ms;
    if (until > (this.#pause?.until ?? 0)) this.#pause = { until, error };
  }

  /** Requests that left together after a rate limit would mostly be rejected together. */
  narrow(): void {
    this.#slots = 1;
  }

  widen(): void {
    this.#slots = Math.min(this.limits.concurrency, this.#slots + 1 / SUCCESSES_PER_SLOT);
  }

  /** Takes a slot, if that needs no wait. */
  tryToAcquire(turn: Turn): Release | undefined {
    return this.#line.isEmpty && this.#waitMs(turn) === 0 ? this.#take(turn) : undefined;
  }

  acquire(turn: Turn): Promise<Release> {
    return this.#line.wait(turn, () => this.#waitMs(turn) || this.#take(turn));
  }

  /** Takes an extra slot, if no request is in flight because all that hold a slot are `idle`. */
  borrow(turn: Turn, idle: number): Release | undefined {
    return !this.isPaused && this.#inFlight.total <= idle ? this.#take(turn) : undefined;
  }

  #waitMs(turn: Turn): number {
    const { maxWaitMs } = this.limits;
    const pausedMs = this.#pause ? this.#pause.until - Date.now() : 0;
    if (this.#pause && pausedMs > maxWaitMs) throw this.#pause.error();
    if (this.#inFlight.total + 1 > this.#slots) return RECHECK_MS;
    if (pausedMs > 0) return pausedMs;
    const ms = this.budget?.delayMs(turn.request, maxWaitMs) ?? 0;
    if (ms > 0) turn.onDelay?.(ms);
    return ms;
  }

  #take({ request }: Turn): Release {
    const [freeSlot, freeCost] = [this.#inFlight.take(1), this.budget?.reserve(request)];
    return () => {
      freeSlot();
      freeCost?.();
      this.#line.wakeFirst();
    };
  }
}
