import { serveYoga } from "@querent/servers";
import { buildSchema } from "graphql";
import { Q as Plain, serialize } from "querent";
import { createClient, PagingError } from "querent/client";

import { faultsOf } from "../../support/faults";
import { qFor } from "../../support/cli";
import { APIS, numbered, part, refuse, ROWS, STRAPI } from "../../support/apis";
import { collect, failure, proxy, started } from "../../support/http";

async function setUp({ sdl, rows }: any) {
  const whole = `type Row { id: ID! } ${sdl}`;
  const server = await started(serveYoga(buildSchema(whole), { rows }));
  const { url, requests } = await proxy(server.url);
  return { Q: await qFor(whole), url, requests, client: createClient({ url }) as any };
}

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

  test("gives every row: whole, in a batch, and up to a limit", async () => {
    const { Q, client } = await setUp(api);
    expect(await client.run(opFor(Q), {}, options)).toEqual(shaped(expected));
    const results = await client.batch([opFor(Q), opFor(Q, 111)], options);
    expect(results.map(({ value, reason }) => value ?? reason)).toEqual([
      shaped(expected),
      shaped(expected.slice(0, 111)),
    ]);
  });

  test("gives them a page at a time, and goes on from any cursor in a new client", async () => {
    const { Q, client, url } = await setUp(api);
    const rowsIn = (pages) => pages.flatMap(({ nodes }) => nodes);
    const limited = await collect(client.pages(opFor(Q, 111), {}, options));
    expect(rowsIn(limited)).toEqual(expected.slice(0, 111));
    for (const [index, { cursor }] of limited.entries()) {
      const rest = await collect(createClient({ url }).pages(opFor(Q), {}, { ...options, cursor }));
      expect(rowsIn([...limited.slice(0, index + 1), ...rest])).toEqual(expected);
    }
  });

  test("saves an AST that holds its style", async () => {
    const op = opFor((await setUp(api)).Q);
    expect(serialize(JSON.parse(JSON.stringify(op.toAST())))).toBe(op.toString());
  });
});

test("without a schema, by merges with the user's values, also inside a variable", async () => {
  const { client, requests } = await setUp(APIS.Vendure);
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
  expect(requests.map(({ variables }) => Object.values(variables))).toEqual(
    [10, 89, 168, 247].map((skip) => [{ skip, take: 80 }]),
  );
});

test("a stored cursor of format 2 opens", async () => {
  const { Q, client } = await setUp(APIS["Hasura, which clamps silently"]);
  const op = Q.query(Q.field("rows").all().select("id"));
  const cursor = "q2.qpfovm.30.%5B30%2C0%5D";
  expect((await client.pages(op, {}, { cursor }).next()).value.nodes).toEqual(part(30, 30));
});

test("a stored cursor of format 3 opens, and finds its place after a deletion", async () => {
  const rows = ({ offset = 0, limit }) => ROWS.slice(1).slice(offset, offset + limit);
  const { Q, client } = await setUp({ ...APIS["Hasura, which clamps silently"], rows });
  const op = Q.query(Q.field("rows").all().select("id"));
  const cursor =
    "q3.qpfovm.30.%5B30%2C0%2C%5B%22gml6vgvaw1_emkr99aro5_5mp1olvfts_7cuzpb5bcn_2codvs4axm_syzoznuiup_lyykhuu5bw_poz2lw01zn_ioxx6sdkty_oalbmsn9y5_jaepr1pfzc_149lzh0qh2i%22%2C%22%22%2Ctrue%2Ctrue%2C30%5D%5D";
  const pages = await collect(client.pages(op, {}, { cursor }));
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ROWS.slice(30));
});

describe("by page number", () => {
  const magento = APIS["Magento, where a page past the end is an error"];
  const items = (Q, args = {}, options = {}) =>
    Q.query(Q.field("rows").args(args).all(options).select(Q.field("items").select("id")));
  const rowsAfter = async (client, op, { cursor }) =>
    (await collect(client.pages(op, {}, { cursor }))).flatMap(({ nodes }) => nodes);

  test.each([50, 100])(
    "the last cursor later yields what was added, at size %i",
    async (pageSize) => {
      const rows = [...ROWS];
      const { Q, client } = await setUp({
        ...magento,
        rows: ({ currentPage }) => {
          const start = (currentPage - 1) * pageSize;
          if (start >= rows.length) refuse("No such page");
          return { items: rows.slice(start, start + pageSize), total_count: rows.length };
        },
      });
      const op = items(Q, { pageSize });
      const last = (await collect(client.pages(op))).at(-1);
      expect(await rowsAfter(client, op, last)).toEqual([]);
      rows.push({ id: "new" });
      expect(await rowsAfter(client, op, last)).toEqual([{ id: "new" }]);
    },
  );

  test("a total does not cut the list short where a later start is clamped", async () => {
    const { Q, client } = await setUp({
      ...magento,
      rows: (args) => ({ items: numbered(args.currentPage, args.pageSize, 30), total_count: 250 }),
    });
    const op = items(Q, { currentPage: 2, pageSize: 100 }, { total: "total_count" });
    expect(await client.run(op)).toEqual({ rows: { items: ROWS.slice(30) } });
  });

  test("pages grow again after a limit has made one small", async () => {
    const { Q, client, requests } = await setUp(magento);
    const last = (await collect(client.pages(items(Q, {}, { limit: 101 })))).at(-1);
    expect(await rowsAfter(client, items(Q), last)).toEqual(ROWS.slice(101));
    expect(requests.length).toBeLessThan(10);
  });

  test("a cursor is refused with another start", async () => {
    const { Q, client } = await setUp(magento);
    const [first] = await collect(client.pages(items(Q, { currentPage: 2, pageSize: 10 })));
    for (const args of [{}, { currentPage: 3, pageSize: 10 }, { currentPage: 2, pageSize: 20 }])
      await expect(rowsAfter(client, items(Q, args), first)).rejects.toThrow("other arguments");
  });
});

