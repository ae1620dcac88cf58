import { shopify, trackerWith } from "@querent/servers";
import { Q } from "querent";
import { createClient } from "querent/client";

import { delay, finish as finishOnClock, useFakeClock } from "../clock";
import { clientWith, NULLS, reply } from "../in-memory";
import { failure } from "../../../support/http";
import { lookedUp, lookUps, recorded, refusing } from "../tracker";

useFakeClock();

const query = Q.query("a");
const ok =
  (headers = {}) =>
  async () =>
    Response.json({ data: { a: 1 } }, { headers });
const inTurn =
  (...answers) =>
  () =>
    (answers.length > 1 ? answers.shift() : answers[0])();

/** A client whose clock moves only while no request is in flight. */
function setUp(server, options = {}) {
  const { fetch, ...record } = recorded(server);
  const flight = { now: 0, most: [] };
  const watched = async (url, init) => {
    flight.most.push(++flight.now);
    return fetch(url, init).finally(() => flight.now--);
  };
  async function finish(promise) {
    let isDone = false;
    void Promise.allSettled([promise]).then(() => (isDone = true));
    while (!isDone) {
      await new Promise(setImmediate);
      if (flight.now === 0 && !isDone) jest.advanceTimersByTime(10);
    }
    return promise;
  }
  const client: any = createClient({ url: "http://localhost/graphql", fetch: watched, ...options });
  return { client, finish, flight, ...record };
}

describe("Shopify's bucket", () => {
  const bucket = { capacity: 200, perSecond: 100 };

  test("takes 2,000 look-ups as fast as it refills, and refuses none", async () => {
    const { client, finish, refusals } = setUp(trackerWith(shopify(bucket)));
    const start = Date.now();
    expect(await finish(client.batch(lookUps(Q, 2000)))).toEqual(lookedUp(2000));
    expect(refusals()).toBe(0);
    expect(Date.now() - start).toBeLessThan(1.15 * 18_000);
  });

  test("takes 1,000 separate calls", async () => {
    const { client, finish, refusals } = setUp(trackerWith(shopify(bucket)));
    const calls = lookUps(Q, 1000).map(([op, variables]) => client.run(op, variables));
    expect(await finish(Promise.allSettled(calls))).toEqual(lookedUp(1000));
    expect(refusals()).toBeLessThan(10);
  });

  test("with refunds, takes 60 costly calls two at a time, as if that had been set by hand", async () => {
    const page = (name, item) => Q.field(name).args({ first: 250 }).nodes(item);
    const issue = Q.field("issue")
      .args({ number: 0 })
      .select(page("comments", page("reactions", "text")));
    const op = Q.query([..."abcdef"].map((alias) => issue.as(alias)));
    const { fetch, refusals } = recorded(trackerWith(shopify({ executionMs: 400 })));
    const client = createClient({ url: "http://localhost/graphql", fetch });
    const start = Date.now();
    const replies = await finishOnClock(
      Promise.all(Array.from({ length: 60 }, () => client.send(op))),
    );
    expect(replies.at(-1).extensions.cost).toMatchObject({
      requestedQueryCost: 942,
      actualQueryCost: 18,
    });
    expect(refusals()).toBe(6);
    expect(Date.now() - start).toBe(30 * 400);
  });

  test("counts what the bucket refills during slow requests", async () => {
    const op = Q.query(Q.field("issues").args({ first: 200 }).nodes("text"));
    const { fetch, refusals } = recorded(
      trackerWith(shopify({ capacity: 30, perSecond: 10, executionMs: 20_000 })),
    );
    const client = createClient({ url: "http://localhost/graphql", fetch });
    await finishOnClock(client.run(op));
    await finishOnClock(Promise.all(Array.from({ length: 8 }, () => client.run(op))), 30_000);
    expect(refusals()).toBe(0);
  });

  test("a rejected request waits for its own cost, though a like one costs less", async () => {
    const { fetch, refusals } = recorded(
      trackerWith(shopify({ capacity: 30, perSecond: 10, executionMs: 100 })),
    );
    const client = createClient({ url: "http://localhost/graphql", fetch, retry: { attempts: 2 } });
    const ofSize = (first) => client.run(Q.query(Q.field("issues").args({ first }).nodes("text")));
    await finishOnClock(Promise.all([ofSize(200), ofSize(1), ofSize(200), ofSize(200)]));
    expect(refusals()).toBe(1);
  });
});

