// A parent that has moved or left its list is fetched by its id, where the schema allows that safely.
import { GraphQLError } from "graphql";

import { part, refuse, ROWS } from "../../../support/apis";
import { failure } from "../../../support/http";
import {
  allRowsIn,
  connection,
  onSecond,
  RELAY,
  ROWS_FIELD,
  rowsOf,
  setUp,
  slice,
} from "../schema-server";

const prefixed = (prefix) => ROWS.map(({ id }) => ({ id: prefix + id }));

describe("a look-up", () => {
  /** Exports the rows of a parent that leaves its list after the first page. */
  async function outcomeWith(
    roots,
    { fields = "id: ID!", isNode = true, args = {}, byId = undefined } = {},
  ) {
    const sdl = `${RELAY} interface Node { ${fields} } type Other implements Node { ${fields} }
      type Post ${isNode ? "implements Node" : ""} { ${fields} ${ROWS_FIELD} } type Query { posts(locale: String): [Post] ${roots} }`;
    const posts = [{ __typename: "Post", id: "a", nodeId: "a", rows: rowsOf(part(0, 150)) }];
    const found = byId ?? posts[0];
    const { Q, client } = await setUp(
      sdl,
      { posts, node: found, post: found, article: found },
      onSecond(() => posts.pop()),
    );
    const result = await client
      .run(Q.query(Q.field("posts").args(args).select(allRowsIn(Q))))
      .catch((error) => error);
    return result instanceof Error ? result.name : result.posts[0].rows.length;
  }
  const [WHOLE, NONE] = [150, "PagingError"];

  test.each<[string, any, any]>([
    ["node(id: ID!): Node", {}, WHOLE],
    ["node(id: ID!): Node", { args: { locale: "de" } }, WHOLE],
    ["node(id: ID, hint: String): Node", {}, WHOLE],
    ["node(nodeId: ID): Node", { fields: "nodeId: ID!" }, WHOLE],
    ["node(id: ID!): Node", { isNode: false }, NONE],
    ["node(id: ID!): [Node]", {}, NONE],
    ["node(id: ID!, type: String!): Node", {}, NONE],
    ["node(slug: ID, type: String): Node", {}, NONE],
    ["article(id: ID!): Post", {}, WHOLE],
    ["article(id: ID!): Other", {}, NONE],
    ["article(id: ID!): [Post]", {}, NONE],
    ["article(slug: ID!): Post", {}, NONE],
    ["article(postId: ID!): Post", { fields: "n: Int" }, NONE],
    ["node(id: ID!): Node", { fields: "id: Row" }, NONE],
    ["node(id: ID!): Node", { fields: "id: [ID]" }, NONE],
    ["node(id: ID!): Node", { fields: "id(format: String!): ID" }, NONE],
    ["post(id: ID!): Post", { byId: () => refuse("No such id") }, NONE],
  ])("by %s, with %j, gives %j", async (roots, options, expected) => {
    expect(await outcomeWith(roots, options)).toEqual(expected);
  });

  const sdl = `${RELAY} interface Node { id: ID! } type Part { meta: Meta ${ROWS_FIELD} } type Meta { a: Int b: Int }
    type Post implements Node { id: ID! parts: [Part] ${ROWS_FIELD} } type Query { first: Post posts: [Post] node(id: ID!): Node }`;
  const postWith = (rows) => ({
    __typename: "Post",
    id: "a",
    rows,
    parts: [{ meta: { a: 1, b: 2 }, rows }],
  });

  test("that fails with GitHub's NOT_FOUND loses no row", async () => {
    const node = new GraphQLError("Gone", { extensions: { code: "NOT_FOUND" } });
    const { Q, client } = await setUp(sdl, { posts: [postWith(rowsOf(ROWS))], node });
    expect(await client.run(Q.query(Q.field("posts").select(allRowsIn(Q))))).toEqual({
      posts: [{ rows: ROWS }],
    });
  });

  test("leaves out what a condition above it has skipped", async () => {
    const post = postWith(rowsOf(ROWS));
    const { Q, client } = await setUp(sdl, { posts: [post], node: post });
    const posts = (name) =>
      Q.field("posts").select(Q.field("parts").select(Q.field("meta").select(name), allRowsIn(Q)));
    expect(
      await client.run(Q.query(posts("a"), Q.on("Query").skip(true).select(posts("b")))),
    ).toEqual({
      posts: [{ parts: [{ meta: { a: 1 }, rows: ROWS }] }],
    });
  });

  test("gives an error that nulls the parent its path in the result", async () => {
    const edgeOf = (edge) =>
      edge.cursor === "106" ? { ...edge, node: { id: () => refuse("Broken") } } : edge;
    const post = postWith((args) => {
      const page = connection(ROWS, args);
      return { ...page, edges: page.edges.map(edgeOf) };
    });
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
    const { Q, client } = await setUp(sdl, { posts: [postWith(rowsOf(ROWS))], node: limit });
    const { errors } = await failure(client.run(Q.query(Q.field("posts").select(allRowsIn(Q)))));
    expect(errors).toMatchObject([{ message: "Slow down", path: ["posts", 0, "rows"] }]);
  });
});

