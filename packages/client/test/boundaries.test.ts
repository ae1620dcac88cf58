// Small lists that change in set ways between requests, by offset and by page number.
import { PagingError } from "querent/client";

import { part, refuse } from "../../support/apis";
import { collect } from "../../support/http";
import { allItems, allRows, setUp } from "./schema-server";

const AZ = "abcdefghijklmnopqrstuvwxyz";

/**
 * `lists` holds the list at each request, and its last entry from then on. A letter is a row's id, a dash
 * is a null row, and an underscore is a row that the server leaves out after it has cut the page.
 */
async function serve(by, size, lists) {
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

async function run(by, size, lists) {
  const { client, op } = await serve(by, size, lists);
  try {
    return lettersOf((await client.run(op)).rows.items);
  } catch (error) {
    if (!(error instanceof PagingError)) throw error;
    return "error";
  }
}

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
  expect([...(await run(by, size, lists))].filter(stays).sort()).toEqual([...lists[0]].filter(stays));
});

// prettier-ignore
test.each<[string, number, string[]]>([
  ["a row is inserted, and the last row was null", 5, ["abcd-fg", "xabcdefg"]],
  ["deletions move a null row to the overlap", 5, ["abcdefg-i", "defg-i"]],
  ["a row is deleted, and the last row was null", 5, ["abcd-fg", "bcdefg"]],
  ["an insertion moves a known row to where the null row was", 3, ["ab-d", "Aabcd"]],
])("a null row could be any other, so the call throws if %s", async (_, size, lists) => {
  expect(await run("offset", size, lists)).toBe("error");
});

test("ids that repeat in one page are all taken", async () => {
  expect(await run("offset", 3, ["abcddefgh"])).toBe("abcddefgh");
});

test("after a saved cursor, rows that insertions push into the next pages do not come again", async () => {
  const { client, op } = await serve("page", 2, ["abc", "abc", "BAabc"]);
  const { value } = await client.pages(op)[Symbol.asyncIterator]().next();
  const pages = await collect(client.pages(op, {}, { cursor: value.cursor }));
  expect(lettersOf(pages.flatMap(({ nodes }) => nodes)).replace(/[AB]/g, "")).toBe("c");
});

test("a short page needs no probe if the server says that more rows follow", async () => {
  const { client, requests, op } = await serve("page with a flag", 2, ["abc_ef"]);
  expect(lettersOf((await client.run(op)).rows.items)).toBe("abcef");
  expect(requests).toHaveLength(3);
});

test.each([50, 30, 20])(
  "a cursor from a numbered page of 100 goes on in pages of %i",
  async (size) => {
    let length = 180;
    const { Q, client } = await setUp("type Query { rows(page: Int = 1, limit: Int): [Row] }", {
      rows: ({ page, limit }) =>
        page < 1 ? [] : part(0, length).slice((page - 1) * limit, page * limit),
    });
    const { cursor } = (await collect(client.pages(allRows(Q)))).at(-1);
    length = 185;
    const pages = await collect(client.pages(allRows(Q, { limit: size }), {}, { cursor }));
    expect(pages.flatMap(({ nodes }) => nodes)).toEqual(part(180, 5));
  },
);

test("an insertion is noticed when numbered pages start over at a larger size", async () => {
  const list = part(0, 60);
  const { Q, client } = await setUp("type Query { rows(page: Int = 1, limit: Int): [Row] }", {
    rows: ({ page, limit }) =>
      limit > 20 ? refuse("Nope") : page < 1 ? [] : list.slice((page - 1) * limit, page * limit),
  });
  const rows = [];
  for await (const { nodes } of client.pages(allRows(Q))) {
    if (rows.length === 0) list.unshift({ id: "new" });
    rows.push(...nodes);
  }
  expect(rows.filter(({ id }) => id !== "new")).toEqual(part(0, 60));
});

test("by offset, a server that comes to send fewer rows than overlap does not keep the client going", async () => {
  const list = [...part(0, 7), null, ...part(8, 8)];
  const sdl =
    "type Rows { items: [Row] hasMore: Boolean } type Query { rows(offset: Int, limit: Int): Rows }";
  function rows({ offset = 0 }) {
    if (requests.length > 40) refuse("No end");
    return { items: list.slice(offset, offset + (requests.length > 1 ? 2 : 8)), hasMore: true };
  }
  const { Q, client, requests } = await setUp(sdl, { rows });
  await expect(client.run(allItems(Q))).rejects.toThrow(PagingError);
});
