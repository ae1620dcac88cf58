// Numbered pages: where they start, and how their size changes.
import { serveYoga } from "@querent/servers";
import { printSchema } from "graphql";
import { jsonSchemaBuilder } from "json-graphql-server/node";
import { BuildError, Q as Plain } from "querent";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { numbered, part, refuse, ROWS } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { collect, failure, started } from "../../../support/http";
import { reply, times } from "../in-memory";
import { allItems, allRows, nodesIn, setUp } from "../schema-server";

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
  const [Q, client]: any = [qFor(printSchema(schema)), createClient({ url })];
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

test("a page that a variable names keeps the server's own size too", async () => {
  const sdl =
    "input Options { page: Int = 1 } type Query { rows(options: Options, size: Int): [Row] }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ options, size = 60 }) => numbered(options.page, size),
  });
  const op = allRows(Q, { options: Q.var("o") }, { by: { page: "options.page", size: "size" } });
  expect(await client.run(op, { o: { page: 2 } })).toEqual({ rows: ROWS.slice(60) });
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
  test.each([0, 1])("to grow after a cursor, with pages from %i", async (firstPage) => {
    const rows = ({ page, size }) => ({ items: numbered(page + 1 - firstPage, size) });
    const { Q, client, requests } = await setUp(sdl, { rows });
    const op = (args) => allItems(Q, args, { by: { firstPage } });
    const { cursor } = (await client.pages(op({ size: 2 })).next()).value;
    requests.length = 0;
    expect(await nodesIn(client.pages(op({}), {}, { cursor }))).toEqual(ROWS.slice(2));
    expect(requests.length).toBeLessThan(12);
  });

  test("only as far as the server fills it", async () => {
    const { Q, client, requests } = await setUp(sdl, {
      rows: ({ page, size }) => ({ items: numbered(page, size, 20) }),
    });
    const first = await collect(client.pages(allItems(Q, { size: 20 }, { limit: 120 })));
    const pages = client.pages(allItems(Q, { size: 60 }), {}, { cursor: first.at(-1).cursor });
    expect(await nodesIn(pages)).toEqual(ROWS.slice(120));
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
