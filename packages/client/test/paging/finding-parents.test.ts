// A later page of an inner list belongs to the same parent as the first, or the call throws.
import { Q as Plain } from "querent";
import { PagingError } from "querent/client";

import { part, refuse, ROWS } from "../../../support/apis";
import { clientOn, EMPTY_CONNECTION, times } from "../in-memory";
import {
  allRowsIn,
  connection,
  onSecond,
  RELAY,
  ROWS_FIELD,
  rowsOf,
  setUp,
} from "../schema-server";
import { all, fromRoot, grow, setUpTree } from "./tree-server";

describe("a parent in a paged list", () => {
  const at = (rows, start, size) => rows.slice(start, start + size);
  function relay(rows, { first, last, after = -1, before = rows.length }) {
    const edges = rows.map((node, index) => ({ node, cursor: String(index) }));
    const page = last
      ? edges.slice(0, Number(before)).slice(-last)
      : at(edges, Number(after) + 1, first);
    return {
      edges: page,
      nodes: page.map(({ node }) => node),
      pageInfo: {
        hasNextPage: true,
        hasPreviousPage: true,
        endCursor: page.at(-1).cursor,
        startCursor: page[0].cursor,
      },
    };
  }
  const CURSORS = "(first: Int, after: String, last: Int, before: String): Parents";
  const STYLES = {
    cursor: [CURSORS, relay, "first"],
    "cursor, backwards": [CURSORS, relay, "last"],
    offset: [
      "(offset: Int, limit: Int): [Parent]",
      (rows, { offset = 0, limit }) => (offset < 0 ? refuse("Negative") : at(rows, offset, limit)),
      "limit",
    ],
    page: [
      "(page: Int = 1, limit: Int): [Parent]",
      (rows, { page, limit }) => at(rows, (page - 1) * limit, limit),
      "limit",
    ],
    token: [
      "(nextToken: String, limit: Int): Page",
      (rows, { limit }) => ({ items: at(rows, 0, limit) }),
      "limit",
    ],
  };

  /** One parent of the first page has a long list. It moves by `shift` after that page. Gives the size of the last page of parents. */
  async function follow(style, { size, index, shift = 0, resolve = style[1] }) {
    const sdl = `${RELAY} type Parent { id: ID! ${ROWS_FIELD} } type Page { items: [Parent] nextToken: String }
      type ParentEdge { cursor: String! node: Parent } type Parents { edges: [ParentEdge] nodes: [Parent] pageInfo: Info! }
      type Query { parents${style[0]} }`;
    const isBackward = style[2] === "last";
    const parents = times(40, (id) => ({ id, rows: rowsOf(id === index ? part(0, 150) : []) }));
    const sizes = [];
    const rootValue = {
      parents: (args) => (
        sizes.push(args[style[2]]),
        resolve(isBackward ? parents.toReversed() : parents, args)
      ),
    };
    const move = onSecond(() => {
      sizes.length = 0;
      parents.splice(index + shift, 0, ...parents.splice(index, 1));
    });
    const { Q, client } = await setUp(sdl, rootValue, move);
    const field = Q.field("parents")
      .args({ [style[2]]: size })
      .all({ limit: size });
    const items = style[0].endsWith("Page")
      ? Q.field("items").select(allRowsIn(Q))
      : style[1] === relay
        ? Q.field("nodes").select(allRowsIn(Q))
        : allRowsIn(Q);
    expect(JSON.stringify(await client.run(Q.query(field.select(items))))).toContain('"150"');
    return sizes.at(-1);
  }

  describe.each(Object.entries(STYLES))("by %s", (name, style) => {
    test("costs one row of the outer list to reach, unless only a token leads there", async () => {
      expect(await follow(style, { size: 20, index: 3 })).toBeLessThanOrEqual(
        name === "token" ? 20 : 1,
      );
    });

    test.each([
      [20, 19],
      [11, 10],
      [3, 2],
      [1, 0],
    ])("is found when it moves off the end of a page of %i", async (size, index) => {
      // The server may reject a page that is much larger than any so far.
      const most = name === "token" ? size + 5 : Math.min(13, size + 3);
      expect(await follow(style, { size, index, shift: 1 })).toBeLessThanOrEqual(most);
    });
  });

  test("by page is found when it moves off the start of a later page", async () => {
    const sdl = `${RELAY} type Parent { id: ID! ${ROWS_FIELD} } type Query { parents${STYLES.page[0]} }`;
    const parents = times(22, (id) => ({ id, rows: rowsOf(id === 11 ? ROWS : []) }));
    const { Q, client } = await setUp(
      sdl,
      { parents: (args) => STYLES.page[1](parents, args) },
      (_, number) => void (number === 3 && parents.shift()),
    );
    const field = Q.field("parents").args({ limit: 11 }).all({ limit: 22 });
    expect((await client.run(Q.query(field.select(allRowsIn(Q))))).parents[11].rows).toEqual(ROWS);
  });

  test("without an id is found though its key, which was not selected, has changed", async () => {
    const sdl = `${RELAY} type Parent { n: Int rank: Int ${ROWS_FIELD} } type Query { parents(after: Int, limit: Int): [Parent] }`;
    const parent = { n: 1, rank: 1, rows: rowsOf(ROWS) };
    const { Q, client } = await setUp(
      sdl,
      { parents: [parent] },
      onSecond(() => parent.rank++),
    );
    const field = Q.field("parents").all({
      limit: 1,
      by: { key: "rank", after: "after", size: "limit" },
    });
    expect((await client.run(Q.query(field.select("n", allRowsIn(Q))))).parents[0].rows).toEqual(
      ROWS,
    );
  });

  test("without an id is told from its twins, though the server sends more than the one row", async () => {
    const sdl = `${RELAY} type Parent { ${ROWS_FIELD} } type Query { parents${STYLES.offset[0]} }`;
    const lists = times(4, (own) => [...part(0, 100), { id: `own ${own}` }]);
    const parents = lists.map((rows) => ({ rows: rowsOf(rows) }));
    const { Q, client } = await setUp(sdl, { parents: ({ offset = 0 }) => parents.slice(offset) });
    const result = await client.run(Q.query(Q.field("parents").all().select(allRowsIn(Q))));
    expect(result.parents.map(({ rows }) => rows)).toEqual(lists);
  });

  test("is found where the server leaves rows out of edges, but not out of nodes", async () => {
    const resolve = (rows, args) => {
      const page = relay(rows, args);
      return { ...page, edges: page.edges.slice(1) };
    };
    for (const shift of [0, 2])
      await follow(STYLES.cursor, { size: 20, index: 19, shift, resolve });
  });
});

