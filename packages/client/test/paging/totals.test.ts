// A server's count of the rows.
import { GraphQLError } from "graphql";
import { Q } from "querent";
import { PagingError } from "querent/client";

import { numbered, part, refuse, ROWS } from "../../../support/apis";
import { collect, failure } from "../../../support/http";
import {
  allItems,
  allNodes,
  BY_CURSOR,
  connection,
  onSecond,
  rowsOf,
  setUp,
} from "../schema-server";

describe("a total that the user names", () => {
  const counted = (limit = undefined) => allNodes(Q, {}, { total: "total", limit });

  test("catches a list that ends early, a limit aside", async () => {
    const rows = (args) => ({ ...connection(part(0, 3), args), total: 3000 });
    const { client } = await setUp(BY_CURSOR, { rows });
    const error = await failure(client.run(counted()));
    expect(error).toBeInstanceOf(PagingError);
    expect(error.message).toBe("rows: The list ended after 3 rows, but total promises 3000.");
    for (const op of [counted(3), allNodes(Q)]) expect((await client.run(op)).rows).toHaveLength(3);
  });

  test("is on pages and their events", async () => {
    const onEvent = jest.fn();
    const { client } = await setUp(BY_CURSOR, { rows: rowsOf(ROWS) }, undefined, { onEvent });
    expect((await collect(client.pages(counted()))).map(({ total }) => total)).toEqual([
      250, 250, 250,
    ]);
    const last = { type: "page", path: ["rows"], count: 250, done: true, total: 250 };
    expect(onEvent).toHaveBeenLastCalledWith(last);
  });
});

test("a total is not checked after a cursor of the caller's own", async () => {
  const { Q, client } = await setUp(BY_CURSOR, { rows: rowsOf(ROWS) });
  const op = allNodes(Q, { after: "010" }, { total: "total" });
  expect(await client.run(op)).toEqual({ rows: ROWS.slice(10) });
});

test("a total that the rows have passed does not end the list", async () => {
  const sdl =
    "type Page { items: [Row] total: Int } type Query { rows(offset: Int, limit: Int): Page }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ offset, limit }) => ({ items: part(offset, limit), total: 0 }),
  });
  expect(await client.run(allItems(Q, {}, { total: "total" }))).toEqual({ rows: { items: ROWS } });
});

test("a list that has reached its total is complete, though the server claims more and sends no cursor", async () => {
  const rows = (args) => {
    const page = connection(ROWS, args);
    return { ...page, pageInfo: { ...page.pageInfo, hasNextPage: true } };
  };
  const { Q, client } = await setUp(BY_CURSOR, { rows });
  const op = (options) => allNodes(Q, {}, options);
  expect(await client.run(op({ total: "total" }))).toEqual({ rows: ROWS });
  await expect(client.run(op({}))).rejects.toThrow(PagingError);
});

describe("an error on a later page is no end", () => {
  const sdl =
    "type Page { items: [Row] totalCount: Int } type Query { rows(page: Int = 1, limit: Int): Page }";

  test.each([0, 40])("if the rows have passed a count of %i", async (totalCount) => {
    const { Q, client } = await setUp(sdl, {
      rows: ({ page, limit }) =>
        page * limit > 100 ? refuse("Broken") : { items: numbered(page, limit), totalCount },
    });
    await expect(client.run(allItems(Q))).rejects.toThrow("Broken");
  });

  test.each(["UNAUTHENTICATED", "RATE_LIMITED"])("if its code is %s", async (code) => {
    const rows = ({ page }) =>
      page === 2
        ? new GraphQLError("Not now", { extensions: { code } })
        : { items: numbered(page, 100), totalCount: 100 };
    const { Q, client } = await setUp(sdl, { rows });
    await expect(client.run(allItems(Q))).rejects.toThrow("Not now");
  });
});

describe("where the rows have reached a count that is too low", () => {
  const sdl =
    "type Row { id: ID! n: Int } type Page { items: [Row] total: Int } type Query { rows(page: Int = 1, size: Int): Page }";

  test.each([1, () => refuse("Broken")])(
    "the next page's rows are kept, whatever errors are in them",
    async (n) => {
      const rows = ({ page, size }) => ({
        items: part(0, 101)
          .slice((page - 1) * size, page * size)
          .map((row) => ({ ...row, n: page > 1 ? n : 1 })),
        total: 100,
      });
      const { Q, client } = await setUp(sdl, { rows });
      const op = Q.query(Q.field("rows").all().select(Q.field("items").select("n")));
      expect((await client.run(op, {}, { onError: () => undefined })).rows.items).toHaveLength(101);
    },
  );

  test("because a row that was taken has been deleted, the list goes on", async () => {
    const all = part(0, 102);
    const rows = ({ page, size }) => ({
      items: all.slice((page - 1) * size, page * size),
      total: all.length,
    });
    const { Q, client } = await setUp(
      sdl,
      { rows },
      onSecond(() => all.shift()),
    );
    expect(await client.run(allItems(Q, {}, { total: "total" }))).toEqual({
      rows: { items: part(0, 102) },
    });
  });
});

describe("the count beside numbered pages", () => {
  const sdl = (flag = "") =>
    `type Page { items: [Row] total: Int ${flag} } type Query { rows(page: Int = 1, size: Int): Page }`;
  const ending = (length, clamp, total = length) => ({
    rows({ page, size = clamp }) {
      const items = numbered(page, size, clamp).filter(({ id }) => Number(id) <= length);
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
});

test("without a schema, an order that is named as PostGraphile's asks no other server for a count", async () => {
  const sdl = `enum Order { NAME_ASC } ${BY_CURSOR.replace("rows(", "rows(orderBy: Order, ")}`;
  const { client } = await setUp(sdl, { rows: rowsOf(ROWS) });
  const rows = Q.field("rows").args({ orderBy: Q.enum("NAME_ASC") });
  expect(await client.run(Q.query(rows.all().nodes("id")))).toEqual({ rows: ROWS });
});
