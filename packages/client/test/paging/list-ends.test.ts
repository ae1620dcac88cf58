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
const page = (items, beside = {}) => ({ items, ...beside });
const [MORE, LAST, NEXT] = [{ more: true }, { more: false }, { next: "a" }];

const [ONE, TWO] = [part(0, 2), part(2, 2)];

const SDL = `type Page { items: [Row] tags: [String] more: Boolean next: String total: Int count: String }
  type Query { rows(offset: Int, limit: Int, after: String): Page }`;

/** A server that gives these pages in turn, and then empty ones. */
async function pagesInTurn(...pages) {
  const rows = () => pages.shift() ?? { items: [], total: 0 };
  return setUp(SDL, { rows });
}

const itemsOf = (...items) => Plain.field("items").select("id", items);

/** Pages by this style, and by the flag if the first page has one. */
async function listFrom(style, pages, options = {}, args = {}) {
  const { client, requests } = await pagesInTurn(...pages);
  const by = "more" in pages[0] ? flagged(BY[style]) : BY[style];
  const { rows } = await client.run(allItems(Plain, { limit: 2, ...args }, { by, ...options }));
  expect(requests.length).toBeLessThanOrEqual(pages.length);
  return rows.items;
}

describe("by token", () => {
  test.each<[string, any[], string]>([
    ["a flag promises a page that has no token", [page(ONE, MORE)], "but sent no next"],
    ["an empty page repeats its token", [page([], NEXT), page([], NEXT)], "the same next twice"],
    [
      "the last page repeats its token, with rows",
      [page(ONE, { ...NEXT, ...MORE }), page(TWO, { ...NEXT, ...LAST })],
      "the same next twice",
    ],
    ["the first of several pages has null for its rows", [page(null, NEXT)], "A page has no items"],
    ["the last page has null for its rows", [page(ONE, NEXT), page(null)], "A page has no items"],
  ])("it is an error if %s", async (_, pages, message) => {
    await expect(listFrom("token", pages)).rejects.toThrow(message);
  });

  test("it is an error if the server echoes the caller's own token", async () => {
    const list = listFrom("token", [page(ONE, { ...NEXT, ...LAST })], {}, { after: "a" });
    await expect(list).rejects.toThrow("the same next twice");
  });

  test.each([
    [undefined, "no number for count"],
    ["many", "no number for count"],
    ["3", "ended after 2 rows, but count promises 3"],
  ])("it is an error if the total is %j", async (count, message) => {
    const list = listFrom("token", [page(ONE, { count })], { total: "count" });
    await expect(list).rejects.toThrow(message);
  });

  test.each<[string, any[]]>([
    ["an empty string for a token", [page(ONE, { next: "" })]],
    ["null for the rows of its only page", [page(null)]],
    [
      "an empty page that echoes its token",
      [page(ONE, { ...NEXT, ...MORE }), page([], { ...NEXT, ...LAST })],
    ],
  ])("a list may end with %s", async (_, pages) => {
    expect(await listFrom("token", pages)).toEqual(pages[0].items);
  });

  test.each([4, 5])("a list may end though its total of %i changes meanwhile", async (total) => {
    const pages = [page(ONE, { ...NEXT, total }), page(TWO, { total: 9 - total })];
    expect(await listFrom("token", pages, { total: "total" })).toEqual(part(0, 4));
  });

  test.each<[string, any, any, any]>([
    ["a limit below its total", { ...NEXT, total: 9 }, { limit: 2 }, {}],
    ["a total that counts rows before the caller's token", { total: 9 }, {}, { after: "x" }],
    ["its total, and no token for the page that the flag promises", { ...MORE, total: 2 }, {}, {}],
  ])("a counted list may end with %s", async (_, beside, options, args) => {
    const pages = [page(ONE, beside)];
    expect(await listFrom("token", pages, { total: "total", ...options }, args)).toEqual(ONE);
  });
});

test("by offset, a flag that promises rows that never come is an error, unless the total is reached", async () => {
  const pages = [[ROWS[0]], []].map((items) => page(items, { ...MORE, total: 1 }));
  expect(await listFrom("offset", pages, { total: "total" })).toEqual([ROWS[0]]);
  await expect(listFrom("offset", [page([], MORE)])).rejects.toThrow("more rows, but sent none");
});

describe("by key", () => {
  const [NO_KEY, UNCHECKED] = ["A whole page has no id", { id: false }];
  const nulls = (count, beside = {}) => page(Array(count).fill(null), beside);

  test.each<[string, any[], any, string]>([
    ["a full page has no key", [nulls(2), nulls(2)], {}, NO_KEY],
    ["the server's longest page has no key", [page([ROWS[0]]), nulls(1), nulls(1)], {}, NO_KEY],
    [
      "a short page has no key, and more follow",
      [page(ONE, MORE), nulls(1, MORE), nulls(1, MORE)],
      UNCHECKED,
      NO_KEY,
    ],
    [
      "the list is short of the keys that are left",
      [page(ONE, { ...MORE, total: 5 }), page(TWO, { ...LAST, total: 3 })],
      { ...UNCHECKED, total: "total" },
      "ended after 4 rows, but total promises 5",
    ],
    [
      "keys repeat, though the total is reached",
      [page([ROWS[0], ROWS[0]], { total: 2 })],
      { total: "total" },
      "Two rows have the same id",
    ],
  ])("it is an error if %s", async (_, pages, options, message) => {
    await expect(listFrom("key", pages, options)).rejects.toThrow(message);
  });

  test("a list may end with null rows, in a short page or where the flag says so", async () => {
    const [short, last] = [
      [page(ONE), nulls(1), nulls(1)],
      [page(ONE, MORE), nulls(2, LAST)],
    ];
    expect(await listFrom("key", short, UNCHECKED)).toEqual([...ONE, null]);
    expect(await listFrom("key", last, UNCHECKED)).toEqual([...ONE, null, null]);
  });

  test("a list goes on after a full page of null rows", async () => {
    const rows = [null, null, ROWS[0]];
    expect(await listFrom("key", [nulls(2, MORE), page(rows, LAST)])).toEqual(rows);
  });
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