/** The same first page as `ROWS`, and other rows after it. */
const LOOKALIKE = [...part(0, 100), { id: "wrong" }];

describe("a parent", () => {
  const sdl = `${RELAY} type Parent { id: Int n: Int tags: [String] kids: [Parent] ${ROWS_FIELD} } type Query { parents: [Parent] }`;
  async function exportOf(parents, fields, answer = undefined) {
    const { client } = await setUp(sdl, { parents }, answer);
    return client.run(Plain.query(Plain.field("parents").select(fields))).catch((error) => error);
  }
  const rows = allRowsIn(Plain);

  test.each<[string, any, any]>([
    ["a longer list", { tags: ["a"] }, { tags: ["a", "b"] }],
    ["null for a list", { tags: [] }, { tags: null }],
    ["null for an object", { kids: [{ n: 1 }] }, { kids: [null] }],
  ])("without an id is not mistaken for a parent with %s", async (_, own, other) => {
    const parents = [{ ...own, rows: rowsOf(ROWS) }];
    const swap = onSecond(() => parents.unshift({ ...other, rows: rowsOf(LOOKALIKE) }));
    const result = await exportOf(parents, ["tags", Plain.field("kids").select("n"), rows], swap);
    expect(result.parents[0].rows).toEqual(ROWS);
  });

  test("without an id is told from its twin by the fields of the object above it", async () => {
    const parents = [{ n: 1, kids: [{ rows: rowsOf(ROWS) }] }];
    const swap = onSecond(() => parents.unshift({ n: 2, kids: [{ rows: rowsOf(LOOKALIKE) }] }));
    const result = await exportOf(parents, ["n", Plain.field("kids").select(rows)], swap);
    expect(result.parents[0].kids[0].rows).toEqual(ROWS);
  });

  test("without an id is the same though the server makes its cursors anew", async () => {
    let made = 0;
    function fresh({ first, after }) {
      const page = connection(ROWS, { first, after: after?.split(" ")[0] });
      return {
        ...page,
        pageInfo: { ...page.pageInfo, endCursor: `${page.pageInfo.endCursor} ${made++}` },
      };
    }
    expect(await exportOf([{ rows: fresh }], [rows])).toEqual({ parents: [{ rows: ROWS }] });
  });

  test("with a number for an id may change, also beside rows that have none", async () => {
    let reads = 0;
    const parents = [null, null, {}, {}, { id: 7, n: () => reads++, rows: rowsOf(ROWS) }];
    expect((await exportOf(parents, ["id", "n", rows])).parents[4].rows).toEqual(ROWS);
  });

  test("with an id that vanishes gets no advice to select its id", async () => {
    const parents = [{ id: 7, rows: rowsOf(ROWS) }];
    const error = await exportOf(
      parents,
      ["id", rows],
      onSecond(() => parents.pop()),
    );
    expect(error.message).toBe(
      "parents[0].rows: Its parent moved or vanished between pages. Run the operation again.",
    );
  });

  test.each<[string, any]>([
    [
      "one of another type with the same id",
      [{ id: 1, __typename: "Pull", rows: EMPTY_CONNECTION }],
    ],
    ["itself without the list", [{ id: 1, __typename: "Issue" }]],
    ["null for the list that held it", null],
  ])("is not found in %s", async (_, parents) => {
    const first = [{ id: 1, __typename: "Issue", rows: rowsOf(ROWS) }];
    const { client } = clientOn({ parents: first }, { parents });
    const op = Plain.query(Plain.field("parents").select("id", "__typename", rows));
    await expect(client.run(op)).rejects.toThrow(PagingError);
  });
});

