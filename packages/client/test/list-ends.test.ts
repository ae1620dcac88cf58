// How the client tells that a list has ended, and that it has ended too soon.
import { Q } from "querent";

import { part, refuse, ROWS } from "../../support/apis";
import { callsDuring } from "../../support/calls";
import { collect, failure } from "../../support/http";
import { clientWith, reply, times } from "./in-memory";
import { allItems, allRows, connection, RELAY, setUp } from "./schema-server";

const SDL = `type Page { items: [Row] tags: [String] more: Boolean next: String total: Int count: String }
  type Query { rows(offset: Int, limit: Int, after: String): Page }`;
const BY = {
  offset: { offset: "offset", size: "limit", list: "items" },
  token: { token: "next", after: "after", size: "limit", list: "items" },
  key: { key: "id", after: "after", size: "limit", list: "items" },
};
const flagged = (by) => ({ ...by, more: "more" });
const [ONE, TWO] = [part(0, 2), part(2, 2)];

/** A server that gives these pages in turn, and then empty ones. */
async function pagesInTurn(...pages) {
  const rows = () => pages.shift() ?? { items: [], total: 0 };
  return setUp(SDL, { rows });
}
const itemsOf = (...items) => Q.field("items").select("id", items);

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
    "a short page has no key, and more follow",
    { by: flagged(BY.key), id: false },
    [{ items: ONE, more: true }, ...Array(2).fill({ items: [null], more: true })],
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
  [
    "a page as long as any that the server sends has no key",
    { by: BY.key },
    [{ items: [ROWS[0]] }, ...Array(2).fill({ items: [null] })],
    "A whole page has no id",
  ],
])("it is an error if %s", async (_, options, pages, message) => {
  const { client } = await pagesInTurn(...pages);
  await expect(client.run(allItems(Q, { limit: 2 }, options))).rejects.toThrow(message);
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
])("a list may end with %s", async (_, args, options, pages, items) => {
  const { client, requests } = await pagesInTurn(...pages);
  expect(await client.run(allItems(Q, { limit: 2, ...args }, options))).toEqual({
    rows: { items },
  });
  expect(requests).toHaveLength(pages.length);
});

test("a server that echoes the caller's own token has ignored it", async () => {
  const { client } = await pagesInTurn({ items: ONE, next: "a", more: false });
  await expect(client.run(allItems(Q, { after: "a" }, { by: flagged(BY.token) }))).rejects.toThrow(
    "the same next twice",
  );
});

test("a total is not checked after a cursor of the caller's own", async () => {
  const { Q, client } = await setUp(
    `${RELAY} type Query { rows(first: Int, after: String): Rows! }`,
    { rows: (args) => connection(ROWS, args) },
  );
  const op = Q.query(Q.field("rows").args({ after: "010" }).all({ total: "total" }).nodes("id"));
  expect(await client.run(op)).toEqual({ rows: ROWS.slice(10) });
});

test("rows that a condition leaves out need no second page, and no total", async () => {
  const { client, requests } = await pagesInTurn({ next: "a", total: 9 });
  const rows = Q.field("rows").all({ by: BY.token, total: "total" }).select(itemsOf().skip(true));
  expect([await client.run(Q.query(rows)), requests.length]).toEqual([{ rows: {} }, 1]);
});

test("an error that nulls a key is reported in place of the stuck list, even with onError", async () => {
  const broken = { items: times(2, () => ({ id: () => refuse("Broken") })) };
  const { client } = await pagesInTurn(broken, broken);
  await expect(
    client.run(allItems(Q, { limit: 2 }, { by: BY.key }), {}, { onError: () => undefined }),
  ).rejects.toThrow("Broken");
});

test("an error elsewhere does not hide why a list is stuck", async () => {
  const { client } = await setUp(SDL, {
    rows: { items: [], more: true, count: () => refuse("Broken") },
  });
  const op = Q.query(
    Q.field("rows")
      .all({ by: flagged(BY.offset) })
      .select(itemsOf(), "count"),
  );
  await expect(client.run(op)).rejects.toThrow("reports more rows, but sent none");
});

