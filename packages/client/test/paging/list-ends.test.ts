// A list ends where the server says, and one that ends too soon is an error.
import { Q as Plain } from "querent";
import { PagingError } from "querent/client";

import { part, refuse, ROWS } from "../../../support/apis";
import { collect, failure } from "../../../support/http";
import { clientOn, times } from "../in-memory";
import { allItems, allNodes, BY_CURSOR, connection, setUp } from "../schema-server";

const flagged = (by) => ({ ...by, more: "more" });

const BY = {
  offset: { offset: "offset", size: "limit", list: "items" },
  token: { token: "next", after: "after", size: "limit", list: "items" },
  key: { key: "id", after: "after", size: "limit", list: "items" },
};

const [ONE, TWO] = [part(0, 2), part(2, 2)];

const SDL = `type Page { items: [Row] tags: [String] more: Boolean next: String total: Int count: String }
  type Query { rows(offset: Int, limit: Int, after: String): Page }`;

/** A server that gives these pages in turn, and then empty ones. */
async function pagesInTurn(...pages) {
  const rows = () => pages.shift() ?? { items: [], total: 0 };
  return setUp(SDL, { rows });
}

const itemsOf = (...items) => Plain.field("items").select("id", items);

test.each<[string, any, any[], string]>([
  [
    "a flag promises rows that never come",
    { by: flagged(BY.offset) },
    [{ items: [], more: true }],
    "reports more rows, but sent none",
  ],
  [
    "a flag promises a page that has no token",
    { by: flagged(BY.token) },
    [{ items: ONE, more: true }],
    "reports more pages, but sent no next",
  ],
  [
    "a full page has no key",
    { by: BY.key },
    Array(2).fill({ items: [null, null] }),
    "A whole page has no id",
  ],
  [
    "an empty page repeats its token",
    { by: BY.token },
    Array(2).fill({ items: [], next: "a" }),
    "the same next twice",
  ],
  [
    "the last page repeats its token, with rows",
    { by: flagged(BY.token) },
    [
      { items: ONE, next: "a", more: true },
      { items: TWO, next: "a", more: false },
    ],
    "the same next twice",
  ],
  [
    "the first of several pages has null for its rows",
    { by: BY.token },
    [{ items: null, next: "a" }],
    "A page has no items",
  ],
  [
    "the last page has null for its rows",
    { by: BY.token },
    [{ items: ONE, next: "a" }, { items: null }],
    "A page has no items",
  ],
  [
    "the total is missing",
    { by: BY.token, total: "total" },
    [{ items: ONE }],
    "no number for total",
  ],
  [
    "the total is no number",
    { by: BY.token, total: "count" },
    [{ items: ONE, count: "many" }],
    "no number for count",
  ],
  [
    "the list is short of a total that comes as text",
    { by: BY.token, total: "count" },
    [{ items: ONE, count: "3" }],
    "ended after 2 rows, but count promises 3",
  ],
  [
    "the list is short of the keys that are left",
    { by: flagged(BY.key), total: "total", id: false },
    [
      { items: ONE, total: 5, more: true },
      { items: TWO, total: 3, more: false },
    ],
    "ended after 4 rows, but total promises 5",
  ],
  [
    "keys repeat, though the total is reached",
    { by: BY.key, total: "total" },
    [{ items: [ROWS[0], ROWS[0]], total: 2 }],
    "Two rows have the same id",
  ],
])("it is an error if %s", async (_, options, pages, message) => {
  const { client } = await pagesInTurn(...pages);
  await expect(client.run(allItems(Plain, { limit: 2 }, options))).rejects.toThrow(message);
});

