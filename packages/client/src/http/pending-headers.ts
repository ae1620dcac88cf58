import type { Release, Turn } from "./request-limiter";
import { PENDING, within } from "./sleep";

/** How long a request waits before it takes a stalled `headers` function for its own caller. */
const STALL_MS = 1000;

/**
 * A `headers` function may call the same client, and that inner call must not wait for the slot which
 * the function holds. No web standard tells an inner call from others, but only a later one can be one.
 */
export class PendingHeaders {
  /**
   * The calls of the function that have not returned, and whose requests hold slots meanwhile. Requests from
   * `firstTicket` on may have been made by it. A dropped call never returns, so it is forgotten at `until`.
   */
  readonly #calls = new Set<{ firstTicket: number; readonly until: number }>();

  constructor(
    private readonly nextTicket: () => number,
    private readonly leaseMs: number,
  ) {}

  /**
   * If every slot has long been waiting for the function, the function may be waiting for this request. `borrow` is then
   * told how many wait, and may let it leave out of turn. `undefined` if the request must wait for its `slot`.
   */
  async passIfStalled<Pass>(
    { ticket }: Turn,
    slot: Promise<Release>,
    borrow: (idle: number) => Pass | undefined | Promise<Pass | undefined>,
  ): Promise<Pass | undefined> {
    while (this.#mayHaveMade(ticket) && (await within(slot, STALL_MS)) === PENDING) {
      const pass = this.#mayHaveMade(ticket) ? await borrow(this.#calls.size) : undefined;
      if (!pass) continue;
      slot.then((free) => free()).catch(() => undefined);
      return pass;
    }
    return undefined;
  }

  #mayHaveMade(ticket: number): boolean {
    for (const call of this.#calls) {
      if (call.until < Date.now()) this.#calls.delete(call);
      else if (call.firstTicket <= ticket) return true;
    }
    return false;
  }

  async watch<T>(callFunction: () => T | Promise<T>): Promise<T> {
    const call = { firstTicket: this.nextTicket(), until: Date.now() + this.leaseMs };
    this.#calls.add(call);
    void Promise.resolve().then(
      () => (call.firstTicket = Math.min(call.firstTicket, this.nextTicket())),
    );
    try {
      const result = callFunction();
      // Until the function goes on, in a later microtask, any new request is somebody else's.
      if (call.firstTicket === this.nextTicket()) call.firstTicket = Infinity;
      return await result;
    } finally {
      this.#calls.delete(call);
    }
  }
}
