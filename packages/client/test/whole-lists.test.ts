// Everyday servers and loops on which a list could come back short, or with rows twice, and no error.
import { resolveArrayConnection } from "@pothos/plugin-relay";
import { connectionFromArray } from "graphql-relay";
import { Q as Plain } from "querent";

import { refuse } from "../../support/apis";
import { collect, failure } from "../../support/http";
import { clientWith, reply, times } from "./in-memory";
import { allRows, connection, RELAY, setUp } from "./schema-server";

const rowsOf = (length, name = "id") => times(length, (n) => ({ [name]: `r${n}` }));
const slice = (rows, { offset = 0, limit }) => rows.slice(offset, offset + limit);
const BY_OFFSET = "type Query { rows(offset: Int, limit: Int): [Row!]! }";
const BY_CURSOR = `${RELAY} type Query { rows(first: Int, after: String, last: Int, before: String): Rows }`;
const nodesOf = (Q, args = {}, name = "id") =>
  Q.query(Q.field("rows").args(args).all().nodes(name));

/** graphql-ruby's cursors, which count from 1. */
function numbers(rows, { first, after = btoa("0") }) {
  const start = Number(atob(after));
  const edges = rows
    .slice(start, start + first)
    .map((node, index) => ({ node, cursor: btoa(String(start + index + 1)) }));
  return {
    edges,
    pageInfo: { hasNextPage: start + first < rows.length, endCursor: edges.at(-1)?.cursor },
  };
}

describe("a loop that takes each row out of the list", () => {
  async function closeAll(sdl, resolve, opFor, name = "id") {
    const open = rowsOf(1000, name);
    const { Q, client, requests } = await setUp(sdl, { rows: (args) => resolve(open, args) });
    const seen = [];
    for await (const { nodes } of client.pages(opFor(Q))) {
      seen.push(...nodes);
      for (const row of nodes)
        open.splice(
          open.findIndex((one) => one[name] === row[name]),
          1,
        );
    }
    expect(seen).toEqual(rowsOf(1000, name));
    expect(requests.length).toBeLessThan(25);
  }
  const withSku = `type Row { sku: String! } ${BY_OFFSET}`;
  const skus = (options) => (Q) => Q.query(Q.field("rows").all(options).select("sku"));

  test("gets all by offset", () => closeAll(BY_OFFSET, slice, allRows));
  test("gets all by page", () =>
    closeAll(
      "type Query { rows(page: Int = 1, limit: Int): [Row] }",
      (rows, { page, limit }) => slice(rows, { offset: (page - 1) * limit, limit }),
      allRows,
    ));
  test("gets all by graphql-relay's cursors", () =>
    closeAll(BY_CURSOR, connectionFromArray, nodesOf));
  test("gets all by cursors that are numbers", () => closeAll(BY_CURSOR, numbers, nodesOf));
  test("gets all by Pothos's cursors", () =>
    closeAll(BY_CURSOR, (rows, args) => resolveArrayConnection({ args }, rows), nodesOf));
  test("gets all by an id that it names", () =>
    closeAll(withSku, slice, skus({ id: "sku" }), "sku"));
  test("is told to name the id", async () => {
    expect(await failure(closeAll(withSku, slice, skus({}), "sku"))).toMatchObject({
      code: "list-changed",
      message: expect.stringContaining('.all({ id: "sku" })'),
    });
  });
});

test("cursors that are ids in base64 are not taken for indices, and no id is selected for them", async () => {
  const ids = times(250, (n) => 900 - 3 * n);
  const rows = ids.map((id) => ({ id: btoa(String(id)), n: id }));
  const { Q, client, requests } = await setUp(`type Row { id: ID! n: Int } ${BY_CURSOR}`, {
    rows: (args) => connection(rows, args),
  });
  expect((await client.run(nodesOf(Q, {}, "n"))).rows.map(({ n }) => n)).toEqual(ids);
  expect(requests.map(({ query }) => /\bid\b/.test(query))).toEqual([false, false, false]);
});

