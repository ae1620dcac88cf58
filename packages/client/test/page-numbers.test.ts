// Numbered pages: where they start, and how their size changes.
import { serveYoga } from "@querent/servers";
import { printSchema } from "graphql";
import { jsonSchemaBuilder } from "json-graphql-server/node";
import { BuildError, Q as Plain, serialize } from "querent";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { numbered, part, refuse, ROWS } from "../../support/apis";
import { qFor } from "../../support/cli";
import { collect, failure, started } from "../../support/http";
import { reply, times } from "./in-memory";
import { allItems, allRows, setUp } from "./schema-server";

const SDL = "type Query { rows(page: Int, size: Int, q: String): [Row!] }";
const countingFrom = (first) => ({
  rows: ({ page, size = 60 }) =>
    page < first ? refuse("No such page") : numbered(page + 1 - first, size),
});

describe.each([0, 1])("pages that count from %i", (firstPage) => {
  test("start where the user, the schema's default or the user's own page says", async () => {
    const { Q, client } = await setUp(SDL, countingFrom(firstPage));
    const withDefault = await setUp(SDL.replace("page: Int", `page: Int = ${firstPage}`), {});
    const ops = [
      allRows(Q, {}, { by: { firstPage } }),
      allRows(Plain, {}, { by: { page: "page", size: "size", firstPage } }),
      allRows(withDefault.Q),
      allRows(Q, { page: firstPage }),
    ];
    for (const op of ops) expect(await client.run(op)).toEqual({ rows: ROWS });
    expect(serialize(JSON.parse(JSON.stringify(ops[0].toAST())))).toBe(String(ops[0]));
  });

  test("are whole for each tenant, though the first requests fail", async () => {
    const answer = (_, number) => number <= 4 && reply({ errors: [{ message: "Bad page" }] });
    const { Q, client } = await setUp(SDL, countingFrom(firstPage), answer);
    const op = allRows(Q, {}, { by: { firstPage } });
    const results = [];
    for (let call = 0; call < 4; call++) results.push(await client.run(op).catch(() => undefined));
    for (const result of results) expect([{ rows: ROWS }, undefined]).toContainEqual(result);
    expect(results.at(-1)).toEqual({ rows: ROWS });
  });

  test("are served by fakeServer too", async () => {
    const { Q } = await setUp(SDL, {});
    const client = createClient(fakeServer(Q, { rows: ROWS }).options);
    expect(await client.run(allRows(Q, {}, { by: { firstPage } }))).toEqual({ rows: ROWS });
  });

  test("get the arguments for the first page only", async () => {
    const rows = (args) =>
      !!args.q === (args.page === firstPage) ? countingFrom(firstPage).rows(args) : [];
    const { Q, client } = await setUp(SDL, { rows });
    const op = allRows(Q, { q: "a" }, { firstPageOnly: ["q"], by: { firstPage } });
    expect(await client.run(op)).toEqual({ rows: ROWS });
  });
});

test("if nothing says where pages start, nothing is sent", async () => {
  const { Q, client, requests } = await setUp(SDL, {});
  for (const op of [allRows(Q), allRows(Q, { page: Q.var("page") })]) {
    const error = await failure(client.run(op));
    expect(error).toBeInstanceOf(BuildError);
    expect(error.message).toBe(
      "rows: .all() cannot tell whether the first page is 0 or 1. Say which, as in .all({ by: { firstPage: 1 } }).",
    );
  }
  expect(requests).toEqual([]);
  expect(() => allRows(Q, {}, { by: { firstPage: 2 } })).toThrow("must be 0 or 1");
});

test("json-graphql-server counts from 0", async () => {
  const posts = times(250, (index) => ({ id: index + 1, title: `Post ${index + 1}` }));
  const schema = jsonSchemaBuilder({ posts });
  const { url } = await started(serveYoga(schema, {}));
  const [Q, client]: any = [await qFor(printSchema(schema)), createClient({ url })];
  const op = (args, by = undefined) =>
    Q.query(Q.field("allPosts").args(args).all({ by }).select("title"));
  const titles = posts.map(({ title }) => ({ title }));
  expect(await client.run(op({}, { firstPage: 0 }))).toEqual({ allPosts: titles });
  expect(await client.run(op({ page: 1, perPage: 100 }))).toEqual({ allPosts: titles.slice(100) });
});

