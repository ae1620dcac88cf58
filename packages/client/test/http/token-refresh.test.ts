// A rejected token is refreshed once, and for its own tenant.
import { AsyncLocalStorage } from "node:async_hooks";

import { Q } from "querent";

import { failure } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, echoFresh, reply, times } from "../in-memory";

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
const all = (count, call) => finish(Promise.all(times(count, call)));

useFakeClock();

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

describe("on a server that takes only the token new", () => {
  const code = (name, more = {}) => ({ message: "Who?", extensions: { code: name }, ...more });

  function setUp(refresh: any = () => "new", rejection = () => reply("", 401)) {
    const state = { refreshes: 0 };
    // It gives the same object each time, as a cache would.
    const values = { authorization: "old" };
    const headers = async ({ rejected }) => {
      if (rejected) values.authorization = await refresh(++state.refreshes);
      return values;
    };
    return { ...clientWith(({ token }) => token !== "new" && rejection(), { headers }), state };
  }

  test.each([
    ["401", "", 401],
    [
      "Apollo's code",
      { data: { a: null }, errors: [code("UNAUTHENTICATED", { path: ["a"] })] },
      200,
    ],
    ["Hasura's code", { errors: [code("invalid-jwt")] }, 200],
    ["Linear's code", { errors: [code("AUTHENTICATION_ERROR")] }, 400],
  ])("after %s, one refresh serves all calls", async (_, body, status) => {
    const { client, state } = setUp(undefined, () => reply(body, status));
    expect(await all(30, () => client.run(query))).toEqual(Array(30).fill({ a: 1 }));
    expect(state.refreshes).toBe(1);
  });

  test.each([
    ["the same token", () => "old", 1],
    ["another dead one", (count) => `dead ${count}`, 2],
  ])("a refresh that gives %s ends in the server's error", async (_, refresh, sent) => {
    const { client, requests } = setUp(refresh);
    expect(await finish(failure(client.run(query)))).toMatchObject({ status: 401 });
    expect(requests).toHaveLength(sent);
  });

  test.each([
    ["gives a dead token", () => "old", "401"],
    ["throws", () => Promise.reject(new Error("Down")), "Down"],
  ])("calls share a refresh that %s, and a later call tries anew", async (_, first, message) => {
    const { client, state } = setUp((count) => (count === 1 ? first() : "new"));
    const errors = await all(8, () => failure(client.run(query)));
    expect([errors[0].message, state.refreshes]).toEqual([expect.stringContaining(message), 1]);
    expect(await finish(client.run(query))).toEqual({ a: 1 });
  });

  test("a call's own credential is not sent again", async () => {
    const { client, requests } = setUp();
    await finish(failure(client.run(query, {}, { headers: { authorization: "mine" } })));
    expect(requests).toHaveLength(1);
  });
});
