/** Gives each test of a file a fake clock. Promises and streams run as usual. */
export function useFakeClock() {
  beforeEach(() =>
    jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask"] }),
  );
  afterEach(() => jest.useRealTimers());
}

/** Moves the clock from timer to timer until a promise settles. It fails if the promise never can. */
export async function finish(promise, maxMs = 6 * 3_600_000) {
  const deadline = Date.now() + maxMs;
  let isDone = false;
  void Promise.allSettled([promise]).then(() => (isDone = true));
  for (;;) {
    await new Promise(setImmediate);
    if (isDone) return promise;
    if (jest.getTimerCount() === 0 || Date.now() > deadline) throw new Error("A call never ends.");
    jest.advanceTimersToNextTimer();
  }
}

export const delay = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
