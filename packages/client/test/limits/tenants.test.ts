// Rate limits and quotas belong to a token.
import { Q } from "querent";

import { failure } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, reply, times } from "../in-memory";

useFakeClock();

const query = Q.query("a");
const as = (authorization) => ({ headers: { authorization } });
const spent = (seconds) => ({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(seconds) });
const limited = { errors: [{ type: "RATE_LIMITED", message: "API rate limit exceeded" }] };

test("a tenant that has spent its hour fails unsent, and another goes on", async () => {
  const { client, requests } = clientWith(
    ({ token }) => token === "A" && reply(limited, 200, spent(3000)),
  );
  await finish(failure(client.run(query, {}, as("A"))));
  const second = await finish(failure(client.run(query.name("Mine"), {}, as("A"))));
  expect(second).toMatchObject({
    kind: "rate-limit",
    operationName: "Mine",
    retryAt: expect.any(Date),
  });
  expect(await finish(client.run(query, {}, as("B")))).toEqual({ a: 1 });
  expect(requests.map(({ token }) => token)).toEqual(["A", "B"]);
});

test.each([
  ["was rejected", () => reply(limited, 200, spent(60))],
  ["has seen its last point go", () => reply({ data: { a: 1 } }, 200, spent(60))],
])("the waiting calls of a tenant that %s take no slot", async (_, first) => {
  const { client, requests } = clientWith((_, number) => number === 1 && first(), {
    concurrency: 1,
  });
  const start = Date.now();
  const calls = [...times(50, () => "A"), "B"].map((token) => client.run(query, {}, as(token)));
  await finish(Promise.all(calls));
  const waits = (tenant) =>
    requests.slice(1).flatMap(({ token, at }) => (token === tenant ? at - start : []));
  expect(waits("B")).toEqual([0]);
  expect(Math.min(...waits("A"))).toBeGreaterThanOrEqual(60_000);
});

test("what a query has cost one tenant does not make another wait", async () => {
  const op = Q.query(Q.field("a").args({ cost: Q.var("cost", "Int") }));
  const { client, requests } = clientWith(
    ({ variables: { cost } }) => {
      const throttleStatus = { maximumAvailable: 1000, currentlyAvailable: 100, restoreRate: 1 };
      return reply({
        data: { a: 1 },
        extensions: { cost: { requestedQueryCost: cost, throttleStatus } },
      });
    },
    { retry: { maxWaitMs: Infinity } },
  );
  for (const [token, cost] of [
    ["B", 5],
    ["A", 900],
    ["B", 5],
  ]) {
    await finish(client.run(op, { cost }, as(token)));
  }
  expect(requests[2].at).toBe(requests[0].at);
});

test("requests with no token share their limit, though each has an id of its own", async () => {
  let id = 0;
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "retry-after": "9" }),
    {
      headers: () => ({ "x-request-id": String(id++) }),
    },
  );
  await finish(Promise.all([client.run(query), delay(10).then(() => client.run(query))]));
  expect(requests[1].at - requests[0].at).toBe(9000);
});

test("a retry waits, though each request has a new token", async () => {
  let id = 0;
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "retry-after": "9" }),
    {
      headers: () => ({ authorization: String(id++) }),
    },
  );
  await finish(client.run(query));
  expect(requests[1].at - requests[0].at).toBe(9000);
});

test("after a limit, the headers function may still get its token through the client", async () => {
  let [token, isExpired, login] = ["old", false, undefined];
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "retry-after": "5" }),
    {
      async headers() {
        if (isExpired) {
          isExpired = false;
          login = client.run(query.name("LogIn")).then(() => (token = "new"));
          await login;
        }
        return { authorization: token };
      },
    },
  );
  setTimeout(() => (isExpired = true), 1000);
  expect(await finish(client.run(query), 10_000)).toEqual({ a: 1 });
  expect(requests.at(-1).token).toBe("new");
});

describe("Linear", () => {
  const rateLimited = { errors: [{ message: "No", extensions: { code: "RATELIMITED" } }] };
  const budget = (name, limit, remaining) => ({
    [`x-ratelimit-${name}-limit`]: String(limit),
    [`x-ratelimit-${name}-remaining`]: String(remaining),
    [`x-ratelimit-${name}-reset`]: String(Date.now() + 3_600_000),
  });

  test("is sent requests as fast as its budget refills, though the reset is an hour away", async () => {
    const start = Date.now();
    let used = 0;
    const { client, requests } = clientWith(() => {
      const left = Math.floor((Date.now() - start) / 1440) - used;
      if (left < 1) return reply(rateLimited, 400, budget("requests", 2500, 0));
      used++;
      return reply({ data: { a: 1 } }, 200, budget("requests", 2500, left - 1));
    });
    await finish(Promise.all(times(100, () => client.run(query))));
    expect(Date.now() - start).toBeLessThan(1.1 * 100 * 1440);
    expect(requests.length).toBeLessThanOrEqual(125);
  });

  test("holds back no other call for one endpoint's budget", async () => {
    const headers = { ...budget("requests", 2500, 900), ...budget("endpoint-requests", 10, 0) };
    const { client } = clientWith(
      ({ query }) => query.includes("search") && reply(rateLimited, 400, headers),
    );
    const { retryAt } = await finish(failure(client.run(Q.query("search"))));
    expect(retryAt - Date.now()).toBe(360_000);
    expect(await finish(client.run(query), 1)).toEqual({ a: 1 });
  });
});