describe("by the figures of a bucket of 100 points", () => {
  const op = Q.query(Q.field("a").args({ n: Q.var("n", "Int") }));
  const costing = (requestedQueryCost, actualQueryCost, currentlyAvailable) => ({
    cost: {
      requestedQueryCost,
      actualQueryCost,
      throttleStatus: { maximumAvailable: 100, currentlyAvailable, restoreRate: 1 },
    },
  });
  const accepted = (extensions) => reply({ data: { a: 1 }, extensions });
  const runAll = (client, ...numbers) =>
    finishOnClock(Promise.all(numbers.map((n) => client.run(op, { n }))));

  test("the cost of a request in flight is not deducted twice", async () => {
    const { client, requests } = clientWith(async ({ variables: { n } }) => {
      await delay(n === 2 ? 5000 : 100);
      return accepted(costing(40, 0, n === 1 ? 60 : 100));
    });
    await runAll(client, 0);
    await runAll(client, 1, 2, 3);
    expect(requests[3].at - requests[1].at).toBe(100);
  });

  test("a retry waits for its own cost, though the same query has since cost less", async () => {
    const throttled = { errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }] };
    const { client, requests } = clientWith(async (_, number) => {
      if (number === 1) return reply({ ...throttled, extensions: costing(20, null, 10) });
      await delay(100);
      return accepted(costing(1, 0, 10));
    });
    await runAll(client, 20, 1);
    expect(requests[2].at - requests[0].at).toBeGreaterThanOrEqual(10_000);
  });

  test("a wait for the bucket is announced once, whether or not a rejection caused it", async () => {
    const throttled = { errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }] };
    const waits = [];
    const { client } = clientWith(
      (_, number) =>
        number === 1
          ? reply({ ...throttled, extensions: costing(20, null, 15) })
          : accepted(costing(20, 20, 0)),
      { onEvent: ({ type, ms }) => type === "wait" && waits.push(ms) },
    );
    await runAll(client, 0);
    await runAll(client, 1, 2);
    expect(waits).toEqual([5000, 20_000, expect.any(Number)]);
  });

  test("a forecast holds a request for maxWaitMs at most, and not at all if that would not do", async () => {
    const waits = [];
    const { client, requests } = clientWith(
      (_, number) => delay(100).then(() => accepted(costing(60, 60, number === 1 ? 60 : 0))),
      {
        retry: { maxWaitMs: 5000 },
        onEvent: ({ type, ms }) => type === "wait" && waits.push(ms),
      },
    );
    await runAll(client, 0);
    await runAll(client, 1, 2);
    expect([waits, requests[2].at - requests[1].at]).toEqual([[5000], 100]);
  });

  test("a Retry-After counts, though the bucket would refill sooner", async () => {
    const throttled = {
      errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }],
      extensions: costing(20, null, 19),
    };
    const { client, requests } = clientWith(
      (_, number) => number === 1 && reply(throttled, 200, { "retry-after": "9" }),
    );
    await runAll(client, 0);
    expect(requests[1].at - requests[0].at).toBe(9000);
  });

  test("the cost of a request in flight is deducted, though the server has not done so yet", async () => {
    const { client, requests } = clientWith(async ({ variables: { n } }) => {
      await delay(n === 2 ? 5000 : 100);
      return accepted(n === 1 ? costing(40, 40, 60) : costing(40, 0, 100));
    });
    await runAll(client, 0);
    await runAll(client, 1, 2, 3);
    expect(requests[3].at - requests[1].at).toBe(5000);
  });

  test("an idle bucket fills only to its capacity", async () => {
    const { client, requests } = clientWith(() =>
      delay(100).then(() => accepted(costing(60, 0, 100))),
    );
    await runAll(client, 0);
    await finishOnClock(delay(1_000_000));
    await runAll(client, 1, 2);
    expect(requests[2].at - requests[1].at).toBe(100);
  });

  test.each([
    ["lower than the client's own count", [100, 0], 40_000],
    ["higher than the client's own count", [0, 100], 0],
  ])("the server's figure is believed when it is %s", async (_, levels, waitMs) => {
    const { client, requests } = clientWith((_, number) =>
      accepted(costing(40, 1, levels[number - 1])),
    );
    for (const n of [0, 1, 2]) await runAll(client, n);
    expect(requests[2].at - requests[1].at).toBe(waitMs);
  });

  test("a query that costs more than the bucket holds leaves once the bucket is full", async () => {
    const { client, requests } = clientWith(() => accepted(costing(150, 0, 100)));
    await runAll(client, 0);
    const start = Date.now();
    await runAll(client, 1);
    expect(requests[1].at).toBe(start);
  });
});

