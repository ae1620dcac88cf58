import { Leases } from "./leases";
import { WaitingLine } from "./waiting-line";

/** After a rate limit, one more request may be in flight for each so many that succeed. */
const SUCCESSES_PER_SLOT = 8;
/** The slot of a dropped call expires without waking anyone, so the first in line looks this often. */
const RECHECK_MS = 1000;

/** A request that wants to leave. */
export interface Turn {
  /** Lower tickets go first. A request keeps its ticket through retries, so newer ones cannot starve it. */
  readonly ticket: number;
  readonly signal: AbortSignal | undefined;
  /** The time until the server's quota can afford the request. */
  delayMs(): number;
  /** Sets the request's cost aside, and returns how to free it. */
  reserve(): () => void;
}

/** Lets a client's requests out: in order, a few at a time, and none while the server has asked for a pause. */
export class RequestLimiter {
  readonly #inFlight: Leases;
  readonly #line = new WaitingLine();
  #slots: number;
  #pause: { readonly until: number; readonly error: () => Error } | undefined;

  constructor(
    private readonly concurrency: number,
    private readonly maxWaitMs: number,
    leaseMs: number,
  ) {
    this.#inFlight = new Leases(leaseMs);
    this.#slots = concurrency;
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
    this.#slots = Math.min(this.concurrency, this.#slots + 1 / SUCCESSES_PER_SLOT);
  }

  /** Takes a slot, and returns how to free it. If one is free, that is synchronous, so the client's headers are read as the call is made. */
  acquire(turn: Turn): (() => void) | Promise<() => void> {
    let release: () => void = () => undefined;
    const tryToPass = (): number => {
      const ms = this.#waitMs(turn);
      if (ms <= 0) release = this.#take(turn);
      return ms;
    };
    if (this.#line.isEmpty && tryToPass() <= 0) return release;
    return this.#line.wait(turn.ticket, tryToPass, turn.signal).then(() => release);
  }

  /** Takes an extra slot, if no request is in flight because all that hold a slot are `idle`. */
  borrow(turn: Turn, idle: number): (() => void) | undefined {
    const isPaused = (this.#pause?.until ?? 0) > Date.now();
    return !isPaused && this.#inFlight.total <= idle ? this.#take(turn) : undefined;
  }

  #waitMs(turn: Turn): number {
    const pausedMs = this.#pause ? this.#pause.until - Date.now() : 0;
    if (this.#pause && pausedMs > this.maxWaitMs) throw this.#pause.error();
    if (this.#inFlight.total + 1 > this.#slots) return RECHECK_MS;
    return pausedMs > 0 ? pausedMs : turn.delayMs();
  }

  #take(turn: Turn): () => void {
    const [freeSlot, freeCost] = [this.#inFlight.take(1), turn.reserve()];
    return () => {
      freeSlot();
      freeCost();
      this.#line.wakeFirst();
    };
  }
}
