/** A longer timer would fire at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls back on abort, and returns how to stop watching. A signal gets one listener however many
 * requests share it, since Node warns of a leak from eleven on.
 */
export function watch(signal: AbortSignal | undefined, onAbort: () => void): () => void {
  if (!signal) return () => undefined;
  const callbacks = watchers.get(signal) ?? new Set();
  if (!watchers.has(signal)) {
    watchers.set(signal, callbacks);
    signal.addEventListener("abort", callEach(callbacks), { once: true });
  }
  callbacks.add(onAbort);
  return () => callbacks.delete(onAbort);
}

/** Apart from `watch`, so that the listener does not keep the first callback alive. */
function callEach(callbacks: ReadonlySet<() => void>): () => void {
  return () => callbacks.forEach((callback) => callback());
}

/** Waits until `start` calls back or `ms` have passed. Throws the signal's reason if it aborts first. */
export function waitFor(
  start: (done: () => void) => void,
  signal: AbortSignal | undefined,
  ms = Infinity,
): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const done = (): void => {
      clearTimeout(timer);
      unwatch();
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    };
    const timer =
      ms < Infinity ? setTimeout(done, Math.min(Math.max(ms, 0), MAX_TIMER_MS)) : undefined;
    const unwatch = watch(signal, done);
    start(done);
  });
}

export function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return waitFor(() => undefined, signal, Math.min(ms, MAX_TIMER_MS));
}

export const PENDING = Symbol("pending");

/** A promise's value, or `PENDING` if it takes longer than `ms`. Throws its error, or the signal's reason. */
export async function within<T>(
  promise: Promise<T>,
  ms: number,
  signal?: AbortSignal,
): Promise<T | typeof PENDING> {
  let hasSettled = false;
  const settle = (): boolean => (hasSettled = true);
  const settled = promise.then(settle, settle);
  await waitFor((done) => void settled.then(done), signal, ms);
  return hasSettled ? promise : PENDING;
}