test("one field's rate limit fails only its own query of a batch", async () => {
  const error = { message: "Slow down", path: ["q1_a"], extensions: { code: "RATE_LIMITED" } };
  const { client } = clientWith(() => reply({ data: { q0_a: 1, q1_a: null }, errors: [error] }), {
    retry: false,
  });
  const results = await finishOnClock(client.batch([query, query]));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
});

test("so does one whose null spreads to the root", async () => {
  const error = { message: "Slow down", path: ["q1_a"], extensions: { code: "RATE_LIMITED" } };
  const { client } = clientWith(
    (_, number) => number === 1 && reply({ data: null, errors: [error] }),
    { retry: false },
  );
  const results = await finishOnClock(client.batch([query, query]));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
});

test("a new call does not overtake one that waits for the quota", async () => {
  const cost = {
    requestedQueryCost: 50,
    throttleStatus: { maximumAvailable: 100, currentlyAvailable: 0, restoreRate: 10 },
  };
  const { client, requests } = clientWith(() =>
    reply({ data: { a: 1, other: 1 }, extensions: { cost } }),
  );
  await finishOnClock(client.run(query));
  await finishOnClock(Promise.all([client.run(query), client.run(Q.query("other"))]));
  expect(requests.map(({ query }) => query)).toEqual(["query{a}", "query{a}", "query{other}"]);
});

test("after a rate limit requests leave one at a time, in order, and waiting costs no attempt", async () => {
  let opensAt = 0;
  const oncePerSecond = () => {
    if (Date.now() < opensAt) return refusing("Slow down", 429, { "retry-after": "1" })();
    opensAt = Date.now() + 1000;
    return ok()();
  };
  const { client, finish, flight } = setUp(oncePerSecond, { retry: { attempts: 3 } });
  const order = [];
  await finish(
    Promise.all(
      Array.from({ length: 20 }, (_, index) => client.run(query).then(() => order.push(index))),
    ),
  );
  expect(order).toEqual([...Array(20).keys()]);
  expect(Math.max(...flight.most.slice(9))).toBe(1);
});

test("and then more and more at once", async () => {
  const { client, finish, flight } = setUp(
    inTurn(refusing("Slow down", 429), () => new Promise(setImmediate).then(ok())),
  );
  await finish(client.run(query));
  await finish(Promise.all(Array.from({ length: 100 }, () => client.run(query))));
  expect(Math.max(...flight.most)).toBe(8);
});

describe("a reset", () => {
  const code = (name, extensions = {}) => ({
    message: "No",
    extensions: { code: name, ...extensions },
  });
  const seconds = (ms) => String(Math.floor((Date.now() + ms) / 1000));
  const linear = (budget, ms) => ({
    "x-ratelimit-requests-reset": String(Date.now() + 3_600_000),
    [`x-ratelimit-${budget}-remaining`]: "0",
    [`x-ratelimit-${budget}-reset`]: String(Date.now() + ms),
  });
  const github = (ms) => ({ "x-ratelimit-remaining": "0", "x-ratelimit-reset": seconds(ms) });

  describe.each([
    ...["requests", "complexity", "endpoint-requests"].map((budget) => [
      `Linear's ${budget}`,
      (ms) => refusing(code("RATELIMITED"), 400, linear(budget, ms)),
    ]),
    ["GitHub's, without a code", (ms) => refusing("API rate limit exceeded", 200, github(ms))],
    ["GitLab's", (ms) => refusing("Retry later", 429, { "ratelimit-reset": seconds(ms) })],
    [
      "Contentful's",
      (ms) => refusing("No", 429, { "x-contentful-ratelimit-reset": String(ms / 1000) }),
    ],
    [
      "monday.com's",
      (ms) => refusing(code("COMPLEXITY_BUDGET_EXHAUSTED", { retry_in_seconds: ms / 1000 })),
    ],
    [
      "Apollo Router's",
      (ms) => refusing(code("REQUEST_RATE_LIMITED"), 503, { "retry-after": String(ms / 1000) }),
    ],
  ] as any)("%s", (_, limited) => {
    test("4 s off is waited for", async () => {
      const { client, finish, requests } = setUp(inTurn(limited(4000), ok()));
      await finish(client.run(query));
      expect(Math.abs(requests[1].at - requests[0].at - 4000)).toBeLessThanOrEqual(1100);
    });

    test("30 minutes off fails at once, and says when", async () => {
      const { client, finish, requests } = setUp(limited(1_800_000));
      const { retryAt } = await finish(failure(client.run(query)));
      expect(Math.abs(retryAt - Date.now() - 1_800_000)).toBeLessThanOrEqual(1100);
      expect(requests).toHaveLength(1);
    });
  });

  test.each([github, (ms) => linear("complexity", ms)])(
    "in a good reply is waited for before the refusal",
    async (spent) => {
      const { client, finish, requests } = setUp(
        inTurn(ok(spent(4000)), ok(spent(1_800_000)), ok()),
      );
      for (let call = 0; call < 3; call++) await finish(client.run(query));
      expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(3900);
      // One that is too far off is left to the server.
      expect(requests[2].at - requests[1].at).toBeLessThan(500);
    },
  );
});

