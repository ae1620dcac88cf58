// A request that the server rejects for its size is made smaller, and the client remembers.
import { Q } from "querent";

import { failure } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, costing, NULLS, refusal, reply, times } from "../in-memory";
import { largest, lookUps, queriesIn, sizesIn } from "../tracker";

const accepted = () => NULLS;
const list = (name, ...items) => Q.field(name).all().nodes("id", items);
const [plain, flat, nested] = [Q.query("a"), Q.query(list("a")), Q.query(list("a", list("b")))];

useFakeClock();

test("once the server has accepted a size, requests of that size leave together", async () => {
  const { client } = clientWith(() => delay(100).then(accepted));
  const results = await finish(client.batch(Array(250).fill(plain)), 300);
  expect(results).toEqual(Array(250).fill({ status: "fulfilled", value: { a: null } }));
});

test.each<[string, any, number, number]>([
  ["states", (count) => costing(count, 5), 50, 12],
  ["states, and then lowers", (count, number) => costing(count, number <= 2 ? 25 : 10), 50, 8],
  ["answers with a 413", (count) => (count > 2 ? reply("", 413) : NULLS), 5, 9],
  ["does not state", (count) => (count > 12 ? refusal("Query too complex") : NULLS), 500, 60],
])("a batch gets past a limit that the server %s", async (_, server, length, budget) => {
  const { client, requests } = clientWith((request, number) => server(queriesIn(request), number));
  expect(await client.batch(Array(length).fill(plain))).toEqual(
    Array(length).fill({ status: "fulfilled", value: { a: null } }),
  );
  expect(requests.length).toBeLessThanOrEqual(budget);
});

test("inner pages shrink before outer ones", async () => {
  const { client, requests } = clientWith((_, number) => costing(number > 1 ? 0 : 20, 10));
  await client.run(nested);
  const [before, after] = requests.map(sizesIn);
  expect([after[0] === before[0], after[1] < before[1]]).toEqual([true, true]);
});

test("different kinds of query share a request while no limit is known", async () => {
  const { client, requests } = clientWith(accepted);
  await client.batch([plain, flat, nested]);
  expect(requests).toHaveLength(1);
});

describe("what was learned", () => {
  test("of one operation does not shrink another", async () => {
    const { client, requests } = clientWith((_, number) => costing(number === 1 ? 2 : 0, 1));
    await client.run(flat);
    await client.run(Q.query(list("b")));
    expect(sizesIn(requests.at(-1))).toEqual(sizesIn(requests[0]));
  });

  test("outlasts a failure that has nothing to do with size", async () => {
    let isDown = false;
    const { client, requests } = clientWith((request) =>
      isDown ? reply("", 503) : costing(sizesIn(request)[0], 50),
    );
    await client.run(flat);
    isDown = true;
    await finish(failure(client.run(flat)));
    isDown = false;
    requests.length = 0;
    await client.run(flat);
    expect(requests).toHaveLength(1);
  });

  test("holds for each of 256 operations", async () => {
    const { client, requests } = clientWith((request) => costing(largest(request), 50));
    const nameOf = (n) => n.toString(2).replaceAll("0", "a").replaceAll("1", "b");
    const ops = times(256, (n) => Q.query(list(nameOf(n))));
    for (const op of ops) await client.run(op);
    requests.length = 0;
    for (const op of ops) await client.run(op);
    expect(requests).toHaveLength(ops.length);
  });
});

test.each([
  ["a 502 without retries", () => reply("", 502), { retry: false }, 1],
  ["a stated cost without retries", () => costing(2, 1), { retry: false }, 5],
  ["a redirect that is refused", () => reply("", 303, { location: "/a" }), {}, 1],
])(
  "after %s, a paged query shrinks only if size is known to be the cause",
  async (_, answer, options, sent) => {
    const { client, requests } = clientWith(answer, options);
    await finish(failure(client.run(flat)));
    expect(requests.length).toBeLessThanOrEqual(sent);
    expect(requests.length > 1).toBe(sent > 1);
  },
);

