// Finding out whether a server numbers its pages from 0, without losing a page or asking twice.
import { GraphQLError } from "graphql";
import { Q as Plain } from "querent";

import { numbered, part, refuse, ROWS } from "../../support/apis";
import { collect, failure } from "../../support/http";
import { reply } from "./in-memory";
import { allItems, allRows, connection, RELAY, setUp } from "./schema-server";

const SDL = "type Query { rows(page: Int, size: Int, q: String): [Row!] }";
const fromZero = ({ page, size }) => numbered(page + 1, size);
const fromOne = (zero) => (args) =>
  args.page === 0 ? zero(args.size) : numbered(args.page, args.size);
const asksPageZero = ({ query }) => query.includes("zero");

test.each([
  ["has nothing there", () => [], 1],
  ["rejects it in words about pages", () => refuse("Bad page"), 1],
  ["rejects it in other words", () => refuse("Nope"), 2],
  ["takes it for all rows, in no order", () => ROWS.toReversed(), 1],
])("a server that %s is asked for page 0 only by the first call", async (_, zero, asked) => {
  const { Q, client, requests } = await setUp(SDL, { rows: fromOne(zero) });
  for (let call = 0; call < 2; call++) expect(await client.run(allRows(Q))).toEqual({ rows: ROWS });
  expect(requests.filter(asksPageZero)).toHaveLength(asked);
});

test.each([1, 5])(
  "page 0 is the first on a server that sends 100 rows when asked for %i",
  async (size) => {
    const { Q, client } = await setUp(SDL, { rows: ({ page }) => numbered(page + 1, 100) });
    expect(await client.run(allRows(Q, { size }))).toEqual({ rows: ROWS });
  },
);

test("a page 0 that wraps round is found out at a size of 1 too", async () => {
  const { Q, client } = await setUp(SDL, { rows: fromOne((size) => ROWS.slice(-size)) });
  expect(await client.run(allRows(Q, { size: 1 }, { limit: 2 }))).toEqual({ rows: part(0, 2) });
});

test.each<[string, any, any]>([
  ["an error on every page", () => refuse("Bad page"), undefined],
  [
    "a rate limit",
    undefined,
    () => reply({ errors: [{ message: "Page quota", type: "RATE_LIMITED" }] }, 400),
  ],
  ["an error without a path", undefined, () => reply({ errors: [{ message: "Bad page" }] })],
  ["a list that is still empty", () => [], undefined],
  ["a null list", () => null, undefined],
])("nothing is concluded from %s", async (_, rows, answer) => {
  let isDown = true;
  const { Q, client } = await setUp(
    SDL,
    { rows: (args) => (isDown ? rows() : fromZero(args)) },
    () => isDown && answer?.(),
  );
  await Promise.allSettled([client.run(allRows(Q))]);
  isDown = false;
  expect(await client.run(allRows(Q))).toEqual({ rows: ROWS });
});

test.each([
  ["a 404", () => reply("", 404)],
  ["a rate limit", () => reply({ errors: [{ message: "No", type: "RATE_LIMITED" }] })],
])("%s is not taken for a rejection of page 0", async (_, answer) => {
  const { Q, client, requests } = await setUp(SDL, {}, answer);
  await failure(client.run(allRows(Q)));
  expect(requests.every(asksPageZero)).toBe(true);
});

test("a broken row that nulls all of page 0 is an error, and not a list without that page", async () => {
  const rows = (args) =>
    fromZero(args).map((row) => (row.id === "005" ? new GraphQLError("Broken") : row));
  const { Q, client } = await setUp(SDL, { rows });
  await expect(client.run(allRows(Q))).rejects.toThrow("Broken");
});