describe("a look-up that could give other children is not used", () => {
  async function exportWith({
    argument = "mode",
    roots = "post(id: ID!): Post",
    ids = "ab",
    isMoved = true,
  }) {
    const sdl = `type Post { id: ID! rows(first: Int, after: String): Rows } ${RELAY} type Query { posts(${argument}: String, offset: Int, limit: Int): [Post!]! ${roots} }`;
    const rowsOf = (prefix) => (args) => {
      const page = connection(ROWS, args);
      return {
        ...page,
        edges: page.edges.map(({ cursor }) => ({ cursor, node: { id: prefix + cursor } })),
      };
    };
    const posts = [...ids].map((id, index) => ({ id, rows: rowsOf(`right ${index} `) }));
    const wrong = ({ id }) => ({ id, rows: rowsOf("wrong ") });
    const rootValue = {
      posts: ({ offset = 0, limit }) => posts.slice(offset, offset + limit),
      post: wrong,
      draft: wrong,
      archived: wrong,
    };
    const { Q, client } = await setUp(
      sdl,
      rootValue,
      onSecond(() => isMoved && posts.reverse()),
    );
    const op = Q.query(
      Q.field("posts")
        .args({ [argument]: "de" })
        .all({ limit: 2 })
        .select(Q.field("rows").all().nodes("id")),
    );
    const { posts: found } = await client.run(op);
    return found.map(({ rows }) => rows.at(-1).id);
  }

  test.each([
    ["if the parent has stayed in its place", { isMoved: false }],
    ["below a locale", { argument: "locale" }],
    ["if it takes another argument", { roots: "post(id: ID!, locale: String): Post" }],
    ["if it is one of several", { roots: "draft(id: ID!): Post archived(id: ID!): Post" }],
    ["for ids that repeat", { ids: "aa" }],
  ])("%s", async (_, options) => {
    expect(await exportWith(options)).toEqual(["right 0 250", "right 1 250"]);
  });
});

test("a look-up that gives another object puts no rows under the wrong parent", async () => {
  const sdl = `type Parent { id: ID! rows(first: Int, after: String): Rows } ${RELAY} type Query { parents(offset: Int, limit: Int): [Parent!]! parent(id: ID!): Parent }`;
  const parents = [..."ab"].map((id) => ({ id, rows: rowsOf(prefixed(id)) }));
  const other = { id: "x", rows: () => connection([], { first: 1 }) };
  const { Q, client } = await setUp(
    sdl,
    { parents: (args) => slice(parents, args), parent: other },
    (_, number) => void (number === 3 && parents.reverse()),
  );
  const result = await client.run(
    Q.query(Q.field("parents").all({ limit: 2 }).select(Q.field("rows").all().nodes("id"))),
  );
  expect(result.parents.map(({ rows }) => rows.at(-1).id)).toEqual(["a250", "b250"]);
});

describe("where two nodes of a connection have the same id", () => {
  async function exportOf(posts, roots, answer = undefined) {
    const sdl = `interface Node { id: ID! } type Post implements Node { id: ID! name: String rows(first: Int, after: String): Rows } ${RELAY}
      type PostEdge { cursor: String! node: Post! } type Posts { edges: [PostEdge!]! pageInfo: Info! }
      type Query { posts(first: Int, after: String): Posts ${roots} }`;
    const rootValue = {
      posts: ({ first, after = 0 }) => ({
        edges: posts
          .map((node, index) => ({ node, cursor: String(index + 1) }))
          .slice(Number(after), Number(after) + first),
        pageInfo: { hasNextPage: false },
      }),
      node: posts[0],
    };
    const { Q, client } = await setUp(sdl, rootValue, answer);
    const rows = Q.field("rows").all().nodes("id");
    return client.run(Q.query(Q.field("posts").all().nodes("name", rows)));
  }
  const post = (name, rows) => ({
    __typename: "Post",
    id: "a",
    name,
    rows: rowsOf(rows),
  });

  test("each keeps its own rows after a swap", async () => {
    const posts = [post("long", ROWS), post("short", ROWS.slice(0, 150))];
    expect(
      (
        await exportOf(
          posts,
          "",
          onSecond(() => posts.reverse()),
        )
      ).posts,
    ).toEqual([
      { name: "long", rows: ROWS },
      { name: "short", rows: ROWS.slice(0, 150) },
    ]);
  });

  test("Relay's global id finds them after they have left the list", async () => {
    const posts = Array(2).fill(post("same", ROWS));
    const result = await exportOf(
      posts,
      "node(id: ID!): Node",
      onSecond(() => posts.splice(0)),
    );
    expect(result).toEqual({ posts: Array(2).fill({ name: "same", rows: ROWS }) });
  });
});
