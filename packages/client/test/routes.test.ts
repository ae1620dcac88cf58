// How a follow-up gets back to a list's parent, and shows that it is the same parent.
import { GraphQLError } from "graphql";
import { Q as Plain } from "querent";
import { PagingError } from "querent/client";

import { part, refuse, ROWS } from "../../support/apis";
import { callsDuring } from "../../support/calls";
import { failure } from "../../support/http";
import { clientWith, reply, times } from "./in-memory";
import { connection, RELAY, setUp } from "./schema-server";

const ROWS_FIELD = "rows(first: Int, after: String): Rows";
const rowsOf = (rows) => (args) => connection(rows, args);
const allRowsIn = (Q) => Q.field("rows").all().nodes("id");
/** The same first page as `ROWS`, and other rows after it. */
const LOOKALIKE = [...part(0, 100), { id: "wrong" }];
const onSecond = (change) => (_, number) => void (number === 2 && change());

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
      (rows, { page, limit }) => (page < 1 ? [] : at(rows, (page - 1) * limit, limit)),
      "limit",
    ],
    token: [
      "(nextToken: String, limit: Int): Page",
      (rows, { limit }) => ({ items: at(rows, 0, limit) }),
      "limit",
    ],
  };

  /** One parent of the first page has a long list. It moves by `shift` after that page. Gives the parents in each later page. */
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
    return sizes;
  }

  describe.each(Object.entries(STYLES))("by %s", (name, style) => {
    test("is reached through a page of just that row, unless only a token leads there", async () => {
      expect(await follow(style, { size: 20, index: 3 })).toEqual([name === "token" ? 20 : 1]);
    });

    test.each([
      [20, 19],
      [11, 10],
      [3, 2],
      [1, 0],
    ])("is found when it moves off the end of a page of %i", async (size, index) => {
      const sizes = await follow(style, { size, index, shift: 1 });
      // The server may reject a page that is much larger than any so far.
      expect(sizes.at(-1)).toBeLessThanOrEqual(
        name === "token" ? size + 5 : Math.min(13, size + 3),
      );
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

  test("without an id is the same though its key, which was not selected, has changed", async () => {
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
    expect(await follow(STYLES.cursor, { size: 20, index: 19, resolve })).toEqual([20]);
    expect(await follow(STYLES.cursor, { size: 20, index: 19, shift: 2, resolve })).toContain(25);
  });
});

describe("a look-up", () => {
  /** The root fields of the second page's requests, for a parent that has left its list. */
  async function lookUpsIn(
    roots,
    { fields = "id: ID!", isNode = true, args = {}, byId = undefined } = {},
  ) {
    const sdl = `${RELAY} interface Node { ${fields} } type Other implements Node { ${fields} }
      type Post ${isNode ? "implements Node" : ""} { ${fields} ${ROWS_FIELD} } type Query { posts(locale: String): [Post] ${roots} }`;
    const posts = [{ __typename: "Post", id: "a", nodeId: "a", rows: rowsOf(part(0, 150)) }];
    const found = byId ?? posts[0];
    const { Q, client, requests } = await setUp(
      sdl,
      { posts, node: found, post: found, article: found },
      onSecond(() => posts.pop()),
    );
    const result = await client
      .run(Q.query(Q.field("posts").args(args).select(allRowsIn(Q))))
      .catch((error) => error);
    const used = requests.slice(1).map(({ query }) => /\{(\w+)/.exec(query)[1]);
    return [[...new Set(used)].join(" "), result instanceof Error ? result.name : "whole"];
  }
  const NONE = ["posts", "PagingError"];

  test.each<[string, any, any]>([
    ["node(id: ID!): Node", {}, ["node", "whole"]],
    ["node(id: ID!): Node", { args: { locale: "de" } }, ["node", "whole"]],
    ["node(id: ID, hint: String): Node", {}, ["node", "whole"]],
    ["node(nodeId: ID): Node", { fields: "nodeId: ID!" }, ["node", "whole"]],
    ["node(id: ID!): Node", { isNode: false }, NONE],
    ["node(id: ID!): [Node]", {}, NONE],
    ["node(id: ID!, type: String!): Node", {}, NONE],
    ["node(slug: ID, type: String): Node", {}, NONE],
    ["article(id: ID!): Post", {}, ["posts article", "whole"]],
    ["article(id: ID!): Other", {}, NONE],
    ["article(id: ID!): [Post]", {}, NONE],
    ["article(slug: ID!): Post", {}, NONE],
    ["article(postId: ID!): Post", { fields: "n: Int" }, NONE],
    ["node(id: ID!): Node", { fields: "id: Row" }, NONE],
    ["node(id: ID!): Node", { fields: "id: [ID]" }, NONE],
    ["node(id: ID!): Node", { fields: "id(format: String!): ID" }, NONE],
    ["post(id: ID!): Post", { byId: () => refuse("No such id") }, ["posts post", "PagingError"]],
  ])("by %s, with %j, gives %j", async (roots, options, expected) => {
    expect(await lookUpsIn(roots, options)).toEqual(expected);
  });

  const sdl = `${RELAY} interface Node { id: ID! } type Part { meta: Meta ${ROWS_FIELD} } type Meta { a: Int b: Int }
    type Post implements Node { id: ID! parts: [Part] ${ROWS_FIELD} } type Query { first: Post posts: [Post] node(id: ID!): Node }`;
  const postWith = (rows) => ({
    __typename: "Post",
    id: "a",
    rows,
    parts: [{ meta: { a: 1, b: 2 }, rows }],
  });

  test("is not used while no list is on the way", async () => {
    const post = postWith(rowsOf(ROWS));
    const { Q, client, requests } = await setUp(sdl, { first: post, node: post });
    await client.run(Q.query(Q.field("first").select(allRowsIn(Q))));
    expect(requests.filter(({ query }) => query.includes("node("))).toEqual([]);
  });

  test("that fails with GitHub's NOT_FOUND gives way to the next route", async () => {
    const node = new GraphQLError("Gone", { extensions: { code: "NOT_FOUND" } });
    const { Q, client } = await setUp(sdl, { posts: [postWith(rowsOf(ROWS))], node });
    expect(await client.run(Q.query(Q.field("posts").select(allRowsIn(Q))))).toEqual({
      posts: [{ rows: ROWS }],
    });
  });

  test("leaves out what a condition above it has skipped", async () => {
    const post = postWith(rowsOf(ROWS));
    const { Q, client, requests } = await setUp(sdl, { posts: [post], node: post });
    const posts = (name) =>
      Q.field("posts").select(Q.field("parts").select(Q.field("meta").select(name), allRowsIn(Q)));
    expect(
      await client.run(Q.query(posts("a"), Q.on("Query").skip(true).select(posts("b")))),
    ).toEqual({
      posts: [{ parts: [{ meta: { a: 1 }, rows: ROWS }] }],
    });
    expect(requests).toHaveLength(3);
  });

  test("gives an error that nulls the parent its path in the result", async () => {
    const broken = ROWS.map((row) => (row.id === "106" ? { id: () => refuse("Broken") } : row));
    const rows = (args) => {
      const page = connection(ROWS, args);
      return {
        ...page,
        edges: page.edges.map((edge) => ({ ...edge, node: broken[Number(edge.cursor) - 1] })),
      };
    };
    const post = postWith(rows);
    const strict = `${sdl.replaceAll(ROWS_FIELD, `${ROWS_FIELD}!`)} type Mutation { save: Post }`;
    const { Q, client } = await setUp(strict, { posts: [post], node: post, save: post });
    const pathOf = async (op) => (await failure(client.run(op))).errors[0].path.join(".");
    expect(await pathOf(Q.query(Q.field("posts").select(allRowsIn(Q))))).toBe(
      "posts.0.rows.edges.105.node.id",
    );
    expect(await pathOf(Q.mutation(Q.field("save").select(allRowsIn(Q))))).toBe(
      "save.rows.edges.105.node.id",
    );
  });

  test("that meets a rate limit ends the call with that limit, at the list's path", async () => {
    const limit = new GraphQLError("Slow down", { extensions: { code: "RATE_LIMITED" } });
    const { Q, client, requests } = await setUp(sdl, {
      posts: [postWith(rowsOf(ROWS))],
      node: limit,
    });
    const { errors } = await failure(client.run(Q.query(Q.field("posts").select(allRowsIn(Q)))));
    expect([errors, requests.length]).toMatchObject([[{ path: ["posts", 0, "rows"] }], 2]);
  });
});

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

  test("in a plain list is sought by one route only", async () => {
    const parents = [{ id: 7, rows: rowsOf(ROWS) }];
    const { client, requests } = await setUp(
      sdl,
      { parents },
      onSecond(() => parents.pop()),
    );
    await failure(client.run(Plain.query(Plain.field("parents").select("id", rows))));
    expect(requests).toHaveLength(2);
  });

  const page = (hasNextPage) => ({
    edges: [],
    _q0: { hasNextPage, endCursor: String(hasNextPage) },
  });
  const inTurn = (...parents) =>
    clientWith((_, number) => reply({ data: { parents: parents[number - 1] } })).client;

  test.each<[string, any]>([
    ["one of another type with the same id", [{ id: 1, __typename: "Pull", rows: page(false) }]],
    ["itself without the list", [{ id: 1, __typename: "Issue" }]],
    ["null for the list that held it", null],
  ])("is not found in %s", async (_, later) => {
    const client = inTurn([{ id: 1, __typename: "Issue", rows: page(true) }], later);
    const op = Plain.query(Plain.field("parents").select("id", "__typename", rows));
    await expect(client.run(op)).rejects.toThrow(PagingError);
  });

  test("is the same without a __typename that the server added of its own accord", async () => {
    const client = inTurn(
      [{ id: 1, __typename: "Issue", rows: page(true) }],
      [{ id: 1, rows: page(false) }],
    );
    const op = Plain.query(Plain.field("parents").select("id", rows));
    await expect(client.run(op)).resolves.toMatchObject({ parents: [{ rows: [] }] });
  });
});

test("each connection in a list of connections is finished", async () => {
  const sdl = `${RELAY} type Query { rows(first: Int, after: String): [Rows] }`;
  const { Q, client } = await setUp(sdl, {
    rows: (args) => [
      null,
      connection(ROWS, args),
      connection(LOOKALIKE, { ...args, after: args.after && "100" }),
    ],
  });
  expect(await client.run(Q.query(allRowsIn(Q)))).toEqual({ rows: [null, ROWS, LOOKALIKE] });
});

test("a list beside another's rows is finished, and rows may be selected in a fragment", async () => {
  const sdl = `${RELAY} type Page { items: [Row] ${ROWS_FIELD} } type Query { page(limit: Int, above: ID): Page }`;
  const { Q, client } = await setUp(sdl, {
    page: ({ limit, above = 0 }) => ({ items: part(Number(above), limit), rows: rowsOf(ROWS) }),
  });
  const by = { key: "id", after: "above", size: "limit", list: "items" };
  const items = Q.on("Page").select(Q.field("items").select("id"));
  expect(
    await client.run(Q.query(Q.field("page").all({ by }).select(items, allRowsIn(Q)))),
  ).toEqual({
    page: { items: ROWS, rows: ROWS },
  });
});

test("follow-ups keep a query's directives, and drop a mutation's", async () => {
  const sdl = `${RELAY} directive @read on QUERY directive @write on MUTATION type Post { id: ID! ${ROWS_FIELD} }
    type Query { post(id: ID!): Post } type Mutation { save: Post }`;
  const post = { id: 1, rows: rowsOf(part(0, 150)) };
  const { Q, client, requests } = await setUp(sdl, { post, save: post });
  await client.run(Q.query(Q.field("post").args({ id: 1 }).select(allRowsIn(Q))).directive("read"));
  await client.run(Q.mutation(Q.field("save").select(allRowsIn(Q))).directive("write"));
  expect(requests.map(({ query }) => query.split("{")[0])).toEqual([
    "query@read",
    "query@read",
    "mutation@write",
    "query",
  ]);
});

test("ten times the parents in one list take about ten times the work", async () => {
  async function readsFor(count) {
    const page = (hasNextPage) => ({
      edges: [],
      _q0: { hasNextPage, endCursor: String(hasNextPage) },
    });
    const { client } = clientWith((_, number) =>
      reply({ data: { parents: times(count, (id) => ({ id, rows: page(number === 1) })) } }),
    );
    const reads = await callsDuring(Object, "hasOwn", () =>
      client.run(Plain.query(Plain.field("parents").select("id", allRowsIn(Plain)))),
    );
    return reads.length;
  }
  expect((await readsFor(200)) / (await readsFor(20))).toBeLessThan(12);
});

describe("a query asks for no more than paging needs:", () => {
  const sdl = `${RELAY} interface Node { id: ID! } interface Owner { ${ROWS_FIELD} }
    type Post implements Node & Owner { id: ID! n: Int ${ROWS_FIELD} numbered(page: Int = 1): [Row] }
    type Part { n: Int parts(offset: Int, limit: Int): [Part] numbered(page: Int = 1): [Part] ${ROWS_FIELD} }
    type PartEdge { cursor: String! node: Part } type Parts { edges: [PartEdge] pageInfo: Info! }
    type Query { id: ID post: Post node(id: ID!): Node parts: [Part] some(first: Int, after: String): Parts numbered(page: Int = 1): [Part] }`;
  const post = { __typename: "Post", id: 1, rows: rowsOf([]) };
  async function textsOf(select, rootValue: any = { post }) {
    const { Q, client, requests } = await setUp(sdl, rootValue);
    await client.run(Q.query(select(Q)));
    return requests.map(({ query }) =>
      query.replaceAll(/(?:first:100\))\{edges\{node\{id\}\} _q\d+:pageInfo\{[^}]*\}\}/g, "…)"),
    );
  }

  test.each<[string, any, string]>([
    [
      "one id for a parent",
      (Q) => Q.on("Post").select(allRowsIn(Q)),
      "query{post{...on Post{rows(…) _q0:id}}}",
    ],
    [
      "the outer id for a fragment that has none",
      (Q) => Q.on("Owner").select(allRowsIn(Q)),
      "query{post{...on Owner{rows(…)} _q0:id}}",
    ],
    [
      "no id for a fragment without a list",
      (Q) => [Q.fragment("F", "Owner").select("__typename"), Q.on("Post").select(allRowsIn(Q))],
      "query{post{...F ...on Post{rows(…) _q0:id}}}fragment F on Owner{__typename}",
    ],
  ])("%s", async (_, select, text) => {
    expect(await textsOf((Q) => Q.field("post").select(select(Q)))).toEqual([text]);
  });

  test("a page of one row of a connection that has no .all()", async () => {
    const parts = [{ rows: rowsOf([]) }, { rows: rowsOf(part(0, 150)) }];
    const some = ({ first = 9, after = 0 }) => ({
      edges: parts
        .map((node, index) => ({ node, cursor: index + 1 }))
        .slice(Number(after), Number(after) + first),
    });
    const texts = await textsOf((Q) => Q.field("some").args({ first: 5 }).nodes(allRowsIn(Q)), {
      some,
    });
    expect(texts[0]).not.toContain("hasNextPage");
    expect(texts[1]).toContain('some(first:1,after:"1")');
  });

  test("without a schema, no cursors of a field that has no page size", async () => {
    const { client, requests } = clientWith(() => reply({ data: { some: null } }));
    await client.run(Plain.query(Plain.field("some").nodes(allRowsIn(Plain))));
    expect(requests[0].query).not.toContain("cursor");
  });

  test("the page that a row came in, where pages have no size", async () => {
    const parts = [
      { n: 1, numbered: [], rows: rowsOf([]) },
      { n: 2, numbered: [], rows: rowsOf(part(0, 150)) },
    ];
    const select = (Q) =>
      Q.field("numbered")
        .all({ limit: 2 })
        .select(allRowsIn(Q), Q.field("numbered").all().select("n"));
    const texts = await textsOf(select, { numbered: ({ page }) => (page === 1 ? parts : []) });
    expect(texts.slice(1)).toEqual([expect.not.stringContaining("zero")]);
  });
});