test("rows that differ on each read need id: false", async () => {
  let reads = 0;
  const rows = times(250, () => ({ url: () => String(reads++) }));
  const { Q, client } = await setUp(`type Row { url: String } ${BY_OFFSET}`, {
    rows: (args) => slice(rows, args),
  });
  const op = (id) => Q.query(Q.field("rows").all({ id }).select("url"));
  await expect(client.run(op(undefined))).rejects.toThrow("pass id: false");
  expect((await client.run(op(false))).rows).toHaveLength(250);
});

test("Contentful's sys.id finds the place after a deletion, and an edited parent again", async () => {
  const sdl = `type Sys { id: ID! } type Row { sys: Sys! title: String rows(skip: Int, limit: Int): Page }
    type Page { items: [Row]! } type Query { rows(skip: Int, limit: Int): Page }`;
  const pageOf =
    (all) =>
    ({ skip, limit }) => ({ items: slice(all, { offset: skip, limit }) });
  const entry = (id, length) => ({
    sys: { id },
    title: id,
    rows: pageOf(times(length, (n) => ({ sys: { id: n } }))),
  });
  const entries = times(150, (n) => entry(`e${n}`, n === 7 ? 120 : 0));
  const { Q, client } = await setUp(sdl, { rows: pageOf(entries) }, (_, number) => {
    if (number !== 2) return;
    entries.shift();
    entries[6].title = "Edited";
  });
  const all = (...items) => Q.field("rows").all().select(Q.field("items").select("title", items));
  const { items } = (await client.run(Q.query(all(all())))).rows;
  expect(items.map(({ title }) => title)).toEqual(times(150, (n) => `e${n}`));
  expect(items[7].rows.items).toHaveLength(120);
});

test.each<[string, any]>([
  ["tie at a page's end", times(300, (n) => (n === 100 ? 99 : n))],
  ["come out of order", times(300, (n) => (n * 77) % 300)],
])("keys that %s throw", async (_, keys) => {
  const rows = ({ above = -1, limit }) =>
    keys
      .filter((n) => n > above)
      .slice(0, limit)
      .map((n) => ({ n }));
  const { Q, client } = await setUp(
    "type Row { n: Int } type Query { rows(above: Int, limit: Int): [Row] }",
    { rows },
  );
  const op = Q.query(
    Q.field("rows")
      .all({ by: { key: "n", after: "above", size: "limit" } })
      .select("n"),
  );
  expect((await failure(client.run(op))).name).toBe("PagingError");
});

test("a saved offset finds its place after ten earlier rows were deleted", async () => {
  const rows = rowsOf(250);
  const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
  const { cursor } = (await client.pages(allRows(Q)).next()).value;
  rows.splice(20, 10);
  const pages = await collect(client.pages(allRows(Q), {}, { cursor }));
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual(rowsOf(250).slice(100));
});

test.each([
  [
    0,
    "q2.p0i4c6.100.%5B%7B%22number%22%3A1%2C%22size%22%3A100%2C%22isExact%22%3Atrue%2C%22first%22%3A0%7D%2C0%5D",
  ],
  [1, "q2.p0i4c6.100.%5B%7B%22number%22%3A2%2C%22size%22%3A100%2C%22isExact%22%3Atrue%7D%2C0%5D"],
])("a stored cursor of format 2 opens on pages from %i", async (firstPage, cursor) => {
  const rows = ({ page, limit }) =>
    slice(rowsOf(250), { offset: (page - firstPage) * limit, limit });
  const { client } = await setUp("type Query { rows(page: Int, limit: Int): [Row] }", { rows });
  const op = allRows(Plain, {}, { by: { page: "page", size: "limit", firstPage } });
  const pages = await collect(client.pages(op, {}, { cursor }));
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual(rowsOf(250).slice(100));
});

