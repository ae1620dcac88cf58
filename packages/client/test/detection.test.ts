// Which style `.all()` finds in a schema, and which way it pages.
import { Q as Plain, serialize } from "querent";

import { part, ROWS } from "../../support/apis";
import { qFor } from "../../support/cli";
import { faultsOf } from "../../support/faults";
import { allRows, connection, RELAY, setUp } from "./schema-server";

const TYPES = `${RELAY} type Row { id: ID! } input Range { offset: Int limit: Int } input Span { start: Int }
  input Cursors { last: Int before: String } input Token { cursor: String }
  type Page { items: [Row] } type Two { a: [Row] b: [Row] } type Bare { edges: [BareEdge] } type BareEdge { node: Row }
  type Next { items: [Row] nextToken: String } type Loose { items: [Row] cursor: String } type Flagged { items: [Row] hasMore: Row }`;

test.each<[string, any]>([
  ["(offset: [Int]): [Row]", undefined],
  ["(offset: String): [Row]", undefined],
  ["(start: Int, limit: Int): [Row]", undefined],
  ["(options: Span): [Row]", undefined],
  ["(where: Range): [Row]", undefined],
  ["(ranges: [Range]): [Row]", undefined],
  ["(options: [Range]): [Row]", undefined],
  ["(offset: Int): Two", undefined],
  ["(page: Int): Two", undefined],
  ["(first: Int): Rows", undefined],
  ["(first: Int, after: String): Bare", undefined],
  ["(offset: Int, window: Token): Next", { offset: "offset", list: "items" }],
  [
    "(offset: Int, paging: Cursors): Rows",
    { offset: "offset", list: "edges", more: "pageInfo.hasNextPage" },
  ],
  ["(window: Range): [Row]", { offset: "window.offset", size: "window.limit" }],
  ["(page: Int, window: Range): [Row]", { page: "page" }],
  ["(offset: Int, cursor: String): Loose", { offset: "offset", list: "items" }],
  ["(offset: Int): Flagged", { offset: "offset", list: "items" }],
])("rows%s pages by %j", async (field, by) => {
  const Q = await qFor(`${TYPES} type Query { rows${field} }`);
  const lists = { Two: ["a", "b"], Rows: ["edges"], Bare: ["edges"] }[field.split(" ").at(-1)] ?? [
    "items",
  ];
  const items = field.endsWith("]")
    ? "id"
    : lists.map((name) => Q.field(name).select("__typename"));
  const op = Q.query(Q.field("rows").all().select(items));
  if (by) expect(op.toAST().selections[0].all.by).toEqual(by);
  else expect(faultsOf(() => op)).toEqual([expect.stringContaining("cannot tell how to page")]);
});

const ALL = "first: Int, last: Int, after: String, before: String";
const [FORWARDS, BACKWARDS] = [0, 247];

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

test("a connection's other lists are rows only if they hold its nodes and take no arguments", async () => {
  const sdl = `${RELAY} extend type Rows { tags: [Info] some(n: Int): [Row] } type Query { rows(first: Int, after: String): Rows! }`;
  const rows = (args) => ({ ...connection(ROWS, args), tags: [{}], some: part(0, 1) });
  const { Q, client } = await setUp(sdl, { rows });
  const others = ["tags", "some"].map((name) => Q.field(name).select("__typename"));
  const result = await client.run(Q.query(Q.field("rows").all().nodes("id").select(others)));
  expect([result.rows.tags.length, result.rows.some.length]).toEqual([1, 1]);
});

test("a position and a size may be set inside one variable", async () => {
  const sdl = "input Range { offset: Int limit: Int } type Query { rows(options: Range): [Row] }";
  const { Q, client, requests } = await setUp(sdl, {
    rows: ({ options: { offset, limit } }) => part(offset, limit),
  });
  await client.run(allRows(Q, { options: Q.var("o") }, { limit: 150 }), { o: { limit: 100 } });
  expect(Object.values(requests[1].variables)).toEqual([{ offset: 99, limit: 51 }]);
});

test("beside a key, an argument called skip stays on later pages unless it is a number", async () => {
  const sdl = "type Query { rows(limit: Int, skip: Boolean, above: ID): [Row] }";
  const rows = ({ skip, above = 0, limit }) => (skip ? part(Number(above), limit) : []);
  const { Q, client } = await setUp(sdl, { rows });
  const by = { key: "id", after: "above", size: "limit" };
  expect(await client.run(allRows(Q, { skip: true }, { by }))).toEqual({ rows: ROWS });
});

test("what .all() cannot page is refused with its cause", async () => {
  const many = Array.from({ length: 21 }, (_, index) => `a${index}: Int`);
  const Q = await qFor(`${TYPES} type Query { rows(${many}): [Row] page(skip: Int): Flagged }`);
  const all = (Q, name, options, item = "id") =>
    faultsOf(() => Q.query(Q.field(name).all(options).select(item)))[0];
  expect([
    all(Q, "rows", {}),
    all(Q, "row", {}),
    all(Q, "page", { by: { offset: "skip", list: "hasMore" } }, "__typename"),
    all(Plain, "rows", { by: { offset: "skip" }, total: "count" }),
    all(Plain, "page", { by: { offset: "skip", list: "items" } }),
    all(Plain, "rows", {}),
  ]).toEqual(
    [
      ", .... Name them in by",
      'Did you mean "rows"?',
      'needs a list, and "hasMore" is none',
      'cannot read "count" of a field that is itself the list',
      "has no items to fetch",
      "has no edges or nodes to fetch",
    ].map((words) => expect.stringContaining(words)),
  );
});

test("a connection needs no edges if its pageInfo has a cursor, and a size of 0 means the default", async () => {
  const sdl = `${RELAY} type Page { nodes: [Row] pageInfo: Info! } type Query { rows(first: Int, after: String): Page! }`;
  function rows(args) {
    const { edges, pageInfo } = connection(ROWS, args);
    return { nodes: edges.map(({ node }) => node), pageInfo };
  }
  const { Q, client, requests } = await setUp(sdl, { rows });
  const op = Q.query(
    Q.field("rows").args({ first: 0 }).all().select(Q.field("nodes").select("id")),
  );
  expect([await client.run(op), requests.length]).toEqual([{ rows: ROWS }, 3]);
});

test.each<[any, any, string]>([
  [{}, { limit: 5, by: { offset: "skip", size: "take" } }, "(take:5)"],
  [{}, { limit: 0, by: { offset: "skip", size: "take" } }, "(take:1)"],
  [{ skip: 3 }, { by: { offset: "skip", size: "take" } }, "(skip:3,take:100)"],
  [{}, { by: { page: "page", size: "take" } }, "(take:100)"],
])("with %j and %j, the text asks for %s", (args, options, text) => {
  expect(allRows(Plain, args, options).toString()).toBe(`query{rows${text}{id}}`);
});

test("a saved AST's by is checked too", () => {
  const ast = JSON.parse(
    JSON.stringify(allRows(Plain, {}, { by: { key: "id", after: "above" } }).toAST()),
  );
  delete ast.selections[0].all.by.after;
  expect(() => serialize(ast)).toThrow(".all()'s by needs after.");
});