test("a copy of a field that has nothing for a later page is left out of it", async () => {
  const sdl = `type Row { id: ID! n: Int } type Page { items: [Row] size: Int } type Org { name: String rows(page: Int = 1): Page } type Query { org: Org }`;
  const rows = ({ page }) => ({ items: part(page * 100, 100), size: 100 });
  const { client } = await setUp(sdl, { org: { name: "a", rows } });
  const list = Plain.field("rows");
  const by = { page: "page", firstPage: 0, list: "items" };
  const items = (name) => Plain.field("items").select(name);
  const op = Plain.query(
    Plain.field("org").select("name"),
    Plain.on("Query").select(Plain.field("org").select(list.select("size"))),
    Plain.on("Query").select(Plain.field("org").select(list.all({ by }).select(items("id")))),
    Plain.on("Query").select(Plain.field("org").select(list.all({ by }).select(items("n")))),
  );
  expect((await client.run(op)).org.rows.items).toEqual(ROWS.map(({ id }) => ({ id, n: null })));
});

test("the fields of a page around a parent may change, since they do not identify the parent", async () => {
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

test("a follow-up through one member of a union leaves out the other members' lists", async () => {
  const sdl = `${RELAY} type Kid { id: ID! ${ROWS_FIELD} } union Item = A | B type Query { item: Item }
    type A { kids(offset: Int, limit: Int): [Kid] } type B { kids(offset: Int, limit: Int): [Kid] }`;
  const { Q, client, requests } = await setUp(sdl, {
    item: { __typename: "A", kids: [{ id: 1, rows: rowsOf(part(0, 150)) }] },
  });
  const on = (type, limit) =>
    Q.on(type).select(Q.field("kids").args({ limit }).all({ limit: 1 }).select(allRowsIn(Q)));
  await client.run(Q.query(Q.field("item").select(on("A", 1), on("B", 2))));
  expect(requests.map(({ query }) => query.includes("on B"))).toEqual([true, false]);
});

test("a follow-up leaves out another member's list that holds the same selection", async () => {
  const sdl = `${RELAY} type Kid { id: ID! ${ROWS_FIELD} } union Item = A | B type Query { item: Item }
    type A { kids(offset: Int, limit: Int): [Kid] } type B { kids(skip: Int, take: Int): [Kid] }`;
  const kids = times(2, (id) => ({ id, rows: rowsOf(id === 1 ? ROWS : []) }));
  const { Q, client } = await setUp(sdl, {
    item: { __typename: "A", kids: ({ offset = 0 }) => kids.slice(offset) },
  });
  const on = (type) => Q.on(type).select(Q.field("kids").all({ limit: 2 }).select(shared));
  const shared = Q.fragment("Shared", "Kid").select(allRowsIn(Q));
  const { item } = await client.run(Q.query(Q.field("item").select(on("A"), on("B"))));
  expect(item.kids[1].rows).toEqual(ROWS);
});

test("parents without ids that look the same are told apart by their place in a page that cannot be narrowed", async () => {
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