describe.each([0, 1])("if pages count from %i, null rows do not hide the first page:", (first) => {
  // A dash is a null row, a capital is a row that an error in its title nulls, and ! is a row that is an error.
  test.each([
    ["abc-", 3],
    ["abcD", 3],
    ["-bcd", 3],
    ["-bc-", 3],
    ["aBc", 1],
    ["abCDe", 2],
    ["ABcd", 2],
    ["-", 2],
    ["!", 2],
    ["a-c-ef", 3],
  ])("%s in pages of %i", async (letters, size) => {
    const list = [...letters].map((id) =>
      id === "-"
        ? null
        : id === "!"
          ? new Error("Broken")
          : { id, title: () => (id < "a" ? refuse("Forbidden") : id) },
    );
    const { Q, client } = await setUp(
      "type Row { id: ID! title: String! } type Query { rows(page: Int, size: Int): [Row] }",
      { rows: ({ page, size }) => list.slice(Math.max(0, page - first) * size).slice(0, size) },
    );
    const op = Q.query(Q.field("rows").args({ size }).all().select("title"));
    const { rows } = await client.run(op, {}, { onError() {} });
    expect(rows.map((row) => row?.title ?? "-").join("")).toBe(letters.replace(/[A-Z!]/g, "-"));
  });
});

test.each<[string, any]>([
  ["wraps round", (size) => ROWS.slice(-size)],
  ["means all rows", () => [null, null, ...ROWS.slice(2)]],
])("a page 0 that %s is not the first because page 1 is null", async (_, zero) => {
  const { Q, client } = await setUp("type Query { rows(page: Int, size: Int): [Row] }", {
    rows: ({ page, size }) => (page === 0 ? zero(size) : page === 1 ? [null, null] : []),
  });
  expect(await client.run(allRows(Q, { size: 2 }))).toEqual({ rows: [null, null] });
});

test.each([
  ["errors have nulled page 1", (id) => ({ id, title: () => refuse("Forbidden") })],
  ["page 1 is null", () => null],
])(
  "a page 0 that means all rows is not taken for the first if %s, and pages are clamped",
  async (_, broken) => {
    const list = part(0, 5).map(({ id }, index) => (index < 2 ? broken(id) : { id, title: id }));
    const { Q, client } = await setUp(
      "type Row { id: ID! title: String! } type Query { rows(page: Int, size: Int): [Row] }",
      { rows: ({ page }) => (page === 0 ? list : list.slice((page - 1) * 2, page * 2)) },
    );
    const { rows } = await client.run(
      Q.query(Q.field("rows").all().select("title")),
      {},
      { onError() {} },
    );
    expect(rows).toEqual([null, null, ...list.slice(2).map(({ title }: any) => ({ title }))]);
  },
);

test("an empty page 1 beside a page 0 with rows needs no further proof", async () => {
  const { Q, client, requests } = await setUp(SDL, { rows: ({ page }) => (page ? [] : part()) });
  expect(await client.run(allRows(Q))).toEqual({ rows: part() });
  expect(requests.filter(asksPageZero)).toHaveLength(1);
});

describe("a null in place of page 1", () => {
  const sdl = `type Page { items: [Row!] hasMore: Boolean } type Query { rows(page: Int, size: Int): Page }`;

  test("does not hide page 0", async () => {
    const rows = ({ page }) => ({ items: page === 0 ? part() : null, hasMore: false });
    const { Q, client } = await setUp(sdl, { rows });
    expect(await client.run(allItems(Q))).toEqual({ rows: { items: part() } });
  });

  test("is checked before it counts, since a server may null a page and report no error", async () => {
    const { Q, client, execute } = await setUp(
      "type Row { n: Int } type Query { rows(page: Int, size: Int): [Row] }",
      { rows: ({ page }) => (page <= 1 ? [{ n: 1 }, { n: 2 }] : []) },
      (request, number) =>
        number === 1 && reply({ data: { ...execute(request).data, rows: null } }),
    );
    const op = Q.query(Q.field("rows").all().select("n"));
    expect(await client.run(op)).toEqual({ rows: [{ n: 1 }, { n: 2 }] });
  });

  test("does not hide page 0 because another parent's page has failed", async () => {
    const rows = ({ page }) => ({ items: page === 0 ? part() : null, hasMore: false });
    const { Q, client } = await setUp(`${sdl} extend type Query { parents: [Query] }`, {
      parents: [{ rows: () => refuse("Forbidden") }, { rows }],
    });
    const op = Q.query(
      Q.field("parents").select(Q.field("rows").all().select(Q.field("items").select("id"))),
    );
    const { parents } = await client.run(op, {}, { onError() {} });
    expect(parents).toEqual([{ rows: null }, { rows: { items: part() } }]);
  });

  test("shows nothing if an error in a row has nulled that page of an inner list", async () => {
    const items = [{ id: 1, title: () => refuse("Forbidden") }];
    const { Q, client, requests } = await setUp(
      `type Row { id: ID! title: String! } ${sdl} extend type Query { parents: [Query] }`,
      { parents: [{ rows: { items, hasMore: false } }] },
    );
    const rows = Q.field("rows").all().select(Q.field("items").select("title"));
    await failure(client.run(Q.query(Q.field("parents").select(rows))));
    expect(requests).toHaveLength(1);
  });

  test.each([undefined, ["rows"]])("shows nothing beside an error at the path %j", async (path) => {
    const rows = ({ page }) => ({ items: page <= 1 ? part() : [], hasMore: false });
    const { Q, client, execute, requests } = await setUp(
      sdl,
      { rows },
      (request, number) =>
        number === 1 &&
        reply({
          data: { ...execute(request).data, rows: null },
          errors: [{ message: "No", path }],
        }),
    );
    await failure(client.run(allItems(Q, { size: 1 })));
    await client.run(allItems(Q));
    expect(requests.at(-1).query).toContain("{rows(size:100,page:1)");
  });
});

