// Each rule for sizing requests, and what goes worse without it.
import { trackerWith } from "@querent/servers";
import { Q } from "querent";
import { createClient } from "querent/client";

import { part, refuse, ROWS } from "../../support/apis";
import { callsDuring } from "../../support/calls";
import { failure } from "../../support/http";
import { delay, finish, useFakeClock } from "./clock";
import { clientWith, NULLS, reply, times } from "./in-memory";
import { allItems, allRows, setUp } from "./schema-server";
import { exportOf as exportIssues, queriesIn, recorded, trackerQ, truthOf } from "./tracker";

useFakeClock();

const list = (name, ...items) => Q.field(name).all().nodes("id", items);
const [plain, flat, nested] = [Q.query("a"), Q.query(list("a")), Q.query(list("a", list("b")))];
const sizesIn = ({ query }) => [...query.matchAll(/first:(\d+)/g)].map(([, size]) => Number(size));
const accepted = () => NULLS;
const rejected = (message, path = undefined) => reply({ errors: [{ message, path }] });
const costing = (cost, max) =>
  cost > max
    ? rejected(`Query has complexity of ${cost}, which exceeds max complexity of ${max}`)
    : accepted();

describe("requests of a size that the server has accepted", () => {
  test("leave together, after the first has left alone", async () => {
    const { client, requests } = clientWith(() => delay(100).then(accepted));
    await finish(client.batch(Array(250).fill(plain)));
    expect(requests.map(({ at }) => at - requests[0].at)).toEqual([0, 100, 100, 100, 100]);
  });

  test("leave no more than concurrency allows, so those that wait can still shrink", async () => {
    const server = (request, number) =>
      delay(100).then(() => costing(number > 1 ? queriesIn(request) : 0, 10));
    const { client, requests } = clientWith(server, { concurrency: 2 });
    await finish(client.batch(Array(500).fill(plain)));
    expect(requests.filter((request) => queriesIn(request) === 50)).toHaveLength(3);
  });

  test("need not wait for a request of another size to be tested", async () => {
    const { client, requests } = clientWith(() => delay(100).then(accepted));
    await finish(client.batch([plain, plain]));
    await finish(client.batch(Array(7).fill(plain), { size: 5 }));
    expect(requests[2].at).toBe(requests[1].at);
  });

  test("do not vouch for larger pages", async () => {
    const { client, requests } = clientWith(() => delay(100).then(accepted));
    const op = Q.query(
      Q.field("a")
        .args({ first: Q.var("n", "Int") })
        .all()
        .nodes("id"),
    );
    await finish(client.run(op, { n: 5 }));
    await finish(client.batch(Array(2).fill([op, { n: 90 }]), { size: 1 }));
    expect(requests[2].at - requests[1].at).toBe(100);
  });
});

test("different kinds of query share a request while no limit is known", async () => {
  const { client, requests } = clientWith(accepted);
  await client.batch([plain, flat, nested]);
  expect(requests).toHaveLength(1);
});

test("a limit that the server states is not tested again", async () => {
  const { client, requests } = clientWith((request) => costing(queriesIn(request), 5));
  await client.batch(Array(50).fill(plain));
  expect(requests.map(queriesIn)).toEqual([50, ...Array(10).fill(5)]);
});

test("a stated limit that falls after good requests is trusted again", async () => {
  const { client, requests } = clientWith((request, number) =>
    costing(queriesIn(request), number <= 2 ? 25 : 10),
  );
  await client.batch(Array(50).fill(plain));
  expect(requests.map(queriesIn)).toEqual([50, 25, 25, 10, 10, 5]);
});

test("a limit that the server does not state is approached by doubling at most", async () => {
  const { client, requests } = clientWith((request) =>
    queriesIn(request) > 120 ? rejected("Query too complex") : accepted(),
  );
  await client.batch(Array(1000).fill(plain), { size: 400 });
  expect(requests.slice(0, 5).map(queriesIn)).toEqual([400, 100, 200, 100, 100]);
});

