// Budgets of requests, under real limits and under failures that prove nothing.
import { LIMITED } from "@querent/servers";
import { parse } from "graphql";
import { Q } from "querent";
import { createClient } from "querent/client";

import { refuse, ROWS } from "../../../support/apis";
import { sample, testIfThorough } from "../../../support/effort";
import { failure } from "../../../support/http";
import { clientWith, refusal, reply, times } from "../in-memory";
import { allRows, setUp, slice } from "../schema-server";
import {
  exportOf,
  largest,
  queriesIn,
  recorded,
  sizesIn,
  trackerQ,
  trackerUnless,
  truthOf,
} from "../tracker";

const rowsFrom = (start, size, length) =>
  times(Math.max(0, Math.min(size, length - start)), (n) => ({ id: String(start + n) }));

const quick = { retry: { maxWaitMs: 0 } };

const FAULTS = {
  "a 502": () => reply("", 502),
  "a 503": () => reply("", 503),
  "a 500": () => reply("", 500),
  "unknown words": () => reply({ errors: [{ message: "Oops" }] }, 500),
  "unknown words at the list": () =>
    reply({ data: { rows: null }, errors: [{ message: "Oops", path: ["rows"] }] }),
  "Shopify's internal error": () =>
    reply({
      errors: [{ message: "Internal error", extensions: { code: "INTERNAL_SERVER_ERROR" } }],
    }),
};

testIfThorough("an export of three levels under each of ten limited servers", async () => {
  const op = exportOf(await trackerQ());
  let sum = 0;
  for (const server of Object.values<any>(LIMITED)) {
    const { fetch, requests } = recorded(server());
    expect(await createClient({ url: "http://localhost/graphql", fetch }).run(op)).toEqual(
      truthOf(),
    );
    sum += requests.length;
  }
  expect(sum).toBeLessThanOrEqual(1219);
});

describe.each([
  [
    "token",
    "after: String",
    "Page",
    ({ after = 0, limit }) => ({
      items: rowsFrom(+after, limit, 8000),
      nextToken: +after + limit < 8000 ? +after + limit : null,
    }),
  ],
  [
    "offset",
    "offset: Int",
    "Page",
    ({ offset = 0, limit }) => ({ items: rowsFrom(offset, limit, 7600) }),
  ],
  [
    "page",
    "page: Int = 1",
    "Page",
    ({ page, limit }) => ({ items: rowsFrom((page - 1) * limit, limit, 8000) }),
  ],
])("an export of 400 pages by %s", (name, args, type, rows) => {
  const sdl = `type Page { items: [Row] ${name === "token" ? "nextToken: String" : ""} } type Query { rows(${args}, limit: Int): ${type} }`;
  async function requestsWith(answer) {
    const { Q, client, requests } = await setUp(sdl, { rows }, answer, quick);
    const op = Q.query(
      Q.field("rows").args({ limit: 20 }).all().select(Q.field("items").select("id")),
    );
    expect((await client.run(op)).rows.items).toEqual(
      rowsFrom(0, Infinity, name === "offset" ? 7600 : 8000),
    );
    return requests.length;
  }

  test.each(sample(Object.keys(FAULTS)))("with %s in one request of 40", async (fault) => {
    expect(
      await requestsWith((_, number) => number % 40 === 0 && FAULTS[fault]()),
    ).toBeLessThanOrEqual(460);
  });

  test("after three 502s", async () => {
    expect(await requestsWith((_, number) => number <= 3 && reply("", 502))).toBeLessThanOrEqual(
      460,
    );
  });
});

test("a plain query is retried after an internal error that has no path", async () => {
  const { client } = clientWith(
    (_, number) => number < 4 && FAULTS["Shopify's internal error"](),
    quick,
  );
  expect(await client.run(Q.query("a"))).toEqual({ a: 1 });
});

test("batches stay large though one request in a hundred fails in unknown words", async () => {
  const answer = (_, number) => number % 100 === 0 && FAULTS["unknown words"]();
  const { Q, client, requests } = await setUp("type Query { a: Int }", { a: 1 }, answer, quick);
  for (let batch = 0; batch < 40; batch++) await client.batch(Array(500).fill(Q.query("a")));
  expect(requests.length).toBeLessThanOrEqual(415);
});

test.each([
  ["a broken row", ({ offset, limit }) => offset + limit > 1500 && refuse("Broken")],
  ["a plan that caps pages", ({ limit }) => limit > 10 && refuse("first cannot exceed 10")],
  ["a cap in unknown words", ({ limit }) => limit > 10 && refuse("Upgrade")],
])("a tenant with %s does not slow the next one much", async (_, trouble) => {
  const rows = ({ offset = 0, limit }) =>
    (requests.at(-1).token === "A" && trouble({ offset, limit })) || rowsFrom(offset, limit, 3000);
  const { Q, client, requests } = await setUp(
    "type Query { rows(offset: Int, limit: Int): [Row] }",
    { rows },
    undefined,
    quick,
  );
  const exportFor = (authorization) => client.run(allRows(Q), {}, { headers: { authorization } });
  await Promise.allSettled([exportFor("A")]);
  requests.length = 0;
  expect((await exportFor("B")).rows).toHaveLength(3000);
  expect(requests.length).toBeLessThanOrEqual(90);
});