test("a field that is only aliased as id is no id", async () => {
  const { client } = await setUp(APIS["Hasura, which clamps silently"]);
  const items = [Plain.field("__typename").as("id"), Plain.field("id").as("key")];
  const op = Plain.query(
    Plain.field("rows")
      .all({ by: { offset: "offset" } })
      .select(items),
  );
  expect((await client.run(op)).rows).toEqual(ROWS.map(({ id }) => ({ id: "Row", key: id })));
});

test("the user's own token or flag is that of the last page", async () => {
  const { Q, client } = await setUp(APIS["AppSync, with an empty page that has a token"]);
  const op = Q.query(Q.field("rows").all().select("nextToken", Q.field("items").select("id")));
  expect(await client.run(op)).toEqual({ rows: { nextToken: null, items: ROWS } });
});

describe("a list that cannot be trusted is an error", () => {
  const sdl =
    "extend type Row { n: Int } type Query { rows(limit: Int, offset: Int, above: Int): [Row!]! }";
  const all = (Q, by = undefined) => Q.query(Q.field("rows").all({ by }).select("n"));
  const numbers = (count) => Array.from({ length: count }, (_, n) => ({ id: n, n }));

  test.each<[string, any, any, string]>([
    [
      "an order that is not unique",
      ({ offset = 0, limit }) =>
        (offset > 0 ? ROWS.toReversed() : ROWS).slice(offset, offset + limit),
      all,
      "A page repeats earlier rows",
    ],
    [
      "a server that ignores the offset",
      () => numbers(100),
      () => all(Plain, { offset: "offset", size: "limit" }),
      "A page does not start where the last one ended",
    ],
    [
      "a server that ignores the key",
      () => numbers(5),
      (Q) => all(Q, { key: "n", after: "above" }),
      "A page repeats earlier rows",
    ],
    [
      "a key that is not unique",
      () => [...numbers(2), ...numbers(2)],
      (Q) => all(Q, { key: "n", after: "above" }),
      "Two rows have the same n",
    ],
  ])("%s", async (_, rows, opFor, message) => {
    const { Q, client } = await setUp({ sdl, rows });
    const error = await failure(client.run(opFor(Q)));
    expect(error).toBeInstanceOf(PagingError);
    expect(error.message).toContain(`rows: ${message}`);
  });
});

test("a mistake in .all() is refused with its cause", async () => {
  const Q = await qFor(`${STRAPI} type Row { id: ID } type Page { items: [Row] total: Int }
    type Query { rows(pagination: Pagination): [Row] page(skip: Int): Page plain: [Row] }`);
  const faults = (name, options, args = {}) =>
    faultsOf(() =>
      Q.query(
        Q.field(name)
          .args(args)
          .all(options)
          .select(name === "page" ? Q.field("items").select("id") : "id"),
      ),
    );
  expect([
    faults("rows", { limt: 5 }),
    faults("rows", { by: { ofset: "a" } }),
    faults("rows", { by: { key: "id" } }),
    faults("rows", { by: { offset: "a b" } }),
    faults("page", { by: { offset: "skp", list: "items" } }),
    faults("page", { by: { offset: "skip" } }),
    faults("page", { total: "totl" }),
    faults("plain", {}),
    faults("rows", {}, { pagination: Q.var("p") }),
  ]).toEqual([
    ['.all() has no option "limt". Did you mean "limit"?'],
    [`.all()'s by has no option "ofset". Did you mean "offset"?`],
    [".all()'s by needs after."],
    [`.all()'s by.offset: "a b" is not a path. Write it like "pageInfo.total".`],
    [`page: .all()'s by names "skp", but page has no such argument. Did you mean "skip"?`],
    ["page: .all() needs a list, and page is none. Give the path to the rows as by.list."],
    ['page: .all() needs "totl", but Page has no such scalar field. Did you mean "total"?'],
    ["plain: .all() needs arguments that page a list, and plain has none. Remove .all()."],
    [
      'rows: .all() cannot tell how to page, since a variable holds the arguments. Pass by: { offset: "pagination.start", size: "pagination.limit" } or by: { page: "pagination.page", size: "pagination.pageSize" }.',
    ],
  ]);
});