describe("pages shrink", () => {
  /** The sizes of the second request, if the first was so many times over the limit. */
  async function sizesAfter(timesOver, ...lists) {
    const { client, requests } = clientWith((_, number) =>
      costing(number > 1 ? 0 : Math.round(10 * timesOver), 10),
    );
    await client.run(Q.query(lists));
    return sizesIn(requests[1]);
  }

  test("inside first, but only to their typical size", async () => {
    expect(await sizesAfter(2, list("a", list("b")))).toEqual([100, 5]);
    expect(await sizesAfter(100, list("a", list("b")))).toEqual([14, 5]);
  });

  test("in every outer list before an inner list goes below that", async () => {
    const ofSize = (name, first, ...items) =>
      Q.field(name).args({ first }).all().nodes("id", items);
    expect(await sizesAfter(1.1, ofSize("a", 1, ofSize("b", 5)), ofSize("c", 4))).toEqual([
      1, 5, 2,
    ]);
  });

  test("evenly in lists that stand side by side", async () => {
    const [first, second] = await sizesAfter(5, list("a"), list("b"));
    expect(Math.min(first, second)).toBeGreaterThan(5);
  });

  test("never in a list without .all(), which counts as it is", async () => {
    const outer = Q.field("a").args({ first: 10 }).nodes(list("b"));
    expect(await sizesAfter(2, outer)).toEqual([10, 48]);
  });
});