test.each<[string, string, string[], any[]]>([
  ["values that repeat", "[Int]", [], [1, 2, 1, 3]],
  [
    "rows that differ only in a list",
    "[Row]",
    ["tags"],
    ["a", "b", "c"].map((tag) => ({ tags: [tag] })),
  ],
])("page 0 is found in a list of %s", async (_, type, fields, list) => {
  const { Q, client } = await setUp(
    `type Row { tags: [String] } type Query { rows(page: Int, size: Int): ${type} }`,
    { rows: ({ page, size }) => list.slice(page * size, (page + 1) * size) },
  );
  const op = Q.query(Q.field("rows").args({ size: 2 }).all().select(fields));
  expect(await client.run(op)).toEqual({ rows: list });
});

test("a very deep value in page 0 does not overflow the stack", async () => {
  const page = `[{"json":${"[".repeat(50_000)}${"]".repeat(50_000)}}]`;
  const { Q, client } = await setUp(
    "scalar JSON type Row { json: JSON } type Query { rows(page: Int, size: Int): [Row] }",
    {},
    () => reply(`{"data":{"rows":${page},"_qzero0":${page}}}`),
  );
  const op = Q.query(Q.field("rows").all({ limit: 1 }).select("json"));
  expect((await client.run(op)).rows).toHaveLength(1);
});

test("a copy of page 1 that shows nothing is asked for only once", async () => {
  const { Q, client, requests } = await setUp(
    "type Query { rows(page: Int, size: Int): [Row] }",
    {
      rows: ({ page }, _, { path }) => (page > 1 ? [] : path.key.endsWith("one") ? null : [null]),
    },
    (_, number) => number > 9 && reply("", 404),
  );
  expect(await client.run(allRows(Q))).toEqual({ rows: [null] });
  expect(requests.filter(asksPageZero)).toHaveLength(2);
});

test("each field is judged by its own page 0", async () => {
  const sdl =
    "type Query { rows(page: Int, size: Int): [Row!]! other(page: Int, size: Int): [Row!]! }";
  const { Q, client } = await setUp(sdl, {
    rows: fromZero,
    other: fromOne(() => refuse("Bad page")),
  });
  const op = Q.query(["other", "rows"].map((name) => Q.field(name).all().select("id")));
  expect(await client.run(op)).toEqual({ rows: ROWS, other: ROWS });
});

test("page 0 asks only for ids, and is in no error's data", async () => {
  const sdl = `type Row { id: ID! heavy: Int } ${SDL} extend type Query { bad: Int }`;
  const { Q, client, requests } = await setUp(sdl, {
    rows: fromOne(() => []),
    bad: () => refuse("No"),
  });
  const { data } = await failure(
    client.run(Q.query(Q.field("rows").all().select("heavy"), Q.field("bad"))),
  );
  expect(requests[0].query.match(/heavy/g)).toHaveLength(1);
  expect(Object.keys(data)).toEqual(["rows", "bad"]);
});