describe("a saved cursor", () => {
  async function resume(length, args, change) {
    const rows = rowsOf(length);
    const { Q, client } = await setUp(BY_CURSOR, {
      rows: (args) => connectionFromArray(rows, args),
    });
    const { cursor } = (await client.pages(nodesOf(Q, args)).next()).value;
    change(rows);
    const rest = await collect(client.pages(nodesOf(Q, args), {}, { cursor }));
    return rest.flatMap(({ nodes }) => nodes.map(({ id }) => id));
  }

  test("from a list of one row does not give that row again", async () => {
    expect(await resume(1, {}, (rows) => rows.unshift({ id: "new" }))).not.toContain("r0");
  });

  test("whose rows have all gone says to start over", async () => {
    expect((await failure(resume(250, {}, (rows) => rows.splice(0, 100)))).code).toBe("bad-cursor");
  });

  test("holds the rows that an insertion has pushed past it", async () => {
    const rows = rowsOf(150);
    const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
    const pages = client.pages(allRows(Q));
    const first = (await pages.next()).value;
    rows.splice(60, 0, ...times(120, (n) => ({ id: `new${n}` })));
    const second = (await pages.next()).value;
    const rest = await collect(client.pages(allRows(Q), {}, { cursor: second.cursor }));
    const taken = [first, second, ...rest].flatMap(({ nodes }) => nodes);
    expect(taken.filter(({ id }) => !id.startsWith("new"))).toEqual(rowsOf(150));
  });
});

test("a row that is in the list twice, far apart, comes twice", async () => {
  const rows = rowsOf(1000);
  rows[280] = rows[50];
  const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
  expect(await client.run(allRows(Q))).toEqual({ rows });
});

describe("a connection with no size", () => {
  const serve = (length) =>
    setUp(BY_CURSOR, { rows: ({ first = 50 }) => connection(rowsOf(length), { first }) });

  test("throws if the server has more rows, also in a batch and if its variable has no value", async () => {
    const { Q, client } = await serve(250);
    const op = Q.query(
      Q.field("rows")
        .args({ first: Q.var("n") })
        .nodes("id"),
    );
    const short = {
      code: "short",
      path: ["rows"],
      message: expect.stringMatching(/\.all\(\).*first/),
    };
    expect(await failure(client.run(Q.query(Q.field("rows").nodes("id"))))).toMatchObject(short);
    expect(await client.batch([[op, { n: 5 }], op])).toMatchObject([
      { value: { rows: rowsOf(5) } },
      { reason: short },
    ]);
  });

  test("is left alone if it is whole, or shows its own end", async () => {
    const [whole, cut] = [await serve(50), await serve(250)];
    const rows = whole.Q.field("rows").nodes("id");
    expect(await whole.client.run(whole.Q.query(rows))).toEqual({ rows: rowsOf(50) });
    const info = whole.Q.field("rows").select(whole.Q.field("pageInfo").select("hasNextPage"));
    expect((await cut.client.run(whole.Q.query(rows, info))).rows.nodes).toHaveLength(50);
  });
});

test("a search field that Shopify ignores is an error, and its rows are withheld", async () => {
  const search = [{ path: ["products"], warnings: [{ field: "tga", code: "invalid_field" }] }];
  const { client } = clientWith(() =>
    reply({ data: { products: { edges: [{ node: { id: 1 } }] } }, extensions: { search } }),
  );
  const op = Plain.query(Plain.field("products").args({ first: 5, query: "tga:old" }).nodes("id"));
  await expect(client.run(op)).rejects.toThrow('products: The search has no field "tga"');
  expect(await client.run(op, {}, { onError() {} })).toEqual({ products: null });
});

test("AniList's edges are paged by number, beside nodes", async () => {
  const sdl = `type Edge { node: Row } type Info { hasNextPage: Boolean } type Rows { edges: [Edge] nodes: [Row] pageInfo: Info }
    type Query { rows(page: Int = 1, perPage: Int): Rows }`;
  const rows = ({ page, perPage: limit }) => ({
    edges: slice(rowsOf(250), { offset: (page - 1) * limit, limit }).map((node) => ({ node })),
    pageInfo: { hasNextPage: page * limit < 250 },
  });
  const { Q, client } = await setUp(sdl, { rows });
  expect(await client.run(nodesOf(Q))).toEqual({ rows: rowsOf(250) });
});

