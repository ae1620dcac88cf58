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
    if (requests.length > 40) refuse("No end");
    const list = [...(lists[requests.length - 1] ?? lists.at(-1))];
    const rounding = by === "rounded offset" ? offset % limit : 0;
    const start = page === undefined ? offset - rounding : (page - 1) * limit;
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
test.each<[string, string, number, string[], string]>([
  ["offset", "the row that overlaps is null the second time", 5, ["abcdefg", "abcd-fg"], "abcdefg"],
  ["offset", "a row is inserted, and the last row was null", 5, ["abcd-fg", "xabcdefg"], "error"],
  ["offset", "a row is inserted, and a new row is null", 5, ["abcdefg", "xabcde-g"], "error"],
  ["offset", "deletions move a null row to the overlap", 5, ["abcdefg-i", "defg-i"], "error"],
  ["offset", "a row is deleted, and the last row was null", 5, ["abcd-fg", "bcdefg"], "error"],
  ["offset", "the list shrinks to less than the overlap", 5, ["abcdefg", "aefg"], "abcdefg"],
  ["offset", "the only row that overlaps stays null", 2, ["abcd", "a-cd"], "error"],
  ["offset", "the first row moves to the end", 2, ["abc", "bca"], "error"],
  ["offset", "ids repeat in one page only", 3, ["abcddefgh"], "abcddefgh"],
  ["offset", "known rows, but not the last, come at two offsets", 6, [AZ, AZ, `ABCDEFG${AZ}`, `ABCDE${AZ}`, AZ.slice(2)], "error"],
  ["offset", "insertions at the start bring rows before the first", 4, ["abcdefghijkl", "CBAabcdefghijkl"], "abcdefghijkl"],
  ["offset", "an insertion moves a known row to where the null row was", 3, ["ab-d", "Aabcd"], "error"],
  ["page", "a row that was not taken moves to the page before", 2, ["abc", "cb"], "abc"],
  ["page", "insertions push a taken row past the next page", 2, ["abc", "aCBAbc"], "abCBAc"],
  ["offset", "the list shrinks to less than the overlap, and grows", 6, ["abcdefgh", "abcg", "abcg", "abcg", "abcgh"], "abcdefgh"],
  ["offset", "deletions leave only short pages that may be repeats", 2, ["abcdefgh", "efgh", "g"], "error"],
  ["offset", "it changes before most pages, but some follow on", 2, ["abcdefgh", "abcdefh", "Aabcdefh", "Aabcefh", "BAabcefh", "CBAabcefh", "BAabcefh", "BDAabcefh", "BDAabcEefh", "BDAabcEfh", "DAabcEfh"], "abcEfh"],
  ["page", "insertions bring rows that are older than those remembered", 2, [...Array(5).fill("abcdefghijklmn"), "IHGFEDCBAabcdefghijklmn"], "abcdefghijklmn"],
  ["rounded offset", "a later page ends with a null row", 5, ["abcdefghi-klm"], "abcdefghi-klm"],
  ["page with a flag", "the server hides the rows of the page before", 2, ["abcde", "__cde"], "abcde"],
  ["page with a flag", "insertions push a taken row many pages on", 2, ["abcdef", "abcdef", "ZabcABCDEFGHIJKdef"], "abcdABCDEFGHIJKef"],
])("by %s, %s", async (by, _, size, lists, expected) => {
  expect(await run(by, size, lists)).toBe(expected);
});

test("after a saved cursor, rows that insertions push into the next pages do not come again", async () => {
  const { client, op } = await serve("page", 2, ["abc", "abc", "BAabc"]);
  const { value } = await client.pages(op)[Symbol.asyncIterator]().next();
  const pages = await collect(client.pages(op, {}, { cursor: value.cursor }));
  expect(lettersOf(pages.flatMap(({ nodes }) => nodes))).toBe("c");
});

test("a short page needs no probe if the server says that more rows follow", async () => {
  const { client, requests, op } = await serve("page with a flag", 2, ["abc_ef"]);
  expect(lettersOf((await client.run(op)).rows.items)).toBe("abcef");
  expect(requests).toHaveLength(3);
});

test("a numbered page that insertions bring again twice is not taken for a rounded offset", async () => {
  const lists = ["abcdefg", "ABCDEabcdefg", "FGHIJABCDEabcdefg"];
  const { client, requests, op } = await serve("page with a flag", 5, lists);
  expect(lettersOf((await client.run(op)).rows.items)).toBe("abcdefg");
  expect(requests).toHaveLength(4);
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

const thrice = (list) => Array(3).fill(list);
// prettier-ignore
test.each<[string, number, string[]]>([
  ["offset", 2, ["abcd", "a-cd"]],
  ["rounded offset", 6, ["abc", ...Array(4).fill("Aabc"), "BAabc", ...thrice("CBAabc"), "DCBAabc", "DCBAabc", "DCBEAabc"]],
  ["page", 3, [...thrice("abcdefghij"), "abcCBAdefghij", "FaDbcCBHAdGefghij", "FaDbcCBHAdGefghij", "FaDbcCKJIBHAdGefghij"]],
])("by %s, a list that keeps changing says that its place is lost, and not that it starts again", async (by, size, lists) => {
  const { client, op } = await serve(by, size, lists);
  await expect(client.run(op)).rejects.toThrow("the place where the last page ended is lost");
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