test("without ids, page 0 leaves out the lists inside its rows", async () => {
  const sdl = `type Row { n: Int rows(offset: Int, limit: Int): [Row!] } ${SDL}`;
  const { Q, client, requests } = await setUp(sdl, { rows: [] });
  await client.run(
    Q.query(Q.field("rows").all().select(Q.field("rows").as("inner").all().select("n"))),
  );
  expect(requests[0].query.match(/inner/g)).toHaveLength(1);
});

test("arguments for the first page only are sent with page 0", async () => {
  const rows = (args) => (!!args.q === (args.page === 0) ? fromZero(args) : numbered(99));
  const { Q, client } = await setUp(SDL, { rows });
  expect(await client.run(allRows(Q, { q: "a" }, { firstPageOnly: ["q"] }))).toEqual({
    rows: ROWS,
  });
});

test("a page that the caller names keeps the server's own size, and needs no page 0", async () => {
  const { Q, client, requests } = await setUp(SDL, {
    rows: ({ page, size = 60 }) => numbered(page, size),
  });
  expect(await client.run(allRows(Q, { page: 3 }))).toEqual({ rows: ROWS.slice(120) });
  expect(requests.some(asksPageZero)).toBe(false);
});

test.each<[string, any]>([
  ["page: Int, size: Int", fromZero],
  ["offset: Int, limit: Int", ({ offset, limit }) => part(offset, limit)],
])("a list with %s inside a resumed list starts at its own first row", async (args, rows) => {
  const sdl = `type Parent { id: ID! rows(${args}): [Row!]! } type Query { parents(offset: Int, limit: Int): [Parent!]! }`;
  const parents = [1, 2, 3].map((id) => ({ id, rows }));
  const rootValue = { parents: ({ offset = 0, limit }) => parents.slice(offset, offset + limit) };
  const [first, second] = [await setUp(sdl, rootValue), await setUp(sdl, rootValue)];
  const { Q } = first;
  const op = Q.query(
    Q.field("parents").args({ limit: 2 }).all().select(Q.field("rows").all().select("id")),
  );
  const { cursor } = (await first.client.pages(op).next()).value;
  const pages = await collect(second.client.pages(op, {}, { cursor }));
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual([{ rows: ROWS }]);
});

describe("in a mutation's result", () => {
  const sdl = `${RELAY} type Page { items: [Row!]! hasNextPage: Boolean! }
    type Post { id: ID! rows(page: Int, size: Int): Page! relay(first: Int, after: String): Rows! }
    type Query { post(id: ID!): Post } type Mutation { save: Post }`;
  const postWith = (length, first = 1) => ({
    id: 1,
    rows: ({ page, size }) => ({
      items:
        page < first ? [] : part(0, length).slice((page - first) * size, (page - first + 1) * size),
      hasNextPage: (page - first + 1) * size < length,
    }),
    relay: (args) => connection(part(0, length), args),
  });
  const itemsOf = (Q, options = {}) =>
    Q.field("rows").all(options).select(Q.field("items").select("id"));

  test("a short list is fetched again only while its first page is in doubt", async () => {
    const { Q, client, requests } = await setUp(sdl, { post: postWith(3), save: postWith(3) });
    const sent = [];
    for (const list of [Q.field("relay").all().nodes("id"), itemsOf(Q), itemsOf(Q)]) {
      await client.run(Q.mutation(Q.field("save").select(list)));
      sent.push(requests.splice(0).length);
    }
    expect(sent).toEqual([1, 2, 1]);
  });

  test("a list that is all on page 0 is found", async () => {
    const { Q, client } = await setUp(sdl, { post: postWith(3, 0), save: postWith(3, 0) });
    expect(await client.run(Q.mutation(Q.field("save").select(itemsOf(Q))))).toEqual({
      save: { rows: { items: part(0, 3) } },
    });
  });

  test("the only page stands for a deleted parent's list, up to the limit", async () => {
    const save = { id: 1, rows: { items: part(0, 3), hasNextPage: false } };
    const { Q, client } = await setUp(sdl, { save });
    expect(await client.run(Q.mutation(Q.field("save").select(itemsOf(Q, { limit: 2 }))))).toEqual({
      save: { rows: { items: part(0, 2) } },
    });
  });

  test("the first of several pages does not stand for a deleted parent's list", async () => {
    const { Q, client } = await setUp(sdl, { save: postWith(250) });
    await expect(client.run(Q.mutation(Q.field("save").select(itemsOf(Q))))).rejects.toThrow(
      "vanished",
    );
  });
});

