// The arguments of a paged field: which way they page, and which stay on later pages.
import { BuildError, Q as Plain, serialize } from "querent";

import { part, refuse, ROWS } from "../../../support/apis";
import { failure } from "../../../support/http";
import { clientWith } from "../in-memory";
import { allItems, allRows, connection, RELAY, setUp } from "../schema-server";

const [FORWARDS, BACKWARDS] = [0, 247];
const ALL = "first: Int, last: Int, after: String, before: String";

test.each<[string, any, any, number]>([
  ["last: Int, before: String", {}, {}, BACKWARDS],
  ["last: Int, after: String, before: String", {}, {}, BACKWARDS],
  ["first: Int, last: Int, before: String", {}, {}, BACKWARDS],
  ["paging: Cursors", {}, {}, BACKWARDS],
  ["after: String, before: String", {}, {}, FORWARDS],
  ["last: Int, after: String", {}, {}, FORWARDS],
  [ALL, { before: "010" }, {}, 6],
  [ALL, { after: "010", before: "020" }, {}, 10],
  [ALL, { last: "$" }, {}, BACKWARDS],
  [ALL, { first: "$", before: "010" }, {}, FORWARDS],
  [ALL, { first: "$", last: "$", before: "$" }, { first: 2, before: "010" }, FORWARDS],
  [ALL, { first: "$", last: "$", after: "$", before: "$" }, { after: "010", before: "020" }, 10],
  [ALL, { first: "$", last: "$", after: "$", before: "$" }, {}, FORWARDS],
  [ALL, { first: "$", last: "$", after: "$", before: "$" }, { before: "010" }, 6],
  [ALL, { first: "$", last: "$", after: "$", before: "$" }, { last: 5 }, BACKWARDS],
])(
  "rows(%s) with %j and %j gives three rows from index %i",
  async (declared, written, values, start) => {
    const sdl = `${RELAY} input Cursors { last: Int before: String } type Query { rows(${declared}): Rows! }`;
    const { Q, client } = await setUp(sdl, {
      rows: (args) => connection(ROWS, { first: 10, ...(args.paging ?? args) }),
    });
    const args = Object.entries(written).map(([name, value]) => [
      name,
      value === "$" ? Q.var(name) : value,
    ]);
    const op = Q.query(
      Q.field("rows").args(Object.fromEntries(args)).all({ limit: 3 }).nodes("id"),
    );
    expect(await client.run(op, values)).toEqual({ rows: part(start, 3) });
  },
);

describe("arguments for the first page only", () => {
  test("the caller's skip, beside a key or a token", async () => {
    const sdl = `type Page { items: [Row] nextToken: String total: Int }
      type Query { rows(first: Int, skip: Int, above: ID): [Row] page(limit: Int, offset: Int, nextToken: String): Page }`;
    const { Q, client } = await setUp(sdl, {
      rows: ({ first, skip = 0, above = 0 }) => part(Number(above) + skip, first),
      page({ limit, offset = 0, nextToken = 0 }) {
        const items = part(Number(nextToken) + offset, limit);
        return { items, nextToken: items.length === limit ? items.at(-1).id : null, total: 250 };
      },
    });
    const by = { key: "id", after: "above", size: "first" };
    expect(await client.run(allRows(Q, { skip: 10 }, { by }))).toEqual({ rows: ROWS.slice(10) });
    const page = Q.field("page")
      .args({ offset: 10 })
      .all({ total: "total" })
      .select(Q.field("items").select("id"));
    expect(await client.run(Q.query(page))).toEqual({ page: { items: ROWS.slice(10) } });
  });

  test("monday.com's filter, which it rejects beside a cursor", async () => {
    const sdl =
      "input Params { above: Int } type Page { cursor: String items: [Row!]! } type Query { rows(cursor: String, limit: Int! = 25, query_params: Params): Page! }";
    function rows({ cursor, limit, query_params }) {
      if (cursor && query_params) refuse("Either a cursor or query_params");
      const items = part(Number(cursor ?? query_params.above), limit);
      return { items, cursor: items.length === limit ? items.at(-1).id : null };
    }
    const { Q, client } = await setUp(sdl, { rows });
    const op = allItems(Q, { query_params: Q.var("filter") }, { firstPageOnly: ["query_params"] });
    const filter = { above: 20 };
    expect(await client.run(op, { filter })).toEqual({ rows: { items: ROWS.slice(20) } });
    const { cursor } = (await client.pages(op, { filter }).next()).value;
    expect((await client.pages(op, { filter }, { cursor }).next()).value.nodes).toEqual(
      part(120, 100),
    );

    expect(serialize(JSON.parse(JSON.stringify(op.toAST())))).toBe(op.toString());
    expect(() => allItems(Q, {}, { firstPageOnly: ["query_param"] }).toString()).toThrow(
      `.all()'s firstPageOnly names "query_param", but rows has no such argument. Did you mean "query_params"?`,
    );
    expect(() => allItems(Q, {}, { firstPageOnly: "query_params" })).toThrow(
      "must be a list of paths",
    );
  });
});

test("a path through a list is refused, since paging would drop the filter there", async () => {
  const { client, requests } = clientWith(() => undefined);
  const [where, options] = [
    { _and: [{ tenant: 7 }] },
    { by: { key: "id", after: "where._and.id._gt" } },
  ];
  const message = `.all()'s by names "where._and.id._gt", but "where._and" is no input object.`;
  expect(() => allRows(Plain, { where }, options).toString()).toThrow(message);
  const error = await failure(
    client.run(allRows(Plain, { where: Plain.var("where", "Where") }, options), { where }),
  );
  expect([error instanceof BuildError, error.message.includes(message), requests]).toEqual([
    true,
    true,
    [],
  ]);
});

test("a position and a size may be set inside one variable", async () => {
  const sdl = "input Range { offset: Int limit: Int } type Query { rows(options: Range): [Row] }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ options: { offset, limit } }) => part(offset, limit),
  });
  const op = allRows(Q, { options: Q.var("o") }, { limit: 150 });
  expect(await client.run(op, { o: { offset: 5, limit: 100 } })).toEqual({ rows: part(5, 150) });
});

test("beside a key, an argument called skip stays on later pages unless it is a number", async () => {
  const sdl = "type Query { rows(limit: Int, skip: Boolean, above: ID): [Row] }";
  const rows = ({ skip, above = 0, limit }) => (skip ? part(Number(above), limit) : []);
  const { Q, client } = await setUp(sdl, { rows });
  const by = { key: "id", after: "above", size: "limit" };
  expect(await client.run(allRows(Q, { skip: true }, { by }))).toEqual({ rows: ROWS });
});

test.each<[any, any, string]>([
  [{}, { limit: 5, by: { offset: "skip", size: "take" } }, "(take:5)"],
  [{}, { limit: 0, by: { offset: "skip", size: "take" } }, "(take:1)"],
  [{ skip: 3 }, { by: { offset: "skip", size: "take" } }, "(skip:3,take:100)"],
  [{}, { by: { page: "page", size: "take" } }, "(take:100)"],
])("with %j and %j, the text asks for %s", (args, options, text) => {
  expect(allRows(Plain, args, options).toString()).toBe(`query{rows${text}{id}}`);
});
