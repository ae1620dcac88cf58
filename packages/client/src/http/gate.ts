import { sleep, waitFor } from "./sleep";

/** Lets a client's requests out: a few at a time, and none while the server has asked for a pause. */
export class Gate {
  #free: number;
  readonly #queue = new Set<() => void>();
  #pause: { readonly until: number; readonly error: () => Error } | undefined;

  constructor(
    concurrency: number,
    private readonly maxWaitMs: number,
  ) {
    this.#free = concurrency;
  }

  /** `error` makes what a call throws when the rest of the pause is longer than it may wait. */
  pause(ms: number, error: () => Error): void {
    const until = Date.now() + ms;
    if (until > (this.#pause?.until ?? 0)) this.#pause = { until, error };
  }

  async pass<T>(request: () => Promise<T>, signal: AbortSignal | undefined): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await waitFor((done) => this.#enqueue(done), signal);
    try {
      while (this.#pause && this.#pause.until > Date.now()) {
        const left = this.#pause.until - Date.now();
        if (left > this.maxWaitMs) throw this.#pause.error();
        await sleep(left, signal);
      }
      return await request();
    } finally {
      this.#release();
    }
  }

  #enqueue(done: () => void): () => void {
    this.#queue.add(done);
    return () => this.#queue.delete(done);
  }

  #release(): void {
    const [next] = this.#queue;
    if (!next) {
      this.#free++;
      return;
    }
    this.#queue.delete(next);
    next();
  }
}
