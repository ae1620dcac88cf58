import { Q as Plain, ResultError, simplify } from "querent";
import * as z from "zod";

import { Q as Blog } from "../../support/blog-format-2";

const Q: any = Plain;
const [a, b] = [{ id: "a" }, { id: "b" }];
const edges = (...nodes) => ({ edges: nodes.map((node) => ({ node })) });

/** A query that selects exactly the keys in some data. */
function selectionOf(data) {
  const objects = [data].flat(9).filter((value) => value && typeof value === "object");
  const keys = [...new Set(objects.flatMap(Object.keys))];
  return keys.map((key) => Q.field(key).select(selectionOf(objects.map((object) => object[key]))));
}

test.each([
  ["edges", edges(a, b), [a, b]],
  ["nodes", { nodes: [a, b] }, [a, b]],
  [
    "three levels",
    edges({ books: edges({ reviews: { nodes: [a] } }) }),
    [{ books: [{ reviews: [a] }] }],
  ],
  [
    "other keys",
    { totalCount: 2, pageInfo: a, ...edges(a) },
    { totalCount: 2, pageInfo: a, nodes: [a] },
  ],
  [
    "edge fields",
    { edges: [{ cursor: "c", node: a, by: { nodes: [b] } }] },
    [{ ...a, $edge: { cursor: "c", by: [b] } }],
  ],
  [
    "__typename",
    { __typename: "C", edges: [{ __typename: "E", node: { __typename: "N" } }] },
    [{ __typename: "N" }],
  ],
  [
    "null edges and nodes",
    { edges: [null, { cursor: "c", node: null }, { cursor: "d", node: a }] },
    [null, null, { ...a, $edge: { cursor: "d" } }],
  ],
  ["scalar nodes", edges(1, 2), [1, 2]],
  [
    "a node that is a connection, with edge fields",
    { edges: [{ cursor: "c", node: edges(a) }] },
    [{ nodes: [a], $edge: { cursor: "c" } }],
  ],
  ["edges without node", { edges: [{ by: edges(a) }] }, { edges: [{ by: [a] }] }],
  [
    "both edges and nodes",
    { ...edges({ in: edges(a) }), nodes: [b] },
    { edges: [{ node: { in: [a] } }], nodes: [b] },
  ],
  [
    "scalar nodes with edge fields",
    { edges: [{ cursor: "c", node: 1 }] },
    { edges: [{ cursor: "c", node: 1 }] },
  ],
  ["nodes that is a count", { nodes: 3 }, { nodes: 3 }],
  [
    "keys that objects inherit",
    JSON.parse('{"__proto__":{"nodes":[1]},"constructor":1}'),
    JSON.parse('{"__proto__":[1],"constructor":1}'),
  ],
])("simplify and parse agree on %s", (_, given, stripped) => {
  const data = { x: given };
  const before = JSON.stringify(data);
  for (const result of [simplify(data), Q.query(selectionOf(data)).parse(data)]) {
    expect(JSON.parse(JSON.stringify(result))).toEqual({ x: stripped });
  }
  expect(JSON.stringify(data)).toBe(before);
});

test("null edges are null, the root stays, and dropNulls drops only nodes", () => {
  const op = Q.query(Q.field("nodes").select(Q.field("x").nodes("id")));
  const data = {
    nodes: [null, { x: { edges: null } }, { x: { edges: [null, { node: null }, { node: a }] } }],
  };
  for (const result of [simplify(data, { dropNulls: true }), op.parse(data, { dropNulls: true })]) {
    expect(result).toEqual({ nodes: [null, { x: null }, { x: [a] }] });
  }
});

test("parse follows aliases, and never looks inside a scalar", () => {
  const aliased = Q.field("edges").as("e").select(Q.field("node").as("n").select("json"));
  const op = Q.query(
    Q.field("x").select(aliased),
    Q.field("y").select(Q.field("friends").as("nodes").select("id")),
  );
  expect(op.parse({ x: { e: [{ n: { json: edges(a) } }] }, y: { nodes: [a] } })).toEqual({
    x: [{ json: edges(a) }],
    y: { nodes: [a] },
  });
});