describe("the caller's own end of the last page", () => {
  test("is null for a token, though that page is empty", async () => {
    const { client } = await pagesInTurn({ items: ONE, next: "a" });
    const op = Q.query(Q.field("rows").all({ by: BY.token }).select(itemsOf(), "next"));
    expect(await client.run(op)).toEqual({ rows: { items: ONE, next: null } });
  });

  test("is null if the server sends no cursor with its last rows", async () => {
    function rows(args) {
      const page = connection(ROWS, args);
      return page.pageInfo.hasNextPage ? page : { ...page, pageInfo: { hasNextPage: false } };
    }
    const { Q, client } = await setUp(
      `${RELAY} type Query { rows(first: Int, after: String): Rows! }`,
      { rows },
    );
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
    const { Q, client } = await setUp(
      `${RELAY} type Query { rows(first: Int, after: String): Rows! }`,
      { rows },
    );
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
  const any = hasSchema ? typed.Q : Q;
  const rows = any
    .field("rows")
    .all({ by: BY.token })
    .select(any.field("items").select("id"), "tags");
  expect(await client.run(any.query(rows))).toEqual({ rows: { items: part(0, 4), tags } });
});

describe("a server that ignores the offset", () => {
  const op = (field) =>
    Q.query(
      Q.field("rows")
        .all({ by: { offset: "offset" } })
        .select(field),
    );

  test("is found out after a few pages, if rows have ids", async () => {
    const { client, requests } = clientWith(() => reply({ data: { rows: part(0, 20) } }));
    expect((await failure(client.run(op("id")))).message).toContain("is lost");
    expect(requests.length).toBeLessThan(20);
  });

  test("is found out at once, if ten different rows without ids come again", async () => {
    const rows = part(0, 10).map(({ id }) => ({ n: id }));
    const { client, requests } = clientWith(() => reply({ data: { rows } }));
    await expect(client.run(op("n"))).rejects.toThrow("does not start where the last one ended");
    expect(requests).toHaveLength(2);
  });

  test("is found out after 1,000 equal pages in a row, if rows may be equal by chance", async () => {
    const rowsUntil = (last) => (_, number) =>
      reply({ data: { rows: number > last ? [] : [{ n: Math.floor(number / 600) % 2 && last }] } });
    expect((await clientWith(rowsUntil(1199)).client.run(op("n"))).rows).toHaveLength(1199);
    const { client } = clientWith(() => reply({ data: { rows: [{ n: 1 }] } }));
    await expect(client.run(op("n"))).rejects.toThrow("The list starts again");
  });
});

test("a list that starts again is found out backwards too, and after an empty page", async () => {
  const page = (ids, startCursor) => ({
    nodes: [...ids].map((id) => ({ id })),
    _q0: { hasPreviousPage: true, startCursor },
  });
  const pages = [page("", "1"), page("abc", "2"), page("xbc", "3")];
  const { client } = clientWith((_, number) => reply({ data: { rows: pages[number - 1] } }));
  const op = Q.query(Q.field("rows").args({ last: 3 }).all().select(Q.field("nodes").select("id")));
  await expect(client.run(op)).rejects.toThrow("The list starts again");
});

test("a flag that is no Boolean does not end a connection", async () => {
  const rows = { edges: [], _q0: { hasNextPage: null, endCursor: "a" } };
  const { client } = clientWith(() => reply({ data: { rows } }));
  await expect(client.run(Q.query(Q.field("rows").all().nodes("id")))).rejects.toThrow(
    "The server sent no pageInfo.hasNextPage.",
  );
});

describe("after a short page", () => {
  const sdl = `type Page { items: [Row!]! total: Int } type Parent { id: ID! rows(offset: Int, limit: Int): Page }
    type Query { parents: [Parent!]! }`;
  async function exportOf(lists, options = {}) {
    const parents = lists.map(({ length, total, firstPage = 100 }, id) => ({
      id,
      rows: ({ offset = 0, limit }) => ({
        items: part(0, length).slice(offset, offset + Math.min(limit, offset ? limit : firstPage)),
        total,
      }),
    }));
    const events = [];
    const { Q, client, requests } = await setUp(sdl, { parents }, undefined, {
      onEvent: (event) => events.push(event),
    });
    const rows = Q.field("rows").all(options).select(Q.field("items").select("id"));
    const result = await client.run(Q.query(Q.field("parents").select(rows)));
    expect(result.parents.map(({ rows }) => rows.items.length)).toEqual(
      lists.map(({ length }) => length),
    );
    return { requests, events };
  }

  test("each list is reported as done", async () => {
    const { events } = await exportOf([{ length: 30 }, ...times(80, () => ({ length: 3 }))]);
    expect(events.filter(({ done }) => done)).toHaveLength(81);
  });
});

test("pages gives no total unless one is named, and fetches nothing past its limit", async () => {
  const { Q, client, requests } = await setUp(
    "type Query { rows(offset: Int, limit: Int): [Row] }",
    {
      rows: ({ offset, limit }) => part(offset, limit),
    },
  );
  const op = allRows(Q, {}, { limit: 5 });
  const [page] = await collect(client.pages(op));
  expect(Object.keys(page)).toEqual(["nodes", "cursor", "data"]);
  expect([await collect(client.pages(op, {}, { cursor: page.cursor })), requests.length]).toEqual([
    [],
    1,
  ]);
});

describe("where the rows have reached a count that is too low", () => {
  const sdl =
    "type Row { id: ID! n: Int } type Page { items: [Row] total: Int } type Query { rows(page: Int = 1, size: Int): Page }";

  test.each([1, () => refuse("Broken")])(
    "the next page's rows are kept, whatever errors are in them",
    async (n) => {
      const rows = ({ page, size }) => ({
        items:
          page < 1
            ? []
            : part(0, 101)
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
      items: page < 1 ? [] : all.slice((page - 1) * size, page * size),
      total: all.length,
    });
    const { Q, client } = await setUp(
      sdl,
      { rows },
      (_, number) => void (number === 2 && all.shift()),
    );
    expect(await client.run(allItems(Q, {}, { total: "total" }))).toEqual({
      rows: { items: part(0, 102) },
    });
  });
});

test("an error that nulls the first page's pageInfo is reported, even with onError", async () => {
  const errors = [{ message: "Broken", path: ["rows", "_q0"] }];
  const { client } = clientWith(() => reply({ data: { rows: { edges: [], _q0: null } }, errors }));
  const op = Q.query(Q.field("rows").all().nodes("id"));
  await expect(client.run(op, {}, { onError: () => undefined })).rejects.toThrow(
    "rows.pageInfo: Broken",
  );
});

test("backwards, a limit keeps the last rows of a page that is longer than asked for", async () => {
  const { Q, client } = await setUp(`${RELAY} type Query { rows(before: String): Rows! }`, {
    rows: (args) => connection(ROWS, { ...args, last: 10 }),
  });
  expect(await client.run(Q.query(Q.field("rows").all({ limit: 13 }).nodes("id")))).toEqual({
    rows: ROWS.slice(-13),
  });
});

test("a list of one page is not watched for repeats", async () => {
  const rows = { edges: [], _q0: { hasNextPage: false } };
  const { client } = clientWith(() => reply({ data: { parents: Array(1000).fill({ rows }) } }));
  const adds = await callsDuring(Set.prototype, "add", () =>
    client.run(Q.query(Q.field("parents").select(Q.field("rows").all().nodes("id")))),
  );
  expect(adds.length).toBeLessThan(1000);
});

test("an empty last page may echo the cursor that it was given", async () => {
  const { client } = await pagesInTurn(
    { items: ONE, next: "a", more: true },
    { items: [], next: "a", more: false },
  );
  expect(await client.run(allItems(Q, {}, { by: flagged(BY.token) }))).toEqual({
    rows: { items: ONE },
  });
});

test("a short first page without keys is asked for again, and has not started the list again", async () => {
  const sdl = `type Row { id: ID! rank: Int } type Parent { id: ID! rows(after: Int, limit: Int): [Row] }
    type Query { parents: [Parent] }`;
  const ranked = part(0, 3).map((row, rank) => ({ ...row, rank }));
  const { client } = await setUp(sdl, {
    parents: [
      { id: 1, rows: ({ after }) => (after ? [] : ranked) },
      { id: 2, rows: ONE },
    ],
  });
  const rows = Q.field("rows").all({ by: { key: "rank", after: "after", size: "limit" } });
  const { parents } = await client.run(Q.query(Q.field("parents").select("id", rows.select("id"))));
  expect(parents[1].rows).toEqual(ONE);
});

test("by key, each page's total is the whole list's, less the caller's own offset", async () => {
  const { client } = await setUp(SDL, {
    rows: ({ after = 0, offset = 0, limit }) => {
      const left = part(0, 7).filter(({ id }) => Number(id) > Number(after));
      return { items: left.slice(offset, offset + limit), total: left.length };
    },
  });
  const op = allItems(Q, { offset: 1, limit: 2 }, { by: BY.key, total: "total" });
  expect((await collect(client.pages(op))).map(({ total }) => total)).toEqual([6, 6, 6, 6, 6]);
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
  const op = Q.query(Q.field("rows").all({ by: BY.token }).select(itemsOf(), "tags"));
  await expect(client.run(op)).rejects.toThrow("tags comes in pages too");
});

test("a row's own field named total is not taken for the list's count", async () => {
  const sdl =
    "type Row { id: ID! total: Int } type Query { rows(page: Int = 1, size: Int): [Row] }";
  const { Q, client, requests } = await setUp(sdl, { rows: [] });
  await client.run(allRows(Q));
  expect(requests[0].query).not.toContain("total");
});
