/** A longer timer would fire at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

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

/** Waits until `start` calls back, or throws the signal's reason. `start` returns how to cancel. */
export async function waitFor(
  start: (done: () => void) => () => void,
  signal: AbortSignal | undefined,
): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve, reject) => {
    const unwatch = watch(signal, () => {
      cancel();
      reject(signal?.reason); // eslint-disable-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
    });
    const cancel = start(() => {
      unwatch();
      resolve();
    });
  });
}

export function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return waitFor((done) => {
    const timer = setTimeout(done, Math.min(ms, MAX_TIMER_MS));
    return () => clearTimeout(timer);
  }, signal);
}

export function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), Math.min(Math.max(ms, 0), MAX_TIMER_MS));
    const settle = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settle, settle);
  });
}
