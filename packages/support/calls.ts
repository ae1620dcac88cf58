/** The calls of a built-in method while some work runs. Counting them shows a cache at work without timing anything. */
export async function callsDuring(holder, method, work) {
  const spy = jest.spyOn(holder, method);
  try {
    await work();
    return spy.mock.calls.map((args, index) => ({ args, receiver: spy.mock.contexts[index] }));
  } finally {
    spy.mockRestore();
  }
}
