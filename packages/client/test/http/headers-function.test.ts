// A slow, failing or re-entrant `headers` function.
import { AsyncLocalStorage } from "node:async_hooks";

import { Q } from "querent";
import { TimeoutError } from "querent/client";

import { failure } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, echoFresh, reply, times } from "../in-memory";

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
const all = (count, call) => finish(Promise.all(times(count, call)));

useFakeClock();

describe("a headers function may use the same client", () => {
  const logIn = Q.mutation("logIn");
  const server = (request) =>
    request.query.includes("logIn") ? reply({ data: { logIn: "new" } }) : echoFresh(request);

  test.each([1, 8])("after a rejection, with a concurrency of %i", async (concurrency) => {
    let token = "old";
    async function headers({ rejected }) {
      if (rejected) token = (await delay(5).then(() => client.run(logIn))).logIn;
      return { authorization: token };
    }
    const { client } = clientWith(server, { headers, concurrency });
    expect(await finish(Promise.all(times(20, () => client.run(query))), 100)).toEqual(
      Array(20).fill({ a: "new" }),
    );
  });

  test.each([1, 8])(
    "before any request, while 100 calls wait for %i slots",
    async (concurrency) => {
      const isLoggingIn = new AsyncLocalStorage();
      let pending;
      async function headers() {
        if (isLoggingIn.getStore()) return {};
        pending ??= delay(5).then(() => isLoggingIn.run(true, () => client.run(logIn)));
        return { authorization: (await pending).logIn };
      }
      const { client } = clientWith(server, { headers, concurrency });
      expect(await finish(Promise.all(times(100, () => client.run(query))), 1100)).toEqual(
        Array(100).fill({ a: "new" }),
      );
    },
  );
});

test("a headers function that calls the client at once gets its answer, and every slot comes back", async () => {
  let [isInner, pending] = [false, undefined];
  function headers() {
    if (isInner) return ((isInner = false), {});
    return (pending ??= ((isInner = true), client.run(mutation).then(() => ({}))));
  }
  const { client } = clientWith(() => undefined, { headers, concurrency: 1 });
  expect(await finish(client.run(query), 1100)).toEqual({ a: 1 });
  expect(await finish(client.run(query), 0)).toEqual({ a: 1 });
});

test("a slow headers function does not let more requests leave than concurrency allows", async () => {
  let calls = 0;
  const headers = () => (++calls === 2 ? delay(9000).then(() => ({})) : {});
  const { client, requests } = clientWith((_, number) => number === 1 && delay(5000), {
    headers,
    concurrency: 2,
  });
  await all(3, (n) => delay(n).then(() => client.run(query)));
  expect(requests[1].at - requests[0].at).toBe(5000);
});

test("a slow headers function does not let a request leave during a pause that the server has asked for", async () => {
  let calls = 0;
  const headers = () => (++calls === 2 ? delay(20_000).then(() => ({})) : {});
  const limited = () => delay(10).then(() => reply("", 429, { "retry-after": "9" }));
  const { client, requests } = clientWith((_, number) => number === 1 && limited(), {
    headers,
    concurrency: 2,
  });
  await all(3, (n) => delay(n).then(() => client.run(query)));
  expect(requests[1].at - requests[0].at).toBeGreaterThan(9000);
});

test("a headers function whose timers the platform has dropped does not lift concurrency", async () => {
  const headers = jest.fn().mockReturnValueOnce(new Promise(() => {}));
  const { client, requests } = clientWith(() => delay(5000), { headers, concurrency: 1 });
  void client.run(query);
  jest.clearAllTimers();
  await finish(delay(60_000));
  await all(2, () => client.run(query));
  expect(requests[1].at - requests[0].at).toBe(5000);
});

test("a headers function that throws frees its slot", async () => {
  const headers = jest.fn().mockRejectedValueOnce(new Error("Down"));
  const { client } = clientWith(() => undefined, { headers, concurrency: 1 });
  await failure(client.run(query));
  expect(await finish(client.run(query), 0)).toEqual({ a: 1 });
});

test("a slow headers function keeps its slot: it is not called for the whole queue, and order is kept", async () => {
  let [token, logIns] = [undefined, 0];
  const headers = async () => ({
    authorization: (token ??= await delay(3000).then(() => String(++logIns))),
  });
  const { client, requests } = clientWith(() => undefined, { headers, concurrency: 1 });
  await all(20, (n) => client.run(Q.mutation(Q.field("a").args({ n }))));
  expect(logIns).toBe(1);
  expect(requests.map(({ query }) => query)).toEqual(times(20, (n) => `mutation{a(n:${n})}`));
});

test("calls that are made during a slow login wait their turn", async () => {
  const loggingIn = delay(5000).then(() => ({ authorization: "new" }));
  const { client, requests } = clientWith(() => delay(10), {
    headers: () => loggingIn,
    concurrency: 1,
  });
  await all(5, (n) => delay(100 * n).then(() => client.run(Q.mutation(Q.field("a").args({ n })))));
  expect(requests.map(({ query, at }) => [query, at - requests[0].at])).toEqual(
    times(5, (n) => [`mutation{a(n:${n})}`, 10 * n]),
  );
});

test("a headers function is called only when its request can leave, so no token expires in the queue", async () => {
  const headers = async () => (await delay(20), { authorization: String(Date.now()) });
  const { client, requests } = clientWith(() => delay(1000), { headers, concurrency: 2 });
  await all(20, () => client.run(query));
  expect(requests.map(({ token, at }) => at - token)).toEqual(Array(20).fill(0));
});

describe.each([false, true])("a headers function that hangs when rejected is %s", (when) => {
  const headers = ({ rejected }) => (rejected === when ? new Promise(() => {}) : {});

  test("is ended by timeoutMs", async () => {
    const { client } = clientWith(echoFresh, { headers, timeoutMs: 5000 });
    const error = await finish(failure(client.run(query)), 5000);
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain("The headers function took more than 5000 ms.");
  });

  test("is ended by a signal, also for a call that waits for it", async () => {
    const { client } = clientWith(echoFresh, { headers, timeoutMs: Infinity });
    const controller = new AbortController();
    setTimeout(() => controller.abort("stop"), 100);
    expect(
      await all(2, () => failure(client.run(query, {}, { signal: controller.signal }))),
    ).toEqual(["stop", "stop"]);
  });
});