test("pages shrink to the number of rows for which GitLab resolves a field", async () => {
  const diff = () =>
    ++uses > 1 ? refuse('"diff" field can be requested only for 1 Row(s) at a time.') : "x";
  let uses;
  const rows = ({ limit, after = 0 }) => ({
    items: rowsFrom(+after, limit, 5).map((row) => ({ ...row, diff })),
    nextToken: +after + limit < 5 ? +after + limit : null,
  });
  const { Q, client } = await setUp(
    "type Row { id: ID! diff: String } type Page { items: [Row] nextToken: String } type Query { rows(limit: Int, after: String): Page }",
    { rows },
    () => void (uses = 0),
  );
  const op = Q.query(Q.field("rows").all().select(Q.field("items").select("diff")));
  expect((await client.run(op, {}, { onError() {} })).rows.items).toEqual(
    Array(5).fill({ diff: "x" }),
  );
});

test("OpenReader's limit on root fields is read", async () => {
  const answer = ({ query }) => {
    const count = queriesIn({ query });
    return (
      count > 5 &&
      reply({ errors: [{ message: `only 5 root fields allowed, but got ${count}` }] }, 400)
    );
  };
  const { Q, client, requests } = await setUp("type Query { a: Int }", { a: 1 }, answer);
  await client.batch(Array(100).fill(Q.query("a")));
  expect(requests.length).toBeLessThanOrEqual(24);
});

test("a request that is invalid, or may not be retried, is not repeated", async () => {
  const invalid = { message: "No", extensions: { code: "GRAPHQL_VALIDATION_FAILED" } };
  for (const [error, options] of [
    [invalid, quick],
    [{ message: "No" }, { retry: false }],
  ]) {
    const { client, requests } = clientWith(() => reply({ errors: [error] }), options);
    await failure(client.run(Q.query(Q.field("a").all().nodes("id"))));
    expect(new Set(requests.map(({ query }) => query)).size).toBe(requests.length);
  }
});

/** The rows that a request could bring: for each root field, the product of its page sizes. */
function rowsIn({ query }) {
  const { selections } = (parse(query).definitions[0] as any).selectionSet;
  const texts = selections.map(({ loc }) => query.slice(loc.start, loc.end));
  return texts.reduce((sum, text) => sum + sizesIn({ query: text }).reduce((a, b) => a * b, 1), 0);
}

test.each<[string, any, number]>([
  ["a cap on pages", (request) => largest(request) > 30, 60],
  ["a cost", (request) => rowsIn(request) > 60, 110],
  ["both", (request) => largest(request) > 30 || rowsIn(request) > 100, 110],
  ["a number of queries", (request) => queriesIn(request) > 4, 22],
])("under %s, in unknown words, an export stays within its budget", async (_, isOver, budget) => {
  const { fetch, requests } = recorded(
    trackerUnless((request) => isOver(request) && refusal("Nope")),
  );
  const client = createClient({ url: "http://localhost/graphql", fetch });
  expect(await client.run(exportOf(await trackerQ(), 2))).toEqual(truthOf(2));
  expect(requests.length).toBeLessThanOrEqual(budget);
});

describe("with many short inner lists", () => {
  const sdl =
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents(offset: Int, limit: Int): [Parent!]! }";
  const lengths = times(300, (index) => (index % 50 === 7 ? 250 : index % 4));
  async function exportWith(resolve, answer = undefined) {
    const parents = lengths.map((length, id) => ({
      id,
      rows: (args) => resolve(ROWS.slice(0, length), args),
    }));
    const { Q, client, requests } = await setUp(
      sdl,
      { parents: (args) => resolve(parents, args) },
      answer,
    );
    const result = await client.run(
      Q.query(Q.field("parents").all().select(Q.field("rows").all().select("id"))),
    );
    expect(result.parents.map(({ rows }) => rows.length)).toEqual(lengths);
    return { requests, queries: requests.flatMap(({ query }) => query.match(/parents\(/g)).length };
  }

  test("the ends of the lists cost few queries", async () => {
    expect((await exportWith(slice)).queries).toBeLessThan(75);
  });

  test.each([
    [
      "at the field",
      (rows, args) => (args.limit > 40 ? refuse("Zu viel") : slice(rows, args)),
      undefined,
    ],
    [
      "at inner fields only",
      (rows, args) => (args.limit > 40 && !rows[0]?.rows ? refuse("Zu viel") : slice(rows, args)),
      undefined,
    ],
    [
      "with no path",
      slice,
      ({ query }) =>
        /limit:(?:4[1-9]|[5-9]\d|100)/.test(query) && reply({ errors: [{ message: "Zu viel" }] }),
    ],
  ])("a cap in unknown words %s is got past", async (_, resolve, answer) => {
    const { requests } = await exportWith(resolve, answer);
    expect(requests.length).toBeLessThan(60);
  });
});
