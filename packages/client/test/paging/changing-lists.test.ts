// Lists that change in set ways between requests.
import { resolveArrayConnection } from "@pothos/plugin-relay";
import { connectionFromArray, offsetToCursor } from "graphql-relay";
import { PagingError } from "querent/client";

import { part, refuse } from "../../../support/apis";
import { collect, failure } from "../../../support/http";
import {
  allItems,
  allNodes,
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";

async function serveLetters(by, size, lists) {
  const rows = ({ offset = 0, page = undefined, limit }) => {
    if (requests.length > 80) refuse("No end");
    const list = [...(lists[requests.length - 1] ?? lists.at(-1))];
    const start = page === undefined ? offset : (page - 1) * limit;
    const ids = start < 0 ? [] : list.slice(start, start + limit).filter((id) => id !== "_");
    const items = ids.map((id) => (id === "-" ? null : { id }));
    return { items, hasMore: start + limit < list.length };
  };
  const sdl = `type Rows { items: [Row]! ${by === "page with a flag" ? "hasMore: Boolean!" : ""} }
    type Query { rows(${by.includes("offset") ? "offset: Int" : "page: Int = 1"}, limit: Int): Rows }`;
  const { Q, client, requests } = await setUp(sdl, { rows });
  return { client, requests, op: allItems(Q, { limit: size }) };
}

const lettersOf = (rows) => rows.map((row) => row?.id ?? "-").join("");

async function lettersFrom(by, size, lists) {
  const { client, op } = await serveLetters(by, size, lists);
  try {
    return lettersOf((await client.run(op)).rows.items);
  } catch (error) {
    if (!(error instanceof PagingError)) throw error;
    return "error";
  }
}

const AZ = "abcdefghijklmnopqrstuvwxyz";

// prettier-ignore
test.each<[string, string, number, string[]]>([
  ["offset", "the row that overlaps is null the second time", 5, ["abcdefg", "abcd-fg", "abcdefg"]],
  ["offset", "the list shrinks to less than the overlap", 5, ["abcdefg", "aefg"]],
  ["offset", "deletions leave only short pages", 2, ["abcdefgh", "efgh", "g"]],
  ["offset", "insertions at the start bring rows before the first", 4, ["abcdefghijkl", "CBAabcdefghijkl"]],
  ["offset", "known rows come at several offsets", 6, [AZ, AZ, `ABCDEFG${AZ}`, `ABCDE${AZ}`, AZ.slice(2)]],
  ["offset", "pages have one row", 1, ["abcd", "bcd"]],
  ["page", "a row that was not taken moves to the page before", 2, ["abc", "cb"]],
  ["page", "insertions push a taken row past the next page", 2, ["abc", "aCBAbc"]],
  ["page", "insertions fill many pages", 2, [...Array(5).fill("abcdefghijklmn"), "IHGFEDCBAabcdefghijklmn"]],
  ["page with a flag", "insertions push a taken row many pages on", 2, ["abcdef", "abcdef", "ZabcABCDEFGHIJKdef"]],
])("by %s, each row that stays comes once if %s", async (by, _, size, lists) => {
  const stays = (id) => lists.at(-1).includes(id) && lists[0].includes(id);
  expect([...(await lettersFrom(by, size, lists))].filter(stays).sort()).toEqual([...lists[0]].filter(stays));
});

// prettier-ignore
test.each<[string, number, string[]]>([
  ["a row is inserted, and the last row was null", 5, ["abcd-fg", "xabcdefg"]],
  ["deletions move a null row to the overlap", 5, ["abcdefg-i", "defg-i"]],
  ["a row is deleted, and the last row was null", 5, ["abcd-fg", "bcdefg"]],
  ["an insertion moves a known row to where the null row was", 3, ["ab-d", "Aabcd"]],
])("a null row could be any other, so the call throws if %s", async (_, size, lists) => {
  expect(await lettersFrom("offset", size, lists)).toBe("error");
});

test("ids that repeat in one page are all taken", async () => {
  expect(await lettersFrom("offset", 3, ["abcddefgh"])).toBe("abcddefgh");
});

test("by page, a short page is not the last if the server says that more rows follow", async () => {
  expect(await lettersFrom("page with a flag", 2, ["abc_ef"])).toBe("abcef");
});

test("after a saved cursor, rows that insertions push into the next pages do not come again", async () => {
  const { client, op } = await serveLetters("page", 2, ["abc", "abc", "BAabc"]);
  const { value } = await client.pages(op)[Symbol.asyncIterator]().next();
  const pages = await collect(client.pages(op, {}, { cursor: value.cursor }));
  expect(lettersOf(pages.flatMap(({ nodes }) => nodes)).replace(/[AB]/g, "")).toBe("c");
});

test("by page, page() loses no row if its rows are deleted before it looks ahead", async () => {
  const { client, op } = await serveLetters("page", 2, ["abcdefg", "cdefg"]);
  const rows = [];
  for (let page; page?.hasNext !== false; rows.push(...page.nodes)) {
    page = await client.page(op, {}, { cursor: page?.cursor });
  }
  expect(lettersOf(rows)).toBe("abcdefg");
});

test("by page, each row comes once if a row is inserted while the page size changes", async () => {
  const list = part(0, 60);
  const { Q, client } = await setUp("type Query { rows(page: Int = 1, limit: Int): [Row] }", {
    rows: ({ page, limit }) =>
      limit > 20 ? refuse("Nope") : list.slice((page - 1) * limit, page * limit),
  });
  const rows = [];
  for await (const { nodes } of client.pages(allRows(Q))) {
    if (rows.length === 0) list.unshift({ id: "new" });
    rows.push(...nodes);
  }
  expect(rows.filter(({ id }) => id !== "new")).toEqual(part(0, 60));
});

describe.each([
  ["offset", BY_OFFSET, slice, (Q) => allRows(Q, { offset: 10, limit: 5 })],
  [
    "graphql-relay's cursor",
    BY_CURSOR,
    connectionFromArray,
    (Q) => allNodes(Q, { after: offsetToCursor(9), first: 5 }),
  ],
])("from the user's own %s, which moves with the rows before it", (_, sdl, resolve, opFor) => {
  async function rowsAfter(change) {
    const rows = rowsUpTo(30);
    const { Q, client } = await setUp(sdl, { rows: (args) => resolve(rows, args) });
    const taken = [];
    for await (const { nodes } of client.pages(opFor(Q))) {
      if (taken.length === 0) change(rows);
      taken.push(...nodes);
    }
    return taken;
  }

  test("one deletion or insertion there changes nothing", async () => {
    expect(await rowsAfter((rows) => rows.shift())).toEqual(rowsUpTo(30).slice(10));
    expect(await rowsAfter((rows) => rows.unshift({ id: "new" }))).toEqual(rowsUpTo(30).slice(10));
  });

  test("deletions that move unread rows before it throw", async () => {
    expect(await failure(rowsAfter((rows) => rows.splice(0, 8)))).toMatchObject({
      code: "list-changed",
      message: expect.stringContaining("your own offset, page or cursor"),
    });
  });
});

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
    const open = rowsUpTo(1000, name);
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
    expect(seen).toEqual(rowsUpTo(1000, name));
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
    closeAll(BY_CURSOR, connectionFromArray, allNodes));
  test("gets all by cursors that are numbers", () => closeAll(BY_CURSOR, numbers, allNodes));
  test("gets all by Pothos's cursors", () =>
    closeAll(BY_CURSOR, (rows, args) => resolveArrayConnection({ args }, rows), allNodes));
  test("gets all by an id that it names", () =>
    closeAll(withSku, slice, skus({ id: "sku" }), "sku"));
  test("is told to name the id", async () => {
    expect(await failure(closeAll(withSku, slice, skus({}), "sku"))).toMatchObject({
      code: "list-changed",
      message: expect.stringContaining('.all({ id: "sku" })'),
    });
  });
});