test("a short page of one parent among 61 is not taken for its last", async () => {
  const listOf = (length, isHidden) => (args) =>
    slice(rowsOf(length), args).filter((_, n) => !isHidden((args.offset ?? 0) + n));
  const parents = times(61, (id) => ({
    id,
    rows: id === 60 ? listOf(15, (n) => n === 3 || n === 8) : listOf(id ? 9 : 10, () => false),
  }));
  const { Q, client } = await setUp(
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents: [Parent!]! }",
    { parents },
  );
  const result = await client.run(
    Q.query(Q.field("parents").select(Q.field("rows").args({ limit: 10 }).all().select("id"))),
  );
  expect(result.parents[60].rows).toEqual(rowsOf(15).filter((_, n) => n !== 3 && n !== 8));
});

test("a server that answers last newest first is told from one that pages backwards", async () => {
  function rows(args) {
    const { edges, pageInfo } = connection(rowsOf(230), args);
    return {
      edges: edges.toReversed(),
      pageInfo: { ...pageInfo, startCursor: pageInfo.endCursor },
    };
  }
  const { Q, client } = await setUp(BY_CURSOR, { rows });
  await expect(client.run(nodesOf(Q, { last: 40 }))).rejects.toThrow("Page forwards");
});

test("later pages keep the connection's scalars, and a page that was handed out never changes", async () => {
  const all = rowsOf(300);
  function rows(args, _, { fieldNodes }) {
    const page = connection(all, args);
    const isCounted = fieldNodes[0].selectionSet.selections.some(
      ({ name }) => name.value === "total",
    );
    return {
      ...page,
      pageInfo: { ...page.pageInfo, hasNextPage: isCounted && page.pageInfo.hasNextPage },
    };
  }
  const { Q, client } = await setUp(
    BY_CURSOR,
    { rows },
    (_, number) => void (number === 3 && all.shift()),
  );
  const op = Q.query(
    Q.field("rows").all().nodes("id").select("total", Q.field("pageInfo").select("hasNextPage")),
  );
  const pages = await collect(client.pages(op, {}, { prefetch: true }));
  expect(
    pages.map(({ data: { rows } }) => [rows.nodes.length, rows.total, rows.pageInfo.hasNextPage]),
  ).toEqual([
    [100, 300, true],
    [100, 300, true],
    [100, 299, false],
  ]);
});

test("a reply with none of a query's keys is an error in each call", async () => {
  const { client } = clientWith(() => reply({ data: { other: 1 } }));
  const op = Plain.query(Plain.field("rows").all().nodes("id"));
  await expect(client.run(Plain.query("a"))).rejects.toThrow("none of the fields");
  await expect(collect(client.pages(op))).rejects.toThrow("none of the fields");
  expect((await client.batch([op, op])).map(({ status }) => status)).toEqual([
    "rejected",
    "rejected",
  ]);
  expect(await client.run(Plain.query(Plain.field("a").skip(true)))).toEqual({});
});

test("OpenReader gets edges under one key", async () => {
  const sdl = `${RELAY} type Row { id: ID! rows(first: Int, after: String): Rows } type Query { rows(first: Int, after: String): Rows }`;
  const parents = rowsOf(3).map((row) => ({
    ...row,
    rows: (args) => connection(rowsOf(150), args),
  }));
  function rows(args, _, { fieldNodes }) {
    const edges = fieldNodes[0].selectionSet.selections.filter(
      ({ name }) => name.value === "edges",
    );
    return edges.length > 1 ? refuse("Several aliases for edges") : connection(parents, args);
  }
  const { Q, client } = await setUp(sdl, { rows });
  const result = await client.run(
    Q.query(Q.field("rows").all().nodes(Q.field("rows").all().nodes("id"))),
  );
  expect(result.rows).toEqual(times(3, () => ({ rows: rowsOf(150) })));
});

test("fragments that double an .all() thirteen times are refused", async () => {
  let fragment = Plain.fragment("F", "Query").select(Plain.field("rows").all().nodes("id"));
  for (let level = 0; level < 13; level++)
    fragment = Plain.fragment(`F${level}`, "Query").select(
      fragment,
      Plain.on("Query").select(fragment),
    );
  await expect(clientWith(() => undefined).client.run(Plain.query(fragment))).rejects.toThrow(
    "more than 200 times",
  );
});