test("the fields of a page around a parent may change between requests", async () => {
  const sdl = `${RELAY} type Kid { ${ROWS_FIELD} } type Page { reads: Int items: [Kid] }
    type Parent { kids(offset: Int, limit: Int): Page } type Query { parents: [Parent] }`;
  let reads = 0;
  const kids = () => ({ reads: reads++, items: [{ rows: rowsOf(ROWS) }] });
  const { Q, client } = await setUp(sdl, { parents: [{ kids }] });
  const page = Q.field("kids")
    .all({ limit: 1 })
    .select("reads", Q.field("items").select(allRowsIn(Q)));
  expect(
    (await client.run(Q.query(Q.field("parents").select(page)))).parents[0].kids.items,
  ).toEqual([{ rows: ROWS }]);
});

test("an object that many rows share is identified by its id", async () => {
  const sdl = `${RELAY} type User { id: ID! reads: Int ${ROWS_FIELD} } type Post { author: User } type Query { posts: [Post] }`;
  let reads = 0;
  const author = { id: 1, reads: () => reads++, rows: rowsOf(ROWS) };
  const { Q, client } = await setUp(sdl, { posts: [{ author }, { author }] });
  const { posts } = await client.run(
    Q.query(Q.field("posts").select(Q.field("author").select("reads", allRowsIn(Q)))),
  );
  expect(posts.map(({ author }) => author.rows)).toEqual([ROWS, ROWS]);
});

test("parents without ids that look the same keep their own rows, in a list that has no page size", async () => {
  const sdl = `type Parent { rows(offset: Int, limit: Int): [Row!]! } type Query { parents(offset: Int): [Parent!]! }`;
  const lists = [part(0, 3), [...part(0, 2), ...part(9, 1)]];
  const parents = lists.map((list) => ({
    rows: ({ offset = 0, limit }) => list.slice(offset, offset + limit),
  }));
  const { Q, client } = await setUp(sdl, { parents: ({ offset = 0 }) => parents.slice(offset) });
  const rows = Q.field("rows").args({ limit: 2 }).all().select("id");
  const result = await client.run(Q.query(Q.field("parents").all().select(rows)));
  expect(result.parents.map((parent) => parent.rows)).toEqual(lists);
});

test("a parent without an id whose fields change is an error that says what to select", async () => {
  const { client } = await setUpTree(grow([1, 3]));
  await expect(
    client.run(fromRoot(Plain, all(Plain, "left", 2, "heavy", all(Plain, "left", 2)))),
  ).rejects.toThrow(
    "Its parent moved or vanished between pages, or changed. Select its id, or leave out fields that change. Run the operation again.",
  );
});
