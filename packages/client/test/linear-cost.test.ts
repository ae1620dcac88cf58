// Rule 4: cost is linear. The benchmarks measure the time; these tests count the work.
import { Q } from "querent";

import { delay, finish, useFakeClock } from "./clock";
import { clientWith, reply, times } from "./in-memory";

useFakeClock();
afterEach(() => jest.restoreAllMocks());

const query = Q.query(Q.field("a").args({ n: Q.var("n", "Int") }));
const pausing = (seconds) => (_, number) =>
  number === 1 && reply("", 429, { "retry-after": String(seconds) });

test("calls that wait for 100 s set a few timers each, and leave in order", async () => {
  const { client, requests } = clientWith(pausing(100), { concurrency: 1 });
  const timers = jest.spyOn(globalThis, "setTimeout");
  const calls = Promise.all(times(2000, (n) => client.run(query, { n })));
  await jest.advanceTimersByTimeAsync(99_000);
  expect(timers.mock.calls.length).toBeLessThan(2000 * 4);
  await finish(calls);
  expect(requests.slice(1).map(({ variables }) => variables.n)).toEqual(times(2000, (n) => n));
});

test("calls that are aborted while they wait leave no timer, and block no other", async () => {
  const { client } = clientWith(pausing(10), { concurrency: 1 });
  const controller = new AbortController();
  const calls = times(20, (n) =>
    client.run(query, { n }, { signal: n < 19 ? controller.signal : undefined }),
  );
  void delay(100).then(() => controller.abort());
  const results = await finish(Promise.allSettled(calls), 10_000);
  expect(results.map(({ status }) => status)).toEqual([...Array(19).fill("rejected"), "fulfilled"]);
  expect(jest.getTimerCount()).toBe(0);
});