describe("a numbered page changes its size", () => {
  const sdl =
    "type Page { items: [Row] total: Int } type Query { rows(page: Int, size: Int): Page }";
  const sizesIn = (requests) => requests.map(({ query }) => Number(/size:(\d+)/.exec(query)[1]));

  test.each([0, 1])(
    "by starting over, to grow after a cursor, with pages from %i",
    async (first) => {
      const rows = ({ page, size }) => ({
        items: page < first ? [] : numbered(page + 1 - first, size),
      });
      const { Q, client, requests } = await setUp(sdl, { rows });
      const { cursor } = (await client.pages(allItems(Q, { size: 2 })).next()).value;
      requests.length = 0;
      const pages = await collect(client.pages(allItems(Q), {}, { cursor }));
      expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ROWS.slice(2));
      expect(requests.length).toBeLessThan(7);
    },
  );

  test("never beyond the largest that the server has filled, since it may clamp", async () => {
    const { Q, client, requests } = await setUp(sdl, {
      rows: ({ page, size }) => ({ items: page < 1 ? [] : numbered(page, size, 20) }),
    });
    const { cursor } = (await collect(client.pages(allItems(Q, { size: 20 }, { limit: 120 })))).at(
      -1,
    );
    const pages = await collect(client.pages(allItems(Q, { size: 60 }), {}, { cursor }));
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ROWS.slice(120));
    expect(Math.max(...sizesIn(requests))).toBe(20);
  });

  test("by starting over, to shrink on a server that has clamped it", async () => {
    const rows = ({ page, size }) =>
      page > 1 && size > 50
        ? refuse("first cannot exceed 50")
        : { items: page < 1 ? [] : numbered(page, size, 70) };
    const { Q, client } = await setUp(sdl, { rows });
    expect(await client.run(allItems(Q))).toEqual({ rows: { items: ROWS } });
  });

  test("by starting over, though rows without ids then come again", async () => {
    const rows = ({ page, size }) =>
      page > 1 && size > 50
        ? refuse("first cannot exceed 50")
        : { items: page < 1 ? [] : numbered(page, size, 20).map(({ id }) => ({ n: id })) };
    const { Q, client } = await setUp(`type Row { n: ID } ${sdl}`, { rows });
    const op = Q.query(Q.field("rows").all().select(Q.field("items").select("n")));
    expect((await client.run(op)).rows.items).toHaveLength(ROWS.length);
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
    const options = { by: { page: "page", size: "size", list: "items" }, total: "total" };
    await expect(client.run(allItems(Plain, { page: 2, size: 50 }, options))).rejects.toThrow(
      "ended after 150 rows, but total promises 200",
    );
    await expect(client.run(allItems(Plain, { size: 50 }, options))).rejects.toThrow(
      "ended after 200 rows, but total promises 250",
    );
  });
});

test.each([
  ["on the first query", (Q) => allRows(Q)],
  [
    "on a follow-up",
    (Q) =>
      Q.query(
        Q.field("parents").args({ limit: 1 }).all().select(Q.field("rows").all().select("id")),
      ),
  ],
])(
  "a rate limit at page 0 %s is an error even with onError, since that page may be the first",
  async (_, opFor) => {
    const limit = new GraphQLError("Slow down", { extensions: { code: "RATE_LIMITED" } });
    const rows = (args) => (args.page === 0 ? limit : fromZero(args));
    const parents = [
      { id: 1, rows: [] },
      { id: 2, rows },
    ];
    const sdl = `${SDL} type Parent { id: ID! rows(page: Int, size: Int): [Row!] } extend type Query { parents(offset: Int, limit: Int): [Parent] }`;
    const { Q, client } = await setUp(sdl, {
      rows,
      parents: ({ offset = 0, limit }) => parents.slice(offset, offset + limit),
    });
    await expect(client.run(opFor(Q), {}, { onError: () => undefined })).rejects.toThrow(
      "Slow down",
    );
  },
);