describe("what was learned", () => {
  test("from a stated limit on merged queries outlasts the rejection of a lone query", async () => {
    const { client, requests } = clientWith((request, number) =>
      costing(number === 4 ? 10 : queriesIn(request), 5),
    );
    for (const count of [10, 1, 10]) await client.batch(Array(count).fill(flat));
    expect(requests.map(queriesIn)).toEqual([10, 5, 5, 1, 1, 5, 5]);
  });

  test("of one operation does not shrink another that is as long", async () => {
    const { client, requests } = clientWith((_, number) => costing(number === 1 ? 2 : 0, 1));
    await client.run(flat);
    await client.run(Q.query(list("b")));
    expect(sizesIn(requests.at(-1))).toEqual([100]);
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

  test("is kept apart for each of the 256 operations that ran last", async () => {
    const { client, requests } = clientWith((request) => costing(sizesIn(request)[0], 50));
    const named = (index) =>
      Q.query(list([...index.toString(2).padStart(9, "0")].map((bit) => "ab"[bit]).join("")));
    const requestsFor = async (index) => {
      requests.length = 0;
      await client.run(named(index));
      return requests.length;
    };
    for (let index = 0; index < 256; index++) expect(await requestsFor(index)).toBe(2);
    const later = [
      await requestsFor(0),
      await requestsFor(256),
      await requestsFor(0),
      await requestsFor(1),
    ];
    expect(later).toEqual([1, 2, 1, 2]);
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
    expect(requests).toHaveLength(sent);
  },
);

test("a 500 is retried once before the request shrinks", async () => {
  const { client, requests } = clientWith(() => reply("", 500));
  await finish(failure(client.run(flat)));
  expect(requests.slice(0, 3).flatMap(sizesIn)).toEqual([100, 100, 1]);
});

test.each<[string, any, any, any]>([
  ["too-large", (request) => costing(queriesIn(request), 2), {}, [undefined, "too-large"]],
  ["limits", accepted, { limits: { queries: 2 } }, ["limits", undefined]],
  [
    "refused",
    (request) =>
      queriesIn(request) > 2
        ? reply({ errors: [{ message: "No", type: "FORBIDDEN" }] })
        : accepted(),
    {},
    [undefined, "refused"],
  ],
])(
  "a batch's events say that it is smaller for the reason %s",
  async (_, server, options, reasons) => {
    const events = [];
    const { client } = clientWith(server, { ...options, onEvent: (event) => events.push(event) });
    await client.batch(Array(4).fill(plain));
    expect(events.slice(0, 2).map(({ smaller }) => smaller)).toEqual(reasons);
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

test.each([
  ["fails in other words", () => rejected("Select something")],
  [
    "has data beside the same error",
    () => reply({ data: { __typename: "Query" }, errors: [{ message: "No" }] }),
  ],
])("the rest of a batch goes on if the empty query %s", async (_, answer) => {
  const { client } = clientWith(({ query }) =>
    query.includes("__typename") ? answer() : query.includes("bad") ? rejected("No") : accepted(),
  );
  const results = await client.batch([...Array(4).fill(Q.query("bad")), plain], { size: 1 });
  expect(results.at(-1).status).toBe("fulfilled");
});

test("after a failure, queries go alone only until one succeeds", async () => {
  const { client, requests } = clientWith(
    ({ query }) =>
      query.includes("bad")
        ? reply({ errors: [{ message: "No", type: "FORBIDDEN" }] })
        : accepted(),
    { concurrency: 1 },
  );
  await client.batch([Q.query("bad").directive("apart"), ...Array(20).fill(plain)]);
  expect(requests.map(queriesIn)).toEqual([1, 1, 19]);
});

describe("an error in unknown words", () => {
  const SDL = `type Parent { id: ID! rows(offset: Int, limit: Int): [Row!] }
    type Query { parents(offset: Int, limit: Int): [Parent!] }`;
  const exportOf = (Q) =>
    Q.query(Q.field("parents").all().select(Q.field("rows").all().select("id")));
  const slice = (rows, { offset = 0, limit }) => rows.slice(offset, offset + limit);
  const capped = (rows, args) => (args.limit > 40 ? refuse("Zu viel") : slice(rows, args));
  const serve = (outer, inner, answer = undefined) => {
    const parents = times(3, (id) => ({ id, rows: (args) => inner(part(0, id + 1), args) }));
    return setUp(SDL, { parents: (args) => outer(parents, args) }, answer);
  };

  test.each([
    ["outer", capped, slice],
    ["inner", slice, capped],
  ])("that caps the %s list is got past", async (_, outer, inner) => {
    const { Q, client, requests } = await serve(outer, inner);
    expect((await client.run(exportOf(Q))).parents.map(({ rows }) => rows.length)).toEqual([
      1, 2, 3,
    ]);
    expect(requests.length).toBeLessThan(15);
  });

  test("that comes at every size costs a few requests in all", async () => {
    const { Q, client, requests } = await serve(() => refuse("Broken"), slice);
    await client.batch(Array(20).fill(exportOf(Q)), { size: 1 });
    expect(requests.length).toBeLessThan(20 + 12);
  });

  test("at a paged query is diagnosed though a query of another kind has data", async () => {
    const { Q, client } = await serve(capped, slice);
    const results = await client.batch([exportOf(Q), Q.query("__typename")]);
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled"]);
  });

  test("at a page that the client has let grow is diagnosed though a shorter page has data", async () => {
    const { Q, client } = await setUp("type Query { rows(offset: Int, limit: Int): [Row] }", {
      rows: (args) => capped(ROWS, args),
    });
    const op = (limit) => Q.query(Q.field("rows").all({ limit }).select("id"));
    const results = await client.batch([250, 60].map(op));
    expect(results.map(({ value }) => value?.rows.length)).toEqual([250, 60]);
  });

  test("at a paged query is diagnosed though another field has given a page as large", async () => {
    const sdl =
      "type Query { rows(offset: Int, limit: Int): [Row] other(offset: Int, limit: Int): [Row] }";
    const { Q, client } = await setUp(sdl, { rows: (args) => capped([], args), other: [] });
    const ops = ["rows", "other"].map((name) =>
      Q.query(Q.field(name).as("rows").all().select("id")),
    );
    expect((await client.batch(ops))[0].value).toEqual({ rows: [] });
  });

  test("at one row's list is not diagnosed, since other rows have theirs", async () => {
    const { Q, client, requests } = await serve(slice, (rows, args) =>
      rows.length === 2 ? refuse("Broken") : slice(rows, args),
    );
    await failure(client.run(exportOf(Q)));
    expect(requests).toHaveLength(1);
  });

  test("at the list of a request's last query is met with smaller pages, though another query has data", async () => {
    const rows = ({ isHeavy, ...args }) => (isHeavy ? capped([], args) : []);
    const sdl = "type Query { rows(isHeavy: Boolean, offset: Int, limit: Int): [Row] }";
    const { Q, client } = await setUp(sdl, { rows });
    const op = (isHeavy) => Q.query(Q.field("rows").args({ isHeavy }).all().select("id"));
    expect((await client.batch([false, true].map(op)))[1].value).toEqual({ rows: [] });
  });

  test("in thousands of rows costs work in step with their number", async () => {
    async function workFor(count) {
      const parents = times(count, (id) => ({ id, rows: id < count - 1 ? null : [] }));
      const errors = times(count - 1, (row) => ({ message: "No", path: ["parents", row, "rows"] }));
      const { client } = clientWith(() => reply({ data: { parents }, errors }));
      const rows = Q.field("rows")
        .all({ by: { offset: "offset", size: "limit" } })
        .select("id");
      const op = Q.query(Q.field("parents").select("id", rows));
      return (await callsDuring(Object, "hasOwn", () => failure(client.run(op)))).length;
    }
    expect(await workFor(400)).toBeLessThan(15 * (await workFor(40)));
  });

  describe("where some parents are empty", () => {
    const SDL = `type Row { id: ID! rows(offset: Int, limit: Int): [Row] tags(offset: Int, limit: Int): [Row] }
      type Query { rows(of: Int, offset: Int, limit: Int): [Row] }`;
    const all = (Q, name, ...items) => Q.field(name).all().select("id", items);

    test("is diagnosed though a query that did not reach the capped list has data", async () => {
      const row = { id: 1, rows: (args) => capped([], args) };
      const { Q, client } = await setUp(SDL, {
        rows: ({ of, ...args }) => slice(of === 1 ? [] : [row], args),
      });
      const op = (of) => Q.query(all(Q, "rows", all(Q, "rows")).args({ of }));
      const results = await client.batch([0, 1, 2].map(op));
      expect(results.map(({ value }) => value?.rows.length)).toEqual([1, 0, 1]);
    });
  });

  test("in every query of a large request costs work in step with their number", async () => {
    async function workFor(count) {
      const errors = times(count, (index) => ({ message: "No", path: [`q${index}_a`] }));
      const { client } = clientWith((_, number) =>
        number === 1 ? reply({ data: {}, errors }) : rejected("No", ["a"]),
      );
      const batch = () => client.batch(Array(count).fill(plain), { size: count });
      return (await callsDuring(Object, "hasOwn", batch)).length;
    }
    expect(await workFor(400)).toBeLessThan(15 * (await workFor(40)));
  });

  test("at the list of the row that overlaps is diagnosed if it has nulled the whole page", async () => {
    const sdl = SDL.replace("[Row!]", "[Row!]!");
    const rows = () => (requests.length === 2 ? refuse("Zu viel") : []);
    const parents = times(3, (id) => ({ id, rows }));
    const { Q, client, requests } = await setUp(sdl, { parents: (args) => slice(parents, args) });
    const op = Q.query(
      Q.field("parents").args({ limit: 2 }).all().select(Q.field("rows").all().select("id")),
    );
    expect((await client.run(op)).parents).toHaveLength(3);
  });

  describe("at a field below the root", () => {
    const sdl = "type Row { stats: Int } type Query { row: Row }";
    const batchOf = async (stats) => {
      const { Q, client, requests } = await setUp(sdl, { row: { stats } });
      const op = Q.query(Q.field("row").select("stats"));
      const results = await client.batch([op, op]);
      return [results.map(({ value }) => value?.row.stats), requests.map(queriesIn)];
    };

    test("is met with fewer queries, if the field may be used only once in a request", async () => {
      const stats = (_, __, { path }) => (path.prev.key === "q1_row" ? refuse("Once") : 1);
      expect(await batchOf(stats)).toEqual([
        [1, 1],
        [2, 1, 1, 1],
      ]);
    });
  });

  test("past the end of a counted list is not diagnosed", async () => {
    const sdl = `type Page { items: [Row] total: Int } type Query { rows(total: Int, page: Int = 1, size: Int): Page }`;
    const rows = ({ total, page, size }) =>
      (page - 1) * size >= total
        ? refuse("Past the end")
        : { total, items: page ? part(0, total).slice((page - 1) * size, page * size) : [] };
    const { Q, client, requests } = await setUp(sdl, { rows });
    const results = await client.batch([200, 100].map((total) => allItems(Q, { total })));
    expect(results.map(({ value }) => value.rows.items.length)).toEqual([200, 100]);
    expect(requests).toHaveLength(3);
  });

  test("with no path is diagnosed however many queries have failed before", async () => {
    const { client } = clientWith(
      (request) => {
        const [broken] = /broken\w/.exec(request.query) ?? [];
        return broken || sizesIn(request)[0] > 40 ? rejected(broken ?? "Zu viel") : accepted();
      },
      { concurrency: 1 },
    );
    const results = await client.batch([Q.query(list("brokenA")), Q.query(list("brokenB")), flat], {
      size: 1,
    });
    expect(results.map(({ status }) => status)).toEqual(["rejected", "rejected", "fulfilled"]);
  });

  test("at the root of a batch's first query is not diagnosed if another has data", async () => {
    const errors = [{ message: "No", path: ["q0_a"] }];
    const { client, requests } = clientWith(() => reply({ data: { q0_a: null, q1_a: 1 }, errors }));
    await client.batch([plain, plain]);
    expect(requests).toHaveLength(1);
  });

  describe("that a server uses both for its cap and for a broken query", () => {
    async function requestsFor(kinds, options = {}) {
      const rows = ({ isBroken, ...args }) => (isBroken ? refuse("Zu viel") : capped(ROWS, args));
      const { Q, client, requests } = await setUp(
        "type Query { rows(isBroken: Boolean, offset: Int, limit: Int): [Row] }",
        { rows },
      );
      const op = (limit = undefined) =>
        Q.query(
          Q.field("rows")
            .args({ isBroken: Q.var("isBroken") })
            .all({ limit })
            .select("id"),
        );
      const queries = {
        good: op(),
        broken: [op(), { isBroken: true }],
        short: op(5),
        plain: Q.query("__typename"),
      };
      const results = await client.batch(
        kinds.map((kind) => queries[kind]),
        options,
      );
      expect(results.map(({ status }) => status === "rejected")).toEqual(
        kinds.map((kind) => kind === "broken"),
      );
      return requests.length;
    }

    test("fails only the broken query", async () => {
      await requestsFor(["broken", "plain", "good", "good"], { size: 2 });
    });
    test("is diagnosed for each query that it fails in one request", async () => {
      await requestsFor(["broken", "good"]);
    });
    test("does not make the others' pages small", async () => {
      expect(await requestsFor(["good", "broken", "good"])).toBeLessThan(20);
    });
    test("is diagnosed though a query with a smaller page has data", async () => {
      await requestsFor(["good", "short"]);
    });
  });

  test("at a paged query is diagnosed behind another query's own error", async () => {
    const { Q, client } = await setUp(
      "type Query { bad: Int rows(offset: Int, limit: Int): [Row] }",
      { bad: () => refuse("Broken"), rows: (args) => capped(ROWS, args) },
    );
    const results = await client.batch([
      Q.query("bad"),
      Q.query(Q.field("rows").all().select("id")),
    ]);
    expect(results.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
  });

  test("at a paged query is diagnosed though one with fewer rows has data", async () => {
    const { Q, client } = await serve(capped, slice);
    const short = Q.query(
      Q.field("parents").all({ limit: 2 }).select(Q.field("rows").all().select("id")),
    );
    expect((await client.batch([short, exportOf(Q)])).map(({ status }) => status)).toEqual([
      "fulfilled",
      "fulfilled",
    ]);
  });

  test("on a later page of a parent without an id is met with smaller pages", async () => {
    const rows = (args) => (args.offset && args.limit > 40 ? refuse("Zu viel") : slice(ROWS, args));
    const sdl =
      "type Parent { rows(offset: Int, limit: Int): [Row!] } type Query { parents: [Parent!] }";
    const { Q, client } = await setUp(sdl, { parents: [{ rows }] });
    const op = Q.query(Q.field("parents").select(Q.field("rows").all().select("id")));
    expect(await client.run(op)).toEqual({ parents: [{ rows: ROWS }] });
  });
});

const rowsIn = ({ query }) =>
  query
    .split(/q\d+_\w+:/)
    .reduce((sum, part) => sum + sizesIn({ query: part }).reduce((a, b) => a * b, 1), 0);

test.each<[string, any, number]>([
  ["a cap on pages", (request) => Math.max(...sizesIn(request)) > 30, 60],
  ["a cost", (request) => rowsIn(request) > 60, 110],
  ["both", (request) => Math.max(...sizesIn(request)) > 30 || rowsIn(request) > 100, 110],
  ["a number of queries", (request) => queriesIn(request) > 4, 22],
])("under %s, in unknown words, an export stays within its budget", async (_, isOver, budget) => {
  jest.useRealTimers();
  const tracker = trackerWith();
  const { fetch, requests } = recorded((url, init) =>
    isOver(JSON.parse(init.body)) ? rejected("Nope") : tracker(url, init),
  );
  const client = createClient({ url: "http://localhost/graphql", fetch });
  expect(await client.run(exportIssues(await trackerQ(), 2))).toEqual(truthOf(2));
  expect(requests.length).toBeLessThanOrEqual(budget);
});

test("an outage fails the rest of a batch at once, though its words change", async () => {
  const { client, requests } = clientWith((_, number) => reply("down ".repeat(number), 503), {
    retry: false,
  });
  await client.batch(Array(20).fill(plain), { size: 1 });
  expect(requests).toHaveLength(2);
});

test("an error does not speak of the smallest pages if larger ones failed for another cause", async () => {
  const { client } = clientWith((_, number) => (number === 1 ? costing(2, 1) : reply("", 503)));
  expect((await finish(failure(client.run(flat)))).message).not.toContain("After");
});

test("a failure that classify calls transient is retried at the same size", async () => {
  const { client, requests } = clientWith(
    (_, number) => (number === 1 ? rejected("Hm") : accepted()),
    {
      classify: () => ({ cause: "passing" }),
    },
  );
  await finish(client.run(flat));
  expect(requests.flatMap(sizesIn)).toEqual([100, 100]);
});

test("a guessed limit that is far above what was accepted is approached by doubling", async () => {
  const { client, requests } = clientWith((_, number) =>
    number === 2 ? rejected("Query too complex") : accepted(),
  );
  await client.batch(Array(2).fill(plain));
  await client.batch(Array(400).fill(plain), { size: 400 });
  expect(requests.slice(0, 5).map(queriesIn)).toEqual([2, 400, 4, 8, 16]);
});

test("a limit on rows that the server's numbers put very low may still grow", async () => {
  const { client, requests } = clientWith((_, number) => costing(number === 1 ? 20 : 0, 1));
  for (let run = 0; run < 2; run++) await client.run(flat);
  expect(requests.flatMap(sizesIn)).toEqual([100, 4, 9]);
});

test("the first page of an inner list is sized by the lists seen, once there are enough", async () => {
  const empty = {
    edges: [],
    _q0: { hasNextPage: false },
    _q1: { hasNextPage: false },
    _q2: { hasNextPage: false },
  };
  const rows = { ...empty, edges: times(10, (id) => ({ node: { id, b: empty } })) };
  const { client, requests } = clientWith((_, number) =>
    number === 1 ? costing(2, 1) : reply({ data: { a: rows } }),
  );
  for (let run = 0; run < 3; run++) await client.run(nested);
  expect(requests.map((request) => sizesIn(request)[1])).toEqual([100, 5, 5, 1]);
});

test("the empty query is sent after every third failure in a row", async () => {
  const { client, requests } = clientWith(({ query }) => query.includes("bad") && rejected("No"), {
    concurrency: 1,
  });
  await client.batch(Array(8).fill(Q.query("bad")), { size: 1 });
  expect(requests.filter(({ query }) => query.includes("__typename"))).toHaveLength(2);
});

test("when an operation fails, its waiting query is dropped from among the others", async () => {
  const sdl =
    "type Query { a(id: Int, offset: Int, limit: Int): [Row] b(id: Int, offset: Int, limit: Int): [Row] }";
  const rows = ({ offset = 0, limit }) => part(offset, limit);
  const { Q, client, requests } = await setUp(
    sdl,
    { a: (args) => (args.id === 2 && args.offset ? refuse("Broken") : rows(args)), b: rows },
    (_, number) => number === 1 && costing(2, 1),
    { concurrency: 1 },
  );
  const listsOf = (id) => ["a", "b"].map((name) => Q.field(name).args({ id }).all().select("id"));
  const results = await client.batch([1, 2, 3].map((id) => Q.query(listsOf(id))));
  expect(results.map(({ value }) => value?.b)).toEqual([ROWS, undefined, ROWS]);
  const sent = requests
    .slice(2)
    .flatMap(({ query }) => query.match(/b\(id:\d[^)]*offset:\d+/g) ?? []);
  expect(sent.filter((page) => page.includes("id:2"))).toEqual([]);
  expect(new Set(sent).size).toBe(sent.length);
});

test("a cap that the server names at an inner list holds for the outer list too", async () => {
  const sdl =
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row] } type Query { parents(offset: Int, limit: Int): [Parent] }";
  const rows = () => refuse(requests.length < 9 ? "first cannot exceed 40" : "No end");
  const { Q, client, requests } = await setUp(sdl, { parents: [{ id: 1, rows }] });
  await failure(
    client.run(Q.query(Q.field("parents").all().select(Q.field("rows").all().select("id")))),
  );
  expect(requests).toHaveLength(2);
});

test("a list that has begun is finished, though a rejected token has failed the queries that waited", async () => {
  const { Q, client } = await setUp(
    "type Query { rows(offset: Int, limit: Int): [Row] }",
    { rows: ({ offset, limit }) => part(offset, limit) },
    (_, number) => number === 2 && reply("", 401),
    { concurrency: 1 },
  );
  const results = await client.batch(Array(3).fill(allRows(Q)), { size: 1 });
  expect(results.map(({ value }) => value?.rows.length)).toEqual([250, undefined, undefined]);
});