test.each<[string, any, any, any[], any]>([
  ["an empty string for a token", {}, { by: BY.token }, [{ items: ONE, next: "" }], ONE],
  ["null for the rows of its only page", {}, { by: BY.token }, [{ items: null }], null],
  [
    "null rows, where the flag says that no more follow",
    {},
    { by: flagged(BY.key), id: false },
    [
      { items: ONE, more: true },
      { items: [null, null], more: false },
    ],
    [...ONE, null, null],
  ],
  [
    "a short page of null rows",
    {},
    { by: BY.key, id: false },
    [{ items: ONE }, { items: [null] }, { items: [null] }],
    [...ONE, null],
  ],
  [
    "a total that has grown meanwhile",
    {},
    { by: BY.token, total: "total" },
    [
      { items: ONE, next: "a", total: 4 },
      { items: TWO, total: 5 },
    ],
    part(0, 4),
  ],
  [
    "a total that has fallen meanwhile",
    {},
    { by: BY.token, total: "total" },
    [
      { items: ONE, next: "a", total: 5 },
      { items: TWO, total: 4 },
    ],
    part(0, 4),
  ],
  [
    "a limit below its total",
    {},
    { by: BY.token, total: "total", limit: 2 },
    [{ items: ONE, next: "a", total: 9 }],
    ONE,
  ],
  [
    "a total that counts rows before the caller's token",
    { after: "x" },
    { by: BY.token, total: "total" },
    [{ items: ONE, total: 9 }],
    ONE,
  ],
  [
    "its total, though the flag promises more",
    {},
    { by: flagged(BY.offset), total: "total" },
    [
      { items: [ROWS[0]], more: true, total: 1 },
      { items: [], more: true, total: 1 },
    ],
    [ROWS[0]],
  ],
  [
    "its total, and no token for the page that the flag promises",
    {},
    { by: flagged(BY.token), total: "total" },
    [{ items: ONE, more: true, total: 2 }],
    ONE,
  ],
  [
    "more rows after a full page of null rows",
    {},
    { by: flagged(BY.key) },
    [
      { items: [null, null], more: true },
      { items: [null, null, ROWS[0]], more: false },
    ],
    [null, null, ROWS[0]],
  ],
  [
    "an empty page that echoes its token",
    {},
    { by: flagged(BY.token) },
    [
      { items: ONE, next: "a", more: true },
      { items: [], next: "a", more: false },
    ],
    ONE,
  ],
])("a list may end with %s", async (_, args, options, pages, items) => {
  const { client, requests } = await pagesInTurn(...pages);
  expect(await client.run(allItems(Plain, { limit: 2, ...args }, options))).toEqual({
    rows: { items },
  });
  expect(requests.length).toBeLessThanOrEqual(pages.length);
});

test("a server that echoes the caller's own token is an error", async () => {
  const { client } = await pagesInTurn({ items: ONE, next: "a", more: false });
  await expect(
    client.run(allItems(Plain, { after: "a" }, { by: flagged(BY.token) })),
  ).rejects.toThrow("the same next twice");
});

test("rows that a condition leaves out need no second page, and no total", async () => {
  const { client, requests } = await pagesInTurn({ next: "a", total: 9 });
  const rows = Plain.field("rows")
    .all({ by: BY.token, total: "total" })
    .select(itemsOf().skip(true));
  expect([await client.run(Plain.query(rows)), requests.length]).toEqual([{ rows: {} }, 1]);
});

test("an error that nulls a key is reported in place of the stuck list, even with onError", async () => {
  const broken = { items: times(2, () => ({ id: () => refuse("Broken") })) };
  const { client } = await pagesInTurn(broken, broken);
  await expect(
    client.run(allItems(Plain, { limit: 2 }, { by: BY.key }), {}, { onError: () => undefined }),
  ).rejects.toThrow("Broken");
});

test("an error elsewhere does not hide why a list is stuck", async () => {
  const { client } = await setUp(SDL, {
    rows: { items: [], more: true, count: () => refuse("Broken") },
  });
  const op = Plain.query(
    Plain.field("rows")
      .all({ by: flagged(BY.offset) })
      .select(itemsOf(), "count"),
  );
  await expect(client.run(op)).rejects.toThrow("reports more rows, but sent none");
});

test.each([
  [
    { hasNextPage: true, endCursor: "c" },
    "sent the same endCursor twice, so paging would repeat itself",
  ],
  [{ hasNextPage: true, endCursor: null }, "reports more pages, but sent no endCursor"],
  [{ hasNextPage: null, endCursor: "c" }, "sent no pageInfo.hasNextPage"],
  [{ endCursor: "c" }, "sent no pageInfo.hasNextPage"],
  [undefined, "sent no pageInfo.hasNextPage"],
])("a connection with the pageInfo %j is an error, not a short list", async (pageInfo, words) => {
  const { client } = clientOn({ rows: { edges: [{ node: { id: 1 } }], pageInfo } });
  const error = await failure(client.run(allNodes(Plain)));
  expect(error).toBeInstanceOf(PagingError);
  expect(error).toMatchObject({ message: `rows: The server ${words}.`, path: ["rows"] });
});