test.each([
  [0, 1],
  [1, 1],
  [0, 3],
  [1, 3],
])(
  "without ids, rows that errors have nulled on page %i (%i of 3) do not make page 0 look different",
  async (broken, count) => {
    let isFirst = true;
    const rows = ({ page }) =>
      page > 1
        ? []
        : [1, 2, 3].map((n) => (isFirst && page === broken && n <= count ? null : { n }));
    const sdl = "type Row { n: Int } type Query { rows(page: Int): [Row] }";
    const { Q, client } = await setUp(sdl, { rows }, (_, number) => void (isFirst = number === 1));
    expect((await client.run(Q.query(Q.field("rows").all().select("n")))).rows).toHaveLength(3);
  },
);

test("an error without a path beside data is not taken for a rejection of page 0", async () => {
  const { Q, client, requests } = await setUp(SDL, {}, () =>
    reply({ data: { rows: [] }, errors: [{ message: "No", type: "FORBIDDEN" }] }),
  );
  await failure(client.run(allRows(Q)));
  expect(requests).toHaveLength(1);
});

test.each([
  ["a flag, after a short page", true, 5],
  ["a flag, after a full page", true, 6],
  ["no flag, after a short page", false, 5],
])(
  "with %s, the last cursor later yields what was added, and an earlier one repeats no page",
  async (_, hasFlag, length) => {
    const all = part(0, length);
    const sdl = `type Page { items: [Row] ${hasFlag ? "hasMore: Boolean" : ""} } type Query { rows(page: Int, size: Int): Page }`;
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
    "type Post { id: ID! rows(page: Int, size: Int): [Row] } type Query { post(id: ID!): Post } type Mutation { save: Post }";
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
    `type Page { items: [Row] total: Int ${flag} } type Query { rows(page: Int, size: Int): Page }`;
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

test("without ids, a page 0 of all rows in another order is not the first", async () => {
  const { Q, client } = await setUp(`type Row { n: ID } ${SDL}`, {
    rows: (args) => fromOne(() => ROWS.toReversed())(args).map(({ id }) => ({ n: id })),
  });
  expect((await client.run(Q.query(Q.field("rows").all().select("n")))).rows).toHaveLength(250);
});

test.each([
  ["id", 103],
  ["n", 150],
])(
  "with %s, page 0 is the first though it is longer than asked, and page 1 is the last",
  async (name, length) => {
    const rows = ({ page }) =>
      part(0, length)
        .slice(page * 100, (page + 1) * 100)
        .map(({ id }) => ({ [name]: id }));
    const { Q, client } = await setUp(`type Row { ${name}: ID } ${SDL}`, { rows });
    expect(
      (await client.run(Q.query(Q.field("rows").args({ size: 5 }).all().select(name)))).rows,
    ).toHaveLength(length);
  },
);

test("a page that a variable names keeps the server's own size too", async () => {
  const sdl = "input Options { page: Int } type Query { rows(options: Options, size: Int): [Row] }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ options, size = 60 }) => numbered(options.page, size),
  });
  const op = allRows(Q, { options: Q.var("o") }, { by: { page: "options.page", size: "size" } });
  expect(await client.run(op, { o: { page: 2 } })).toEqual({ rows: ROWS.slice(60) });
});

test("a list that has lost all the rows that were taken throws, but two empty pages that a filter made do not", async () => {
  const all = [...ROWS];
  const rows = ({ page, size }) => (page < 1 ? [] : all.slice((page - 1) * size, page * size));
  const { Q, client } = await setUp(
    SDL,
    { rows },
    (_, number) => void (number === 3 && all.splice(0, 200)),
  );
  await expect(client.run(allRows(Q))).rejects.toThrow(
    "the place where the last page ended is lost",
  );

  const filtered = await setUp(
    "type Page { items: [Row] hasMore: Boolean } type Query { rows(page: Int): Page }",
    {
      rows: ({ page }) => ({
        items: [1, 4].includes(page) ? numbered(page) : [],
        hasMore: page < 4,
      }),
    },
  );
  expect((await filtered.client.run(allItems(filtered.Q))).rows.items).toHaveLength(20);
});

