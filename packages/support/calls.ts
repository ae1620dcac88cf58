/**
 * The calls of a built-in method while some work runs, as a promise if the work returns one. Counting
 * them shows a cache at work without timing anything.
 */
export function callsDuring(holder, method, work): any {
  const spy = jest.spyOn(holder, method);
  const calls = () =>
    spy.mock.calls.map((args, index) => ({ args, receiver: spy.mock.contexts[index] }));
  let result;
  try {
    result = work();
    return result?.then ? result.then(calls).finally(() => spy.mockRestore()) : calls();
  } finally {
    if (!result?.then) spy.mockRestore();
  }
}
