// Rule 1: calls are isolated.
import { AsyncLocalStorage } from "node:async_hooks";
import { inspect } from "node:util";

import { Q } from "querent";
import { HttpError, ResponseError, TimeoutError } from "querent/client";

import { delay, finish, useFakeClock } from "./clock";
import { clientWith, reply, times } from "./in-memory";
import { collect, failure } from "../../support/http";

useFakeClock();

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
const echoFresh = ({ token }) =>
  token?.includes("new") ? reply({ data: { a: token } }) : reply("", 401);
const all = (count, call) => finish(Promise.all(times(count, call)));

describe("tenants whose tokens are rejected together", () => {
  function setUp(headersOf, old) {
    const [current, tokens, refreshes] = [new AsyncLocalStorage<string>(), {}, []];
    async function headers({ rejected }) {
      const tenant = current.getStore();
      if (rejected) {
        refreshes.push(tenant);
        await delay(50);
        if (tenant === "broken") throw new Error("The secret of broken");
        tokens[tenant] = `new ${tenant}`;
      }
      return headersOf(tokens[tenant] ?? old(tenant));
    }
    const { client } = clientWith(
      ({ headers }) => echoFresh({ token: headers.authorization ?? headers["x-user"] }),
      { headers },
    );
    return { refreshes, as: (tenant, op) => current.run(tenant, () => client.run(op)) };
  }
  const bearer = (authorization) => ({ authorization });

  test.each([
    ["tokens of their own", bearer, (tenant) => `old ${tenant}`],
    ["the same placeholder", bearer, () => "none"],
    [
      "a shared key, and a token under an unusual name",
      (token) => ({ "x-api-key": "k", "x-user": token }),
      (tenant) => tenant,
    ],
  ])("each get their own new token, with %s", async (_, headersOf, old) => {
    const { as, refreshes } = setUp(headersOf, old);
    expect(await finish(Promise.all([as("A", query), as("B", query), as("B", mutation)]))).toEqual([
      { a: "new A" },
      { a: "new B" },
      { a: "new B" },
    ]);
    expect(new Set(refreshes)).toEqual(new Set("AB"));
  });

  test("cause one refresh each, however many calls they have", async () => {
    const { as, refreshes } = setUp(bearer, (tenant) => `old ${tenant}`);
    await all(40, (index) => as("AB"[index % 2], query));
    expect(refreshes).toEqual(["A", "B"]);
  });

  test("do not wait for each other's refresh, with tokens under an unusual name", async () => {
    const { as } = setUp(
      (user) => ({ "x-user": user }),
      (tenant) => `old ${tenant}`,
    );
    const results = await finish(Promise.all([as("a", query), as("b", query)]), 49);
    expect(results).toEqual([{ a: "new a" }, { a: "new b" }]);
  });

  test("never get the error of another's refresh", async () => {
    const { as } = setUp(bearer, () => "none");
    const errors = await finish(
      Promise.all(["broken", "B"].map((tenant) => failure(as(tenant, query)))),
    );
    expect(errors).toMatchObject([{ message: "The secret of broken" }, { status: 401 }]);
  });
});

test("mutations that are sent again each have a key of their own, after one refresh", async () => {
  let [keys, refreshes] = [0, 0];
  const headers = ({ rejected }) => ({
    authorization: (refreshes += rejected) > 0 ? "new" : "old",
    "Idempotency-Key": String(keys++),
  });
  const { client, requests } = clientWith(echoFresh, { headers });
  await all(3, () => client.run(mutation));
  expect(new Set(requests.map(({ headers }) => headers["idempotency-key"])).size).toBe(6);
  expect(refreshes).toBe(1);
});

test("a function that keeps no token gives each rejected call a new one", async () => {
  const { client } = clientWith(echoFresh, {
    headers: ({ rejected }) => ({ authorization: rejected ? "new" : "old" }),
  });
  expect(await all(3, () => client.run(query))).toEqual(Array(3).fill({ a: "new" }));
});