test.each([
  ["a full page", "", 2],
  ["a short page that is not the last", "hasMore: Boolean", 1],
])("a cursor after %s goes on at the next page", async (_, flag, length) => {
  const sdl = `type Page { items: [Row] ${flag} } type Query { rows(page: Int, size: Int): Page }`;
  const rows = ({ page }) => ({ items: page < 1 ? [] : numbered(page, length), hasMore: true });
  const { Q, client, requests } = await setUp(sdl, { rows });
  const op = allItems(Q, { size: 2 });
  const { cursor } = (await client.pages(op).next()).value;
  await client.pages(op, {}, { cursor }).next();
  expect(requests.slice(1).map(({ query }) => /page:\d/.exec(query)[0])).toEqual(["page:2"]);
});

test("a copy of a field that selects no rows is left out of page 0", async () => {
  const sdl =
    "type Page { items: [Row] label: String } type Query { rows(page: Int, size: Int): Page }";
  const { Q, client } = await setUp(sdl, {
    rows: (args) => ({ items: fromZero(args), label: "A" }),
  });
  const rows = Q.field("rows").args({ page: Q.var("page"), size: 100 });
  const op = Q.query(
    rows.all().select(Q.field("items").select("id")),
    Q.on("Query").select(rows.select("label")),
  );
  expect(await client.run(op)).toEqual({ rows: { items: ROWS, label: "A" } });
});

test("a field's page 0 is retried after an error, though another field's was retried before", async () => {
  const sdl = `${SDL} extend type Query { others(page: Int, size: Int): [Row!] }`;
  const { Q, client, requests } = await setUp(sdl, {
    others: fromOne(() => refuse("Nope")),
    rows: (args) => (args.page === 0 && requests.length <= 3 ? refuse("Hm") : fromZero(args)),
  });
  const op = Q.query(
    ["others", "rows"].map((name) =>
      Q.field(name).args({ size: 1 }).all({ limit: 1 }).select("id"),
    ),
  );
  expect(await client.run(op)).toEqual({ others: part(0, 1), rows: part(0, 1) });
});

describe("in a mutation's result, if pages count from 0,", () => {
  const sdl = `type Page { items: [Row!] hasMore: Boolean! } type Box { rows(page: Int, size: Int): Page! }
    type Post { id: ID! boxes: [Box!]! } type Query { post(id: ID!): Post } type Mutation { save: Post }`;
  const lists = [part(0, 2), part(2, 1), part(3, 3)];

  async function save(empty, vanishesAt = Infinity) {
    const boxes = lists.map((list) => ({
      rows: ({ page, size }) => ({
        items: page * size < list.length ? list.slice(page * size, (page + 1) * size) : empty,
        hasMore: (page + 1) * size < list.length,
      }),
    }));
    const post = { id: 1, boxes };
    const { Q, client, requests } = await setUp(sdl, {
      save: post,
      post: () => (requests.length < vanishesAt ? post : null),
    });
    const rows = Q.field("rows").args({ size: 2 }).all().select(Q.field("items").select("id"));
    const { save } = await client.run(
      Q.mutation(Q.field("save").select(Q.field("boxes").select(rows))),
    );
    return save.boxes.map((box) => box.rows.items);
  }

  test.each([[[]], [null]])(
    "parents without ids get page 0, where an empty page is %j",
    async (empty) => {
      expect(await save(empty)).toEqual(lists);
    },
  );

  test("page 1 does not stand in for the list of a parent that has vanished", async () => {
    await expect(save([], 3)).rejects.toThrow("The mutation has run");
  });
});

test("a query that only asks whether one more row follows has no page 0", async () => {
  const sdl = `type Row { id: ID! rows(page: Int, size: Int): [Row!] } type Query { rows(offset: Int, limit: Int): [Row!] }`;
  const parents = part(0, 6).map(({ id }) => ({ id, rows: [] }));
  const { Q, client, requests } = await setUp(sdl, {
    rows: ({ offset = 0, limit }) => parents.slice(offset, offset + limit),
  });
  const inner = Q.field("rows").all().select("id");
  await client.run(Q.query(Q.field("rows").args({ limit: 4 }).all().select(inner)));
  expect(requests.map(asksPageZero)).toEqual([true, true, false]);
});
