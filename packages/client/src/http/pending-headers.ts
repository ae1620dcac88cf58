/** A call of the `headers` function that has not returned yet, and whose request holds a slot meanwhile. */
interface Pending {
  /** Requests from this ticket on may have been made by the function. */
  firstTicket: number;
  /** A dropped call never ends, so it is forgotten at this time. */
  readonly until: number;
}

/**
 * A `headers` function may call the same client, and that inner call must not wait for the slot which
 * the function holds. No web standard tells an inner call from others, but only a later one can be one.
 */
export class PendingHeaders {
  readonly #calls = new Set<Pending>();

  constructor(
    private readonly nextTicket: () => number,
    private readonly leaseMs: number,
  ) {}

  get count(): number {
    return this.#calls.size;
  }

  mayHaveMade(ticket: number): boolean {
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