test("a skipped sibling does not change a connection's form", () => {
  const op = Q.query(Q.field("x").select(Q.field("totalCount").skip(true)).nodes("id"));
  expect(op.parse({ x: edges(a) })).toEqual({ x: { nodes: [a] } });
});

test("a skipped node does not take its edge's fields with it", () => {
  const op = Q.query(
    Q.field("x").select(Q.field("edges").select("cursor", Q.field("node").skip(true).select("id"))),
  );
  expect(op.parse({ x: { edges: [{ cursor: "c" }] } })).toEqual({
    x: [{ $edge: { cursor: "c" } }],
  });
});

test("one key may have edges on one type and nodes on another", () => {
  const op = Q.query(
    Q.field("all").select(
      Q.on("A").select(Q.field("x").nodes("id")),
      Q.on("B").select(Q.field("x").select(Q.field("nodes").select("id"))),
    ),
  );
  expect(op.parse({ all: [{ x: edges(a) }, { x: { nodes: [b] } }] })).toEqual({
    all: [{ x: [a] }, { x: [b] }],
  });
});

test("parse leaves out keys that the query did not select", () => {
  expect(
    Q.query(Q.field("x").nodes("id", Q.field("toString").skip(true))).parse({
      x: edges({ ...a, __typename: "N" }),
    }),
  ).toStrictEqual({ x: [a] });
});

test("simplify leaves class instances alone", () => {
  const graph = new (class {
    nodes = [edges(a)];
  })();
  expect(simplify({ graph }).graph).toBe(graph);
});

test("returns checks the stripped result, and gives the schema's output", () => {
  const op = Q.query(Q.field("x").nodes("id")).returns(
    z.object({ x: z.array(z.object({ id: z.string().toUpperCase() })) }),
  );
  expect(op.name("Kept").parse({ x: edges(a) })).toEqual({ x: [{ id: "A" }] });
  expect(() => op.parse({ x: edges({ id: 1 }) })).toThrow(
    expect.objectContaining({
      name: "ResultError",
      issues: [expect.objectContaining({ path: ["x", 0, "id"] })],
    }),
  );
});

test("parse says so when it is not given data", () => {
  expect(() => Q.query("a").parse(null)).toThrow(
    "Expected the response's data, an object, but got null.",
  );
  expect(() => Q.query("a").parse({ data: { a: 1 } })).toThrow("Pass response.data.");
});

test("a response nested absurdly deep gets a clear error", () => {
  const deep = (open, close) => JSON.parse(`{"a":${open.repeat(50_000)}1${close.repeat(50_000)}}`);
  expect(() => simplify(deep('{"a":', "}"))).toThrow(
    "The response is nested more than 1024 levels deep",
  );
  expect(() => simplify(deep('{"edges":[{"node":', "}]}"))).toThrow(ResultError);
  expect(() => Q.query(Q.field("a").select("b")).parse(deep("[", "]"))).toThrow(ResultError);
});

describe("a union's connection", () => {
  const f = Blog.field;
  const page = Blog.on("PostConnection").select(f("nodes").select("id"));
  const feed = { __typename: "PostConnection", totalCount: 1, nodes: [{ id: "1" }] };
  const parsed = (...items): any => Blog.query(f("feed").select(items)).parse({ feed }).feed;

  test("keeps its __typename beside other keys", () => {
    expect(parsed("__typename", page.select("totalCount"))).toEqual(feed);
  });

  test("keeps it on a bare list, where no loop meets it", () => {
    const list = parsed("__typename", page);
    expect([list.__typename, Object.keys(list), list]).toEqual([
      "PostConnection",
      ["0"],
      feed.nodes,
    ]);
  });

  test("has the same form whatever another member selects", () => {
    expect(parsed(page, Blog.on("Denied").select(f("reason").skip(false)))).toEqual(feed.nodes);
  });
});