test("a page that the caller names keeps the server's own size", async () => {
  const { Q, client } = await setUp(SDL, countingFrom(1));
  expect(await client.run(allRows(Q, { page: 3 }))).toEqual({ rows: ROWS.slice(120) });
});

test("a plain numbered list on the way to an .all() stays at the server's own first page", async () => {
  const sdl = `type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents(page: Int, size: Int): [Parent!]! }`;
  const parent = { id: 1, rows: ({ offset, limit }) => part(offset, limit) };
  const { Q, client } = await setUp(sdl, { parents: ({ page = 0 }) => (page ? [] : [parent]) });
  const op = Q.query(
    Q.field("parents").args({ size: 5 }).select(Q.field("rows").all().select("id")),
  );
  expect(await client.run(op)).toEqual({ parents: [{ rows: ROWS }] });
});

describe("a numbered page changes its size", () => {
  const sdl =
    "type Page { items: [Row] total: Int } type Query { rows(page: Int = 1, size: Int): Page }";
  const sizesIn = (requests) => requests.map(({ query }) => Number(/size:(\d+)/.exec(query)[1]));

  test.each([0, 1])("to grow after a cursor, with pages from %i", async (first) => {
    const rows = ({ page, size }) => ({
      items: page < first ? [] : numbered(page + 1 - first, size),
    });
    const { Q, client, requests } = await setUp(sdl, { rows });
    const options = { by: { firstPage: first } };
    const { cursor } = (await client.pages(allItems(Q, { size: 2 }, options)).next()).value;
    requests.length = 0;
    const pages = await collect(client.pages(allItems(Q, {}, options), {}, { cursor }));
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ROWS.slice(2));
    expect(requests.length).toBeLessThan(12);
  });

  test("only as far as the server fills it", async () => {
    const { Q, client, requests } = await setUp(sdl, {
      rows: ({ page, size }) => ({ items: page < 1 ? [] : numbered(page, size, 20) }),
    });
    const { cursor } = (await collect(client.pages(allItems(Q, { size: 20 }, { limit: 120 })))).at(
      -1,
    );
    const pages = await collect(client.pages(allItems(Q, { size: 60 }), {}, { cursor }));
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ROWS.slice(120));
    expect(requests.length).toBeLessThan(20);
  });

  test("never after a start that the caller named, whatever the limit on pages", async () => {
    const rows = ({ page, size }) =>
      requests.length > 9 ? refuse("No end") : { items: numbered(page, size) };
    const { Q, client, requests } = await setUp(sdl, { rows }, undefined, {
      limits: { pageSize: 20 },
    });
    expect((await client.run(allItems(Q, { page: 2, size: 50 }))).rows.items).toEqual(
      ROWS.slice(50),
    );
    expect(new Set(sizesIn(requests))).toEqual(new Set([50]));
  });

  test("never after a start that the caller named, from where a total counts", async () => {
    const { client } = await setUp(sdl, {
      rows: ({ page, size }) => ({ items: page > 4 ? [] : numbered(page, size), total: 250 }),
    });
    const options = {
      by: { page: "page", size: "size", list: "items", firstPage: 1 },
      total: "total",
    };
    await expect(client.run(allItems(Plain, { page: 2, size: 50 }, options))).rejects.toThrow(
      "ended after 150 rows, but total promises 200",
    );
    await expect(client.run(allItems(Plain, { size: 50 }, options))).rejects.toThrow(
      "ended after 200 rows, but total promises 250",
    );
  });
});