describe("headers that change between calls that are not awaited", () => {
  const rows = Q.query(Q.field("a").all().nodes("id"));
  const empty = () => reply({ data: { a: { edges: [], _q0: { hasNextPage: false } } } });

  describe.each<[string, any]>([
    ["run", (client, options) => [client.run(query, {}, options)]],
    ["send", (client, options) => [client.send(query, {}, options)]],
    ["batch", (client, options) => [client.batch([query], options)]],
    ["pages", (client, options) => client.pages(rows, {}, options)],
  ])("are copied by %s", (_, call) => {
    test.each<[string, any, any]>([
      ["from an object", {}, (headers, token) => (headers.authorization = token)],
      ["from Headers", new Headers(), (headers, token) => headers.set("authorization", token)],
    ])("%s", async (_, headers, set) => {
      const { client, requests } = clientWith(empty, { concurrency: 1 });
      const calls = ["1", "2", "3"].map(
        (token) => (set(headers, token), call(client, { headers })),
      );
      await finish(Promise.all(calls.map(collect)));
      expect(requests.map(({ token }) => token)).toEqual(["1", "2", "3"]);
    });
  });

  test.each([(values) => values, (values) => () => values])(
    "are read at once from the client, while it has free slots",
    async (give) => {
      const values = { authorization: "" };
      const { client, requests } = clientWith(() => undefined, { headers: give(values) });
      await all(3, (index) => ((values.authorization = String(index)), client.run(query)));
      expect(requests.map(({ token }) => token)).toEqual(["0", "1", "2"]);
    },
  );
});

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

test("a request leaves out of turn only if no other is in flight", async () => {
  let calls = 0;
  const headers = () => (++calls === 2 ? delay(9000).then(() => ({})) : {});
  const { client, requests } = clientWith((_, number) => number === 1 && delay(5000), {
    headers,
    concurrency: 2,
  });
  await all(3, (n) => delay(n).then(() => client.run(query)));
  expect(requests[1].at - requests[0].at).toBe(5000);
});

