/** A longer timer would fire at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** Waits until `start` calls back, or throws the signal's reason. `start` returns how to cancel. */
export async function waitFor(
  start: (done: () => void) => () => void,
  signal: AbortSignal | undefined,
): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve, reject) => {
    const onAbort = (): void => {
      cancel();
      reject(signal?.reason); // eslint-disable-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
    };
    signal?.addEventListener("abort", onAbort, { once: true });
    const cancel = start(() => {
      signal?.removeEventListener("abort", onAbort);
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