test.each([
  ["a flag, after a short page", true, 5],
  ["a flag, after a full page", true, 6],
  ["no flag, after a short page", false, 5],
])(
  "with %s, the last cursor later yields what was added, and an earlier one repeats no page",
  async (_, hasFlag, length) => {
    const all = part(0, length);
    const sdl = `type Page { items: [Row] ${hasFlag ? "hasMore: Boolean" : ""} } type Query { rows(page: Int = 1, size: Int): Page }`;
    const { Q, client, requests } = await setUp(sdl, {
      rows: ({ page, size }) => ({
        items: page < 1 ? [] : all.slice((page - 1) * size, page * size),
        hasMore: page * size < all.length,
      }),
    });
    const op = allItems(Q, { size: 3 });
    const [first, last] = await collect(client.pages(op));
    await client.pages(op, {}, { cursor: first.cursor }).next();
    expect(requests.at(-1).query).toContain("page:2");
    all.push({ id: "new" });
    const added = await collect(client.pages(op, {}, { cursor: last.cursor }));
    expect(added.flatMap(({ nodes }) => nodes)).toEqual([{ id: "new" }]);
  },
);

test("a rejected mutation does not say that it has run, and one whose follow-up fails keeps its page", async () => {
  const sdl =
    "type Post { id: ID! rows(page: Int = 1, size: Int): [Row] } type Query { post(id: ID!): Post } type Mutation { save: Post }";
  const { Q, client } = await setUp(
    sdl,
    { save: { id: 1, rows: part(0, 3) } },
    (_, number) => number !== 2 && reply({ errors: [{ message: "No", type: "FORBIDDEN" }] }),
  );
  const op = Q.mutation(Q.field("save").select(Q.field("rows").all().select("id")));
  expect((await failure(client.run(op))).message).toBe("No");
  expect((await failure(client.run(op))).data).toEqual({ save: { rows: part(0, 3) } });
});

describe("a server's count", () => {
  const sdl = (flag = "") =>
    `type Page { items: [Row] total: Int ${flag} } type Query { rows(page: Int = 1, size: Int): Page }`;
  const ending = (length, clamp, total = length) => ({
    rows({ page, size = clamp }) {
      const items =
        page < 1 ? [] : numbered(page, size, clamp).filter(({ id }) => Number(id) <= length);
      return page > 1 && items.length === 0 && total === length
        ? refuse("No such page")
        : { items, total, hasMore: false };
    },
  });

  test.each([[{}], [{ page: 2 }]])(
    "shows the end where pages are clamped, from %j",
    async (args: any) => {
      const { Q, client } = await setUp(sdl(), ending(90, 30));
      expect((await client.run(allItems(Q, args))).rows.items).toEqual(
        ROWS.slice(args.page ? 30 : 0, 90),
      );
    },
  );

  test("is checked, if it is named, though no page was full", async () => {
    const { Q, client } = await setUp(sdl(), ending(3, 100, 9));
    await expect(client.run(allItems(Q, {}, { total: "total" }))).rejects.toThrow(
      "total promises 9",
    );
  });

  test("is not asked for beside a flag", async () => {
    const { Q, client, requests } = await setUp(sdl("hasMore: Boolean"), ending(3, 100));
    await client.run(allItems(Q));
    expect(requests[0].query).not.toContain("total");
  });
});

test("a page that a variable names keeps the server's own size too", async () => {
  const sdl =
    "input Options { page: Int = 1 } type Query { rows(options: Options, size: Int): [Row] }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ options, size = 60 }) => numbered(options.page, size),
  });
  const op = allRows(Q, { options: Q.var("o") }, { by: { page: "options.page", size: "size" } });
  expect(await client.run(op, { o: { page: 2 } })).toEqual({ rows: ROWS.slice(60) });
});

test.each([
  ["a full page", "", 2],
  ["a short page that is not the last", "hasMore: Boolean", 1],
])("a cursor after %s goes on at the next page", async (_, flag, length) => {
  const sdl = `type Page { items: [Row] ${flag} } type Query { rows(page: Int = 1, size: Int): Page }`;
  const rows = ({ page }) => ({ items: page < 1 ? [] : numbered(page, length), hasMore: true });
  const { Q, client, requests } = await setUp(sdl, { rows });
  const op = allItems(Q, { size: 2 });
  const { cursor } = (await client.pages(op).next()).value;
  await client.pages(op, {}, { cursor }).next();
  expect(requests.slice(1).map(({ query }) => /page:\d/.exec(query)[0])).toEqual(["page:2"]);
});
