// Each API's way of paging gives every row.
import { Q as Plain, serialize } from "querent";

import { APIS, numbered, part, refuse, ROWS } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { collect } from "../../../support/http";
import {
  allItems,
  allNodes,
  allRows,
  connection,
  nodesIn,
  RELAY,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";

const serveApi = ({ sdl, rows }: any) => setUp(sdl, { rows });

describe.each<[string, any]>(Object.entries(APIS))("%s", (_, api) => {
  const { list, args = {}, by, expected = ROWS } = api;
  const opFor = (Q, limit = undefined) =>
    Q.query(
      Q.field("rows")
        .args(args)
        .all({ by, limit })
        .select(list ? Q.field(list).select("id") : "id"),
    );
  const shaped = (rows) => ({ rows: list && list !== "nodes" ? { [list]: rows } : rows });
  const options = { onError: ({ message }) => expect(message).toBe("Broken link") };

  test("gives every row: whole, in a batch, and up to a limit, and saves its style in the AST", async () => {
    const { Q, client } = await serveApi(api);
    expect(serialize(JSON.parse(JSON.stringify(opFor(Q).toAST())))).toBe(String(opFor(Q)));
    expect(await client.run(opFor(Q), {}, options)).toEqual(shaped(expected));
    const results = await client.batch([opFor(Q), opFor(Q, 111)], options);
    expect(results.map(({ value, reason }) => value ?? reason)).toEqual([
      shaped(expected),
      shaped(expected.slice(0, 111)),
    ]);
  });

  test("gives them a page at a time, and goes on from any cursor in a new client", async () => {
    const { Q, client } = await serveApi(api);
    const rowsIn = (pages) => pages.flatMap(({ nodes }) => nodes);
    const limited = await collect(client.pages(opFor(Q, 111), {}, options));
    expect(rowsIn(limited)).toEqual(expected.slice(0, 111));
    for (const [index, { cursor }] of limited.entries()) {
      const other = (await serveApi(api)).client;
      const rest = await collect(other.pages(opFor(Q), {}, { ...options, cursor }));
      expect(rowsIn([...limited.slice(0, index + 1), ...rest])).toEqual(expected);
    }
  });
});

test("without a schema, by merges with the user's values, also inside a variable", async () => {
  const { client } = await serveApi(APIS.Vendure);
  const by = { offset: "options.skip", size: "options.take", list: "items" };
  const rows = Plain.field("rows").args({ options: Plain.var("o", "Options") });
  const op = Plain.query(
    rows.all({ by, total: "totalItems" }).select(Plain.field("items").as("all").select("id")),
    rows.as("once").select(Plain.field("items").select("id")),
  );
  expect(await client.run(op, { o: { skip: 10, take: 80 } })).toEqual({
    rows: { all: ROWS.slice(10) },
    once: { items: part(10, 80) },
  });
});

describe("Magento's numbered pages", () => {
  const magento = APIS["Magento, where a page past the end is an error"];
  const rowsAfter = async (client, op, { cursor }) => nodesIn(client.pages(op, {}, { cursor }));

  test.each([50, 100])(
    "the last cursor later yields what was added, at size %i",
    async (pageSize) => {
      const rows = [...ROWS];
      const { Q, client } = await serveApi({
        ...magento,
        rows: ({ currentPage }) => {
          const start = (currentPage - 1) * pageSize;
          if (start >= rows.length) refuse("No such page");
          return { items: rows.slice(start, start + pageSize), total_count: rows.length };
        },
      });
      const op = allItems(Q, { pageSize });
      const last = (await collect(client.pages(op))).at(-1);
      expect(await rowsAfter(client, op, last)).toEqual([]);
      rows.push({ id: "new" });
      expect(await rowsAfter(client, op, last)).toEqual([{ id: "new" }]);
    },
  );

  test("a total does not cut the list short where a later start is clamped", async () => {
    const { Q, client } = await serveApi({
      ...magento,
      rows: (args) => ({ items: numbered(args.currentPage, args.pageSize, 30), total_count: 250 }),
    });
    const op = allItems(Q, { currentPage: 2, pageSize: 100 }, { total: "total_count" });
    expect(await client.run(op)).toEqual({ rows: { items: ROWS.slice(30) } });
  });

  test("pages grow again after a limit has made one small", async () => {
    const { Q, client, requests } = await serveApi(magento);
    const last = (await collect(client.pages(allItems(Q, {}, { limit: 101 })))).at(-1);
    expect(await rowsAfter(client, allItems(Q), last)).toEqual(ROWS.slice(101));
    expect(requests.length).toBeLessThan(10);
  });

  test("a cursor is refused with another start", async () => {
    const { Q, client } = await serveApi(magento);
    const [first] = await collect(client.pages(allItems(Q, { currentPage: 2, pageSize: 10 })));
    for (const args of [{}, { currentPage: 3, pageSize: 10 }, { currentPage: 2, pageSize: 20 }])
      await expect(rowsAfter(client, allItems(Q, args), first)).rejects.toThrow("other arguments");
  });
});

test("AniList's edges are paged by number, beside nodes", async () => {
  const sdl = `type Edge { node: Row } type Info { hasNextPage: Boolean } type Rows { edges: [Edge] nodes: [Row] pageInfo: Info }
    type Query { rows(page: Int = 1, perPage: Int): Rows }`;
  const rows = ({ page, perPage: limit }) => ({
    edges: slice(rowsUpTo(250), { offset: (page - 1) * limit, limit }).map((node) => ({ node })),
    pageInfo: { hasNextPage: page * limit < 250 },
  });
  const { Q, client } = await setUp(sdl, { rows });
  expect(await client.run(allNodes(Q))).toEqual({ rows: rowsUpTo(250) });
});

describe("paging arguments in an input object are found", () => {
  test("nestjs-query's cursors", async () => {
    const sdl = `${RELAY} input Paging { first: Int after: String last: Int before: String } type Query { rows(paging: Paging! = { first: 10 }): Rows! }`;
    const { Q, client } = await setUp(sdl, { rows: ({ paging }) => connection(ROWS, paging) });
    const op = (args, limit?) => Q.query(Q.field("rows").args(args).all({ limit }).nodes("id"));
    expect(await client.run(op({}))).toEqual({ rows: ROWS });
    expect(await client.run(op({ paging: { last: 2 } }, 3))).toEqual({ rows: ROWS.slice(-3) });
    expect(
      await client.run(op({ paging: Q.var("p") }), { p: { first: 70, after: "010" } }),
    ).toEqual({ rows: ROWS.slice(10) });
    const { cursor } = (await client.pages(op({ paging: { first: 5 } })).next()).value;
    expect(
      (await client.pages(op({ paging: { first: 7 } }), {}, { cursor }).next()).value.nodes,
    ).toEqual(part(5, 7));
  });

  test.each([
    ["Vendure's search", "skip: Int take: Int", ({ skip, take }) => ({ items: part(skip, take) })],
    [
      "a page number",
      "page: Int = 1 limit: Int",
      ({ page, limit }) => ({ items: numbered(page, limit) }),
    ],
    [
      "a token",
      "cursor: String limit: Int",
      ({ cursor = 0, limit }) => ({
        items: part(+cursor, limit),
        nextCursor: +cursor < 200 ? String(+cursor + limit) : null,
      }),
    ],
  ])("%s", async (_, fields, resolve: any) => {
    const sdl = `input Search { term: String ${fields} } type Page { items: [Row!]! nextCursor: String } type Query { rows(input: Search!): Page! }`;
    const { Q, client } = await setUp(sdl, {
      rows: ({ input }) => (input.term ? resolve(input) : refuse("No term")),
    });
    expect(await client.run(allItems(Q, { input: { term: "a" } }))).toEqual({
      rows: { items: ROWS },
    });
  });

  test("and so is the list of Railway's connection, which has a name of its own", async () => {
    const sdl = `${RELAY} type Page { usage: [Row!]! pageInfo: Info! } type Query { rows(first: Int, after: String): Page! }`;
    function rows(args) {
      const { edges, pageInfo } = connection(ROWS, args);
      return { usage: edges.map(({ node }) => node), pageInfo };
    }
    const { Q, client } = await setUp(sdl, { rows });
    expect(
      await client.run(Q.query(Q.field("rows").all().select(Q.field("usage").select("id")))),
    ).toEqual({ rows: { usage: ROWS } });
  });

  test("or else the error names the field's own arguments", async () => {
    const Q = qFor(
      "type Row { id: ID } input Range { von: Int anzahl: Int } type Query { rows(q: String, range: Range): [Row] }",
    );
    expect(() => allRows(Q).toString()).toThrow(
      "rows: .all() cannot tell how to page from the arguments of rows: q, range, range.anzahl, range.von. Name them in by, with offset, page, token or key, or remove .all().",
    );
  });
});

test("a connection needs no edges if its pageInfo has a cursor, and a size of 0 means the default", async () => {
  const sdl = `${RELAY} type Page { nodes: [Row] pageInfo: Info! } type Query { rows(first: Int, after: String): Page! }`;
  function rows(args) {
    const { edges, pageInfo } = connection(ROWS, args);
    return { nodes: edges.map(({ node }) => node), pageInfo };
  }
  const { Q, client } = await setUp(sdl, { rows });
  const op = Q.query(
    Q.field("rows").args({ first: 0 }).all().select(Q.field("nodes").select("id")),
  );
  expect(await client.run(op)).toEqual({ rows: ROWS });
});
