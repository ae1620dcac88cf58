// A page's cursor lets another process go on after that page.
import { connectionFromArray } from "graphql-relay";
import { createClient } from "querent/client";

import { part, ROWS } from "../../../support/apis";
import { collect, failure } from "../../../support/http";
import { times } from "../in-memory";
import {
  allItems,
  allNodes,
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  connection,
  nodesIn,
  RELAY,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";
import { branches, grow, namesIn, serveTree } from "./tree-server";

test("a cursor resumes with another client and operation, and counts towards the limit", async () => {
  const { url } = await serveTree(grow([9]));
  const pages = await collect(createClient({ url }).pages(branches(5)));
  const after = async ({ cursor }) =>
    namesIn(await collect(createClient({ url }).pages(branches(5), {}, { cursor })));
  expect(await after(pages[0])).toEqual(["tL2,tL3", "tL4"]);
  expect(await after(pages[2])).toEqual([]);
});

test("the last cursor later yields what was added", async () => {
  const tree = grow([2]);
  const client = createClient({ url: (await serveTree(tree)).url });
  const [{ cursor }] = await collect(client.pages(branches()));
  expect(await collect(client.pages(branches(), {}, { cursor }))).toEqual([]);
  tree.left.push(grow([], "new"));
  expect(namesIn(await collect(client.pages(branches(), {}, { cursor })))).toEqual(["new"]);
});

test("a cursor that is foreign, damaged or from the future is refused", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const [{ cursor }] = await collect(client.pages(branches()));
  const resume = (op, cursor) => collect(client.pages(op, {}, { cursor }));
  await expect(resume(branches(undefined, "right"), cursor)).rejects.toThrow(
    "belongs to another connection",
  );
  await expect(resume(branches(), cursor.slice(0, -4))).rejects.toThrow(
    "not one that pages() gave",
  );
  for (const wrong of ["Y3Vyc29y", 7, cursor.replace("%5D", ",true%5D")])
    await expect(resume(branches(), wrong)).rejects.toThrow("not one that pages() gave");
  await expect(resume(branches(), "q4.anything")).rejects.toThrow("has format 4");
});

test.each([null, ""])("a cursor of %j starts at the beginning", async (cursor) => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  expect(namesIn(await collect(client.pages(branches(), {}, { cursor })))).toEqual([
    "tL0,tL1",
    "tL2",
  ]);
});

test("a cursor holds the arguments on the way to its list, in any order, but not the page size", async () => {
  const sdl =
    "type Team { rows(offset: Int, limit: Int): [Row] } type Org { team(a: Int, b: Int): Team } type Query { org: Org }";
  const team = { rows: ({ offset, limit }) => part(offset, limit) };
  const { Q, client } = await setUp(sdl, { org: { team } });
  const next = async (args, limit, cursor = undefined) => {
    const rows = Q.field("rows").args({ offset: 5, limit }).all().select("id");
    const op = Q.query(Q.field("org").select(Q.field("team").args(args).select(rows)));
    return (await client.pages(op, {}, { cursor }).next()).value;
  };
  const { cursor } = await next({ a: 1, b: 2 }, 5);
  expect((await next({ b: 2, a: 1 }, 7, cursor)).nodes.slice(0, 5)).toEqual(part(10, 5));
  await expect(next({ a: 1, b: 3 }, 5, cursor)).rejects.toThrow("other arguments");
});

test("a cursor from the middle of a connection's page goes on there", async () => {
  const sdl = `${RELAY} type Query { rows(after: String): Rows! }`;
  const { Q, client } = await setUp(sdl, {
    rows: (args) => connection(ROWS, { ...args, first: 10 }),
  });
  const op = (limit) => Q.query(Q.field("rows").all({ limit }).nodes("id"));
  const [{ cursor }] = await collect(client.pages(op(4)));
  expect((await client.pages(op(99), {}, { cursor }).next()).value.nodes).toEqual(part(4, 6));
});

describe("a saved cursor", () => {
  async function resume(length, args, change) {
    const rows = rowsUpTo(length);
    const { Q, client } = await setUp(BY_CURSOR, {
      rows: (args) => connectionFromArray(rows, args),
    });
    const { cursor } = (await client.pages(allNodes(Q, args)).next()).value;
    change(rows);
    const rest = await collect(client.pages(allNodes(Q, args), {}, { cursor }));
    return rest.flatMap(({ nodes }) => nodes.map(({ id }) => id));
  }

  test("from a list of one row does not give that row again", async () => {
    expect(await resume(1, {}, (rows) => rows.unshift({ id: "new" }))).not.toContain("r0");
  });

  test("whose rows have all gone says to start over", async () => {
    expect((await failure(resume(250, {}, (rows) => rows.splice(0, 100)))).code).toBe("bad-cursor");
  });

  test("by offset, finds its place after ten earlier rows were deleted", async () => {
    const rows = [...ROWS];
    const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
    const { cursor } = (await client.pages(allRows(Q)).next()).value;
    rows.splice(20, 10);
    expect(await nodesIn(client.pages(allRows(Q), {}, { cursor }))).toEqual(ROWS.slice(100));
  });

  test("holds the rows that an insertion has pushed past it", async () => {
    const rows = rowsUpTo(150);
    const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
    const pages = client.pages(allRows(Q));
    const first = (await pages.next()).value;
    rows.splice(60, 0, ...times(120, (n) => ({ id: `new${n}` })));
    const second = (await pages.next()).value;
    const rest = await collect(client.pages(allRows(Q), {}, { cursor: second.cursor }));
    const taken = [first, second, ...rest].flatMap(({ nodes }) => nodes);
    expect(taken.filter(({ id }) => !id.startsWith("new"))).toEqual(rowsUpTo(150));
  });
});

test.each([50, 30, 20])(
  "a cursor from a numbered page of 100 goes on in pages of %i",
  async (size) => {
    let length = 180;
    const { Q, client } = await setUp("type Query { rows(page: Int = 1, limit: Int): [Row] }", {
      rows: ({ page, limit }) => part(0, length).slice((page - 1) * limit, page * limit),
    });
    const { cursor } = (await collect(client.pages(allRows(Q)))).at(-1);
    length = 185;
    expect(await nodesIn(client.pages(allRows(Q, { limit: size }), {}, { cursor }))).toEqual(
      part(180, 5),
    );
  },
);

test.each([
  ["a flag, after a short page", true, 5],
  ["a flag, after a full page", true, 6],
  ["no flag, after a short page", false, 5],
])(
  "with %s, the last cursor of numbered pages later yields what was added",
  async (_, hasFlag, length) => {
    const all = part(0, length);
    const sdl = `type Page { items: [Row] ${hasFlag ? "hasMore: Boolean" : ""} } type Query { rows(page: Int = 1, size: Int): Page }`;
    const { Q, client } = await setUp(sdl, {
      rows: ({ page, size }) => ({
        items: all.slice((page - 1) * size, page * size),
        hasMore: page * size < all.length,
      }),
    });
    const op = allItems(Q, { size: 3 });
    const { cursor } = (await collect(client.pages(op))).at(-1);
    all.push({ id: "new" });
    expect(await nodesIn(client.pages(op, {}, { cursor }))).toEqual([{ id: "new" }]);
  },
);
