// Cost is linear: only the first request in line does any work, and the others sleep until it wakes them.
//
// On workerd a call can be dropped at any `await`, with its timers, and then wakes nobody. So each
// waiter also has a timer of its own, which is long enough to cost next to nothing. One timer for the
// whole line would not do: it dies with the call that set it, and workerd cancels a call that has none.

import { waitFor } from "./sleep";
import { TicketQueue } from "./ticket-queue";

/** A waiter that is this late has been dropped. */
const LATE_MS = 1000;
/** The more waiters are ahead, the less often a waiter needs to check. */
const WAITERS_PER_STEP = 100;

interface Waiter {
  readonly ticket: number;
  /** The queue skips a waiter that has left. */
  state: "in-line" | "to-join" | "left";
  /** When it should run next. */
  dueAt: number;
  wake(): void;
}

/** Lets requests through in the order of their tickets. */
export class WaitingLine {
  readonly #queue = new TicketQueue<Waiter>();

  get isEmpty(): boolean {
    return !this.#first();
  }

  /** Waits to be first, and then for a pass. Until it has one, `tryToPass` gives the time until the next try, which `wakeFirst` may cut short. */
  async wait<Pass>(
    { ticket, signal }: { readonly ticket: number; readonly signal: AbortSignal | undefined },
    tryToPass: () => Pass | number,
  ): Promise<Pass> {
    const waiter: Waiter = { ticket, state: "to-join", dueAt: 0, wake: () => undefined };
    let checkMs = LATE_MS * (1 + Math.floor(this.#queue.size / WAITERS_PER_STEP));
    try {
      for (;;) {
        if (waiter.state === "to-join") this.#queue.add(waiter);
        waiter.state = "in-line";
        const passOrMs = this.#first() === waiter ? tryToPass() : (checkMs *= 2);
        if (typeof passOrMs !== "number") return passOrMs;
        waiter.dueAt = Date.now() + passOrMs;
        await waitFor((done) => (waiter.wake = done), signal, passOrMs);
        this.#removeDropped(waiter.dueAt);
      }
    } finally {
      const wasFirst = this.#first() === waiter;
      waiter.state = "left";
      if (wasFirst) this.wakeFirst();
    }
  }

  wakeFirst(): void {
    const first = this.#first();
    if (!first) return;
    first.dueAt = Date.now();
    first.wake();
  }

  #first(): Waiter | undefined {
    while (this.#queue.first?.state === "left") this.#queue.removeFirst();
    return this.#queue.first;
  }

  /**
   * Many waiters may have been dropped together, so if the first is late, all must join again. Lateness
   * is measured against the checking waiter's own `dueAt`, since a busy event loop delays every timer.
   */
  #removeDropped(time: number): void {
    if ((this.#first()?.dueAt ?? Infinity) + LATE_MS > Math.min(time, Date.now())) return;
    for (let waiter = this.#first(); waiter; waiter = this.#first()) {
      this.#queue.removeFirst();
      waiter.state = "to-join";
      waiter.wake();
    }
  }
}