test.each<[string, any, any, any]>([
  ["too-large", (request) => costing(queriesIn(request), 2), {}, "too-large"],
  ["limits", accepted, { limits: { queries: 2 } }, "limits"],
  [
    "refused",
    (request) =>
      queriesIn(request) > 2
        ? reply({ errors: [{ message: "No", type: "FORBIDDEN" }] })
        : accepted(),
    {},
    "refused",
  ],
])(
  "a batch's events say that it is smaller for the reason %s",
  async (_, server, options, reason) => {
    const events = [];
    const { client } = clientWith(server, { ...options, onEvent: (event) => events.push(event) });
    await client.batch(Array(4).fill(plain));
    expect(events.find(({ smaller }) => smaller).smaller).toBe(reason);
  },
);

test.each<[string, any, any, RegExp]>([
  ["nothing else was tried", [plain], () => costing(2, 1), /of 1$/],
  [
    "the query was merged before",
    [plain, plain],
    () => costing(2, 1),
    /After 1 larger request, this query was sent alone\.$/,
  ],
  [
    "the connection is lost",
    [plain, plain],
    (_, number) => (number > 1 ? Promise.reject(new Error("Reset")) : costing(2, 1)),
    /Reset\nAfter 1/,
  ],
  ["the time runs out", [plain, plain], () => new Promise(() => {}), /timeoutMs\.\nAfter 1/],
])("an error says what was tried if %s", async (_, queries, server, message) => {
  const results = await finish(
    clientWith(server).client.batch([...queries, Q.query("b").directive("apart")]),
  );
  expect(results[0].reason.message).toMatch(message);
});

test("an error does not speak of the smallest pages if larger ones failed for another cause", async () => {
  const { client } = clientWith((_, number) => (number === 1 ? costing(2, 1) : reply("", 503)));
  expect((await finish(failure(client.run(flat)))).message).not.toContain("After");
});

test("a failure that classify calls transient is retried at the same size", async () => {
  const { client, requests } = clientWith(
    (_, number) => (number === 1 ? refusal("Hm") : accepted()),
    {
      classify: () => ({ cause: "passing" }),
    },
  );
  await finish(client.run(flat));
  expect(requests[1].query).toBe(requests[0].query);
});

describe("under a stated cost limit, queries are still merged", () => {
  function setUp(max) {
    return clientWith(({ query }) => {
      const sizes = [...query.matchAll(/a\(first:(\d+)\).*?b\(first:(\d+)/g)];
      return costing(
        sizes.reduce((sum, [, a, b]) => sum + a * (1 + Number(b)), 1),
        max,
      );
    });
  }

  test("after a light one has shared a request with a heavy one", async () => {
    const { client, requests } = setUp(5000);
    await client.batch([nested, plain]);
    requests.length = 0;
    await client.batch(Array(100).fill(plain));
    expect(requests.length).toBeLessThanOrEqual(3);
  });

  test("once their inner pages have shrunk", async () => {
    const { client, requests } = setUp(10_000);
    await client.batch(Array(300).fill(nested));
    expect(requests.length).toBeLessThan(25);
  });
});

test("a learned limit outlasts many other queries, and sizes grow back once it is lifted", async () => {
  let cap = 3;
  const isOver = (request) => queriesIn(request) > cap;
  const { client, requests } = clientWith((request) =>
    isOver(request) ? refusal("Query too complex") : NULLS,
  );
  await client.batch(lookUps(Q, 50));
  for (let length = 1; length < 300; length++) await client.run(Q.query("a".repeat(length)));
  requests.length = 0;
  await client.batch(lookUps(Q, 50));
  expect(requests.filter(isOver).length).toBeLessThanOrEqual(1);

  cap = Infinity;
  await client.batch(lookUps(Q, 3200));
  expect(Math.max(...requests.slice(-3).map(queriesIn))).toBe(50);
});

test("the client's own timeout is met with smaller pages", async () => {
  const { client } = clientWith((request) =>
    largest(request) > 30 ? new Promise(() => {}) : NULLS,
  );
  expect(await finish(client.run(flat))).toEqual({ a: null });
});