test("an error that nulls the first page's pageInfo is reported, even with onError", async () => {
  const { client } = clientOn({ rows: { edges: [], pageInfo: new Error("Broken") } });
  const op = allNodes(Plain);
  await expect(client.run(op, {}, { onError: () => undefined })).rejects.toThrow(
    "rows.pageInfo: Broken",
  );
});

describe("the token or cursor that the user selects", () => {
  test("is null for a token, though that page is empty", async () => {
    const { client } = await pagesInTurn({ items: ONE, next: "a" });
    const op = Plain.query(Plain.field("rows").all({ by: BY.token }).select(itemsOf(), "next"));
    expect(await client.run(op)).toEqual({ rows: { items: ONE, next: null } });
  });

  test("is null if the server sends no cursor with its last rows", async () => {
    function rows(args) {
      const page = connection(ROWS, args);
      return page.pageInfo.hasNextPage ? page : { ...page, pageInfo: { hasNextPage: false } };
    }
    const { Q, client } = await setUp(BY_CURSOR, { rows });
    const op = Q.query(
      Q.field("rows").all().nodes("id").select(Q.field("pageInfo").select("endCursor")),
    );
    expect((await client.run(op)).rows.pageInfo).toEqual({ endCursor: null });
  });

  test("is the last cursor that there was, if that page is empty", async () => {
    function rows(args) {
      const page = connection(ROWS, args);
      return { ...page, pageInfo: { ...page.pageInfo, hasNextPage: page.edges.length > 0 } };
    }
    const { Q, client } = await setUp(BY_CURSOR, { rows });
    const info = Q.field("pageInfo").select("endCursor", "hasNextPage");
    const result = await client.run(Q.query(Q.field("rows").all().nodes("id").select(info)));
    expect(result.rows.pageInfo).toEqual({ endCursor: "250", hasNextPage: false });
  });
});

test.each([
  ["of another length", false, ["a"]],
  ["as long as the rows, if a schema tells them apart", true, ["a", "b"]],
])("a list beside the rows that is %s may change from page to page", async (_, hasSchema, tags) => {
  const { client, ...typed } = await pagesInTurn(
    { items: ONE, next: "a", tags },
    { items: TWO, tags: [] },
  );
  const any = hasSchema ? typed.Q : Plain;
  const rows = any
    .field("rows")
    .all({ by: BY.token })
    .select(any.field("items").select("id"), "tags");
  expect(await client.run(any.query(rows))).toEqual({ rows: { items: part(0, 4), tags } });
});

test.each([
  [
    "changes in the middle only",
    [
      ["a", "b"],
      ["c", "d"],
      ["c", "d"],
    ],
    [ONE, TWO, part(4, 2)],
  ],
  ["is empty while the first page is", [[], ["a", "b"]], [[], ONE]],
])("without a schema, a second list that %s is refused", async (_, tags, items) => {
  const { client } = await pagesInTurn(
    ...tags.map((one, index) => ({
      tags: one,
      items: items[index],
      next: index < tags.length - 1 ? String(index) : null,
    })),
  );
  const op = Plain.query(Plain.field("rows").all({ by: BY.token }).select(itemsOf(), "tags"));
  await expect(client.run(op)).rejects.toThrow("tags comes in pages too");
});

test("by key, each page's total is the whole list's, less the caller's own offset", async () => {
  const { client } = await setUp(SDL, {
    rows: ({ after = 0, offset = 0, limit }) => {
      const left = part(0, 7).filter(({ id }) => Number(id) > Number(after));
      return { items: left.slice(offset, offset + limit), total: left.length };
    },
  });
  const op = allItems(Plain, { offset: 1, limit: 2 }, { by: BY.key, total: "total" });
  expect(new Set((await collect(client.pages(op))).map(({ total }) => total))).toEqual(
    new Set([6]),
  );
});

test("by key, a short list whose rows have no key is whole", async () => {
  const sdl = `type Row { id: ID! rank: Int } type Parent { id: ID! rows(after: Int, limit: Int): [Row] }
    type Query { parents: [Parent] }`;
  const ranked = part(0, 3).map((row, rank) => ({ ...row, rank }));
  const { client } = await setUp(sdl, {
    parents: [
      { id: 1, rows: ({ after }) => (after ? [] : ranked) },
      { id: 2, rows: ONE },
    ],
  });
  const rows = Plain.field("rows").all({ by: { key: "rank", after: "after", size: "limit" } });
  const { parents } = await client.run(
    Plain.query(Plain.field("parents").select("id", rows.select("id"))),
  );
  expect(parents[1].rows).toEqual(ONE);
});