test("a later reply does not undo the news that the quota is spent", async () => {
  const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "9" };
  const { client, requests } = clientWith(async (_, number) => {
    await delay(number * 100);
    return reply({ data: { a: 1 } }, 200, number === 1 ? spent : {});
  });
  await finishOnClock(Promise.all([client.run(query), client.run(query)]));
  await finishOnClock(client.run(query));
  expect(requests[2].at - requests[0].at).toBe(10_100);
});

test.each([
  [503, 10_000],
  [429, 72_000],
])("the waits after a %i stop growing at %i ms", async (status, most) => {
  const waits = [];
  const { client } = clientWith(() => reply("", status), {
    retry: { attempts: 12, maxWaitMs: Infinity },
    onEvent: ({ type, ms }) => type === "wait" && waits.push(ms),
  });
  await finishOnClock(failure(client.run(query)));
  expect(waits.at(-1)).toBeLessThanOrEqual(most);
  expect(waits.at(-1)).toBeGreaterThanOrEqual(most / 2);
});

test("a transient failure that names no wait holds no other call back", async () => {
  const { client, requests } = clientWith((_, number) => number === 1 && reply("", 503));
  await finishOnClock(Promise.all([client.run(query), delay(1).then(() => client.run(query))]));
  expect(requests[1].at - requests[0].at).toBe(1);
});

// workerd drops a call's timers with the call. `check:package` tries that on workerd itself.
test("calls that have lost their timers do not block later calls", async () => {
  const never = new Promise(() => {});
  const { client } = clientWith((_, number) => number === 1 && never, {
    concurrency: 1,
    timeoutMs: 5000,
  });
  for (let call = 0; call < 20; call++) void client.run(query);
  await jest.advanceTimersByTimeAsync(10);
  jest.clearAllTimers();
  expect(await finishOnClock(client.run(query), 10_000)).toEqual({ a: 1 });
});

test("a call that was dropped after a long wait holds others back only briefly once its turn has come", async () => {
  const { client, requests } = clientWith(
    (_, number) => (number === 1 ? delay(15_000).then(() => NULLS) : NULLS),
    {
      concurrency: 1,
    },
  );
  void Promise.all([
    client.run(query),
    client.run(query),
    delay(500).then(() => client.run(query)),
    delay(900).then(() => client.run(Q.query("earlier"))),
  ]);
  await jest.advanceTimersByTimeAsync(14_400);

  // The third call wakes at 14.5 s. Its next wait never ends, whoever wakes it.
  const { Promise: Native } = globalThis;
  const ignore = () => undefined;
  globalThis.Promise = new Proxy(Native, {
    construct: (_, [start]) => new Native(() => start(ignore, ignore)),
  });
  jest.advanceTimersByTime(200);
  await new Native(setImmediate);
  globalThis.Promise = Native;

  await finishOnClock(client.run(Q.query("later")), 5000);
  expect(requests.map(({ query }) => query)).toContain("query{earlier}");
});

test("an ordinary error in the response that spends the last point is not retried", async () => {
  const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "10" };
  const { client, requests } = clientWith(() =>
    reply({ errors: [{ message: "No" }] }, 200, headers),
  );
  await finishOnClock(failure(client.run(query)));
  expect(requests).toHaveLength(1);
});

test("calls keep their order when a busy event loop has made every timer late", async () => {
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "retry-after": "3" }),
    { concurrency: 1 },
  );
  const names = ["a", "b", "c", "d"];
  const calls = Promise.all(names.map((name) => client.run(Q.query("a").name(name))));
  await jest.advanceTimersByTimeAsync(1500);
  jest.setSystemTime(Date.now() + 3300);
  await finishOnClock(calls);
  expect(requests.slice(1).map(({ operationName }) => operationName)).toEqual(names);
});