test("nor during a pause that the server has asked for", async () => {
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

test("nor because of a headers function that the platform dropped long ago", async () => {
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

test("a refresh whose own mutation is rejected ends, and is not repeated", async () => {
  const headers = async ({ rejected }) => (
    rejected && (await client.run(mutation)),
    { authorization: "old" }
  );
  const { client, requests } = clientWith(echoFresh, { headers });
  await finish(Promise.all([failure(client.run(query)), delay(600_000)]));
  expect(requests).toHaveLength(2);
});

test.each(["new", "old"])(
  "a nonce beside the token does not multiply a refresh that gives the %s token",
  async (next) => {
    let [token, nonces, refreshes] = ["old", 0, 0];
    async function headers({ rejected }) {
      if (rejected) token = await delay(50).then(() => (refreshes++, next));
      return { authorization: token, "x-auth-nonce": String(nonces++) };
    }
    const { client } = clientWith(echoFresh, { headers });
    await all(20, () => client.run(query).catch(() => undefined));
    expect(refreshes).toBe(1);
  },
);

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

test("a refresh that never ends is tried anew by a later call", async () => {
  let refreshes = 0;
  const headers = ({ rejected }) =>
    !rejected ? {} : refreshes++ ? { authorization: "new" } : new Promise(() => {});
  const { client } = clientWith(echoFresh, { headers });
  await finish(failure(client.run(query)));
  expect(await finish(client.run(query))).toEqual({ a: "new" });
});

test.each([
  [{ authorization: "old" }, { Authorization: "mine" }, 0],
  [{ "x-trace": "1" }, { authorization: "mine" }, 0],
  [{ authorization: "old", cookie: "a=1" }, { cookie: "lang=de" }, 1],
  [{ "x-api-key": "old" }, { "x-api-key": "mine" }, 0],
  [{}, { "x-cache-key": "1" }, 1],
  [{ authorization: "old" }, { "x-trace": "1", "idempotency-key": "1" }, 1],
])(
  "with %j from the client and %j from twenty calls, there are %i refreshes",
  async (values, own, expected) => {
    let refreshes = 0;
    const { client } = clientWith(echoFresh, {
      headers: ({ rejected }) => ((refreshes += rejected), values),
    });
    await all(20, () => failure(client.run(query, {}, { headers: own })));
    expect(refreshes).toBe(expected);
  },
);

test("a request is not sent again if the refresh changes only a header that the call overrides", async () => {
  const { client, requests } = clientWith(echoFresh, {
    headers: ({ rejected }) => ({ authorization: "old", "x-trace": String(rejected) }),
  });
  await finish(failure(client.run(query, {}, { headers: { "x-trace": "mine" } })));
  expect(requests).toHaveLength(1);
});

const wait = { "retry-after": "3600", "x-account": "acme" };
const limit = {
  message: "No quota for acme",
  type: "RATE_LIMITED",
  extensions: { code: "QUOTA", account: "acme" },
};
test.each<[any, any, any]>([
  [() => reply("No quota for acme", 429, wait), HttpError, { status: 429 }],
  [() => reply("acme is down", 503, wait), HttpError, { status: 503 }],
  [
    () =>
      reply({ data: { a: "acme" }, errors: [limit], extensions: { account: "acme" } }, 200, wait),
    ResponseError,
    { status: 200, errors: [{ type: "RATE_LIMITED", extensions: { code: "QUOTA" } }] },
  ],
  [
    () => reply({ errors: [{ message: "acme", path: ["a"], code: "acme" }, limit] }, 200, wait),
    ResponseError,
    { errors: [{ type: "RATE_LIMITED" }] },
  ],
])(
  "a call that fails on another's limit gets its kind, but none of its words: %#",
  async (answer, kind, same) => {
    const { client, requests } = clientWith(answer);
    const [first, second] = [await failure(client.run(query)), await failure(client.run(query))];
    expect(requests).toHaveLength(1);
    expect(first.message).toContain("acme");
    expect(second).toBeInstanceOf(kind);
    expect(second).toMatchObject({ ...same, retryAt: first.retryAt });
    expect(inspect([second, [...second.headers]], { depth: null })).not.toContain("acme");
  },
);

describe("a headers function with a parameter of its own", () => {
  const seen = [];
  const note = (value) => (seen.push(value), {});
  test.each<[any, any]>([
    [(force = false) => note(force), [false, false]],
    [async (scope = "read") => note(scope), ["read", "read"]],
    [
      {
        headers(force = false) {
          return note(force);
        },
      }.headers,
      [false, false],
    ],
    [(last = { rejected: false }) => note(last.rejected), [false, true]],
    [({ rejected } = { rejected: false }) => note(rejected), [false, true]],
    [(last = { isDefault: true }) => note(last.isDefault), [true, undefined]],
    [(...args) => note(args[0].rejected), [false, true]],
  ])("%s sees %j", async (headers, expected) => {
    await failure(clientWith(echoFresh, { headers }).client.run(query));
    expect(seen.splice(0)).toEqual(expected);
  });
});

test("a slow request that left during a refresh shares that refresh, however long ago it began", async () => {
  let [token, refreshes] = ["old", 0];
  async function headers({ rejected }) {
    if (rejected) token = await delay(20_000).then(() => `new ${++refreshes}`);
    return { authorization: token };
  }
  const { client } = clientWith(
    (request, number) => delay(number === 2 ? 20_000 : 0).then(() => echoFresh(request)),
    { headers, timeoutMs: 30_000 },
  );
  await finish(Promise.all([client.run(query), delay(15_000).then(() => client.run(query))]));
  expect(refreshes).toBe(1);
});

test("a secret argument may be a long number, and the name of its variable is not hidden", async () => {
  const { client } = clientWith(() =>
    reply({ errors: [{ message: "Bad $password: 123456789 for 2345678" }] }),
  );
  const args = { token: 123456789, password: Q.var("password", "String") };
  const error = await failure(client.run(Q.query(Q.field("a").args(args))));
  expect(error.message).toBe("Bad $password: [hidden] for 2345678");
});
