import { Leases } from "./leases";
import { waitFor } from "./sleep";

/** After a rate limit, one more request may be in flight for each so many that get through. */
const SUCCESSES_PER_SLOT = 8;
/** A waiter looks up this often. One that stops has been dropped by its platform, and loses its place. */
const HEARTBEAT_MS = 1000;
const SILENT_MS = 3 * HEARTBEAT_MS;

/** A request's claim to be let out. */
export interface Turn {
  /** Lower ones go first. A request keeps its own through retries, so newer ones cannot starve it. */
  readonly ticket: number;
  readonly signal: AbortSignal | undefined;
  /** Asked when nothing else holds it back: how long until the server can afford it. */
  delayMs(): number;
}

interface Waiter {
  readonly turn: Turn;
  /** When it last looked up. Absent while it is not in the queue. */
  seenAt?: number | undefined;
  wake?: () => void;
}

/** Lets a client's requests out: in order, a few at a time, and none while the server has asked for a pause. */
export class RequestLimiter {
  readonly #inFlight: Leases;
  #slots: number;
  readonly #queue: Waiter[] = [];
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

  /** Requests that left together after a rate limit would mostly be refused together. */
  narrow(): void {
    this.#slots = 1;
  }

  widen(): void {
    this.#slots = Math.min(this.concurrency, this.#slots + 1 / SUCCESSES_PER_SLOT);
  }

  async pass<T>(turn: Turn, request: () => Promise<T>): Promise<T> {
    const waiter: Waiter = { turn };
    try {
      for (let ms = this.#waitMs(waiter); ms > 0; ms = this.#waitMs(waiter)) await doze(waiter, ms);
    } finally {
      this.#leave(waiter);
      this.#queue[0]?.wake?.();
    }

    const release = this.#inFlight.take(1);
    try {
      return await request();
    } finally {
      release();
      this.#queue[0]?.wake?.();
    }
  }

  #leave(waiter: Waiter): void {
    if (waiter.seenAt !== undefined) this.#queue.splice(this.#queue.indexOf(waiter), 1);
    waiter.seenAt = undefined;
  }

  /** Puts a waiter in its place, or keeps it there, and clears the way of those that are gone. */
  #checkIn(waiter: Waiter): void {
    const queue = this.#queue;
    if (waiter.seenAt === undefined) {
      queue.splice(
        queue.findLastIndex(({ turn }) => turn.ticket < waiter.turn.ticket) + 1,
        0,
        waiter,
      );
    }
    const now = (waiter.seenAt = Date.now());
    while (queue[0] && now - (queue[0].seenAt ?? now) > SILENT_MS) this.#leave(queue[0]);
  }

  #waitMs(waiter: Waiter): number {
    this.#checkIn(waiter);
    if (this.#queue[0] !== waiter) return Infinity;
    const pausedMs = this.#pause ? this.#pause.until - Date.now() : 0;
    if (this.#pause && pausedMs > this.maxWaitMs) throw this.#pause.error();
    if (this.#inFlight.total + 1 > this.#slots) return Infinity;
    return pausedMs > 0 ? pausedMs : waiter.turn.delayMs();
  }
}

/** Waits for a time, or until it is woken. */
function doze(waiter: Waiter, ms: number): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return waitFor((done) => {
    waiter.wake = done;
    timer = setTimeout(done, Math.min(ms, HEARTBEAT_MS));
    return () => undefined;
  }, waiter.turn.signal).finally(() => clearTimeout(timer));
}
