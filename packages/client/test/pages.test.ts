import { Q } from "querent";
import { createClient, PagingError } from "querent/client";
import * as z from "zod";

import { part, ROWS } from "../../support/apis";
import { collect, failure, proxy } from "../../support/http";
import { clientWith, reply } from "./in-memory";
import { connection, RELAY, setUp } from "./schema-server";
import { grow, serveTree } from "./tree-server";

const inner = Q.field("right").args({ first: 2 }).all().nodes("name");
const query = (limit = undefined, side = "left") =>
  Q.query(
    Q.field("root").select(
      "heavy",
      Q.field(side).args({ first: 2 }).all({ limit }).nodes("name", inner),
    ),
  );
const namesIn = (pages) => pages.map(({ nodes }) => nodes.map(({ name }) => name).join());

test("yields each page with its inner connections complete, and fetches the parent once", async () => {
  const { url, calls } = await serveTree(grow([5, 3]));
  const pages = await collect(createClient({ url }).pages(query()));
  expect(namesIn(pages)).toEqual(["tL0,tL1", "tL2,tL3", "tL4"]);
  expect(pages.flatMap(({ nodes }) => nodes.map(({ right }) => right.length))).toEqual([
    3, 3, 3, 3, 3,
  ]);
  expect(calls.heavy).toBe(1);
});

test("onEvent reports each request and page", async () => {
  const events = [];
  const { url } = await serveTree(grow([3]));
  await createClient({ url, onEvent: (event) => events.push(event) }).run(
    Q.query(Q.field("root").select(inner)).name("N"),
  );
  const request = { type: "request", operationName: "N", attempt: 1 };
  const page = (count, done) => ({ type: "page", path: ["root", "right"], count, done });
  expect(events).toEqual([request, page(2, false), request, page(3, true)]);
});

test("fetches nothing ahead of the loop", async () => {
  const { url, requests } = await proxy((await serveTree(grow([9]))).url);
  await createClient({ url }).pages(query()).next();
  expect(requests).toHaveLength(1);
});

test("a cursor resumes with another client and operation, and counts towards the limit", async () => {
  const { url } = await serveTree(grow([9]));
  const pages = await collect(createClient({ url }).pages(query(5)));
  const after = async ({ cursor }) =>
    namesIn(await collect(createClient({ url }).pages(query(5), {}, { cursor })));
  expect(await after(pages[0])).toEqual(["tL2,tL3", "tL4"]);
  expect(await after(pages[2])).toEqual([]);
});

test("the last cursor later yields what was added", async () => {
  const tree = grow([2]);
  const client = createClient({ url: (await serveTree(tree)).url });
  const [{ cursor }] = await collect(client.pages(query()));
  expect(await collect(client.pages(query(), {}, { cursor }))).toEqual([]);
  tree.left.push(grow([], "new"));
  expect(namesIn(await collect(client.pages(query(), {}, { cursor })))).toEqual(["new"]);
});

test("a stored cursor of format 1 opens", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const cursor = "q1.qekc70.2.%5B%22Y3Vyc29yOjE%3D%22%5D";
  expect((await collect(client.pages(query())))[0].cursor).toBe(cursor);
  expect(namesIn(await collect(client.pages(query(), {}, { cursor })))).toEqual(["tL2"]);
});

test("a cursor that is foreign, damaged or from the future is refused", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const [{ cursor }] = await collect(client.pages(query()));
  const resume = (op, cursor) => collect(client.pages(op, {}, { cursor }));
  await expect(resume(query(undefined, "right"), cursor)).rejects.toThrow(
    "belongs to another connection",
  );
  await expect(resume(query(), cursor.slice(0, -4))).rejects.toThrow("not one that pages() gave");
  for (const wrong of ["Y3Vyc29y", 7, cursor.replace("%5D", ",null%5D")])
    await expect(resume(query(), wrong)).rejects.toThrow("not one that pages() gave");
  await expect(resume(query(), "q4.anything")).rejects.toThrow("has format 4");
});

test.each([null, ""])("a cursor of %j starts at the beginning", async (cursor) => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  expect(namesIn(await collect(client.pages(query(), {}, { cursor })))).toEqual(["tL0,tL1", "tL2"]);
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
  expect((await next({ b: 2, a: 1 }, 7, cursor)).nodes).toEqual(part(10, 6));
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

test("what it cannot hand out is refused with its cause", async () => {
  const sdl = `${RELAY} type A { id: ID! rows(first: Int, after: String): Rows } type B { rows(offset: Int, limit: Int): Rows }
    union Either = A | B type Query { either: Either a(id: ID!): A } type Mutation { save: A }`;
  const { Q, client } = await setUp(sdl, { a: { id: 1, rows: (args) => connection(ROWS, args) } });
  const rows = (by = undefined) => Q.field("rows").all({ by }).nodes("id");
  const messageOf = async (op) => (await failure(collect(client.pages(op)))).message;
  const members = [
    Q.on("A").select(rows()),
    Q.on("B").select(rows({ offset: "offset", list: "edges" })),
  ];
  expect(await messageOf(Q.mutation(Q.field("save").select(rows())))).toBe(
    "pages() takes a query, not a mutation.",
  );
  expect(await messageOf(Q.query(Q.field("either").select(members)))).toContain("different styles");
  expect(
    await messageOf(Q.query(Q.field("a").args({ id: 1 }).select(rows())).returns(z.object({}))),
  ).toContain("The parsed result has no list here.");
});

test("needs exactly one outermost connection, outside any list", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const pagesOf = (...items) => collect(client.pages(Q.query(Q.field("root").select(...items))));
  await expect(pagesOf("name")).rejects.toThrow(PagingError);
  await expect(pagesOf(inner, inner.as("again"))).rejects.toThrow(
    "there are root.right and root.again",
  );
  await expect(pagesOf(Q.field("list").select(inner))).rejects.toThrow("inside a list");
});

test("each page meets .returns", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const loud = z.object({
    root: z.object({ left: z.array(z.object({ name: z.string().toUpperCase() })) }),
  });
  expect(namesIn(await collect(client.pages(query().returns(loud))))).toEqual(["TL0,TL1", "TL2"]);
});

test("a list without rows, and an empty last page, are not held to .returns", async () => {
  const sdl = "type Query { rows(offset: Int, limit: Int): [Row] }";
  const some = z.object({ rows: z.array(z.any()).min(1) });
  const pagesOf = async (length, mark) => {
    const { Q, client } = await setUp(sdl, {
      rows: ({ offset = 0 }) => part(0, length).slice(offset),
    });
    return collect(client.pages(Q.query(mark(Q.field("rows").all()).select("id")).returns(some)));
  };
  expect(await pagesOf(0, (field) => field)).toEqual([]);
  expect(await pagesOf(3, (field) => field.required())).toHaveLength(1);
});

// The second release gave these.
test.each<[string, any, any, string]>([
  ["a size beside a variable for last", { first: 2, last: Q.var("n", "Int") }, {}, "z7sv4u"],
  ["both sizes", { first: 2, last: 2 }, {}, "z7sv4u"],
  ["only a variable for last", { last: Q.var("n", "Int") }, {}, "z7sv4u"],
  [
    "a variable for last beside a token",
    { last: Q.var("n", "Int"), first: Q.var("n", "Int") },
    { by: { token: "next", after: "after", size: "first", list: "nodes" } },
    "1x68msu",
  ],
])("the cursor of a list with %s keeps its fingerprint", async (_, args, options, fingerprint) => {
  const info = { hasNextPage: false, hasPreviousPage: false, endCursor: "a", startCursor: "a" };
  const { client } = clientWith(() =>
    reply({ data: { org: { rows: { nodes: [{ id: 1 }], _q0: options.by ? "a" : info } } } }),
  );
  const rows = Q.field("rows").args(args).all(options).select(Q.field("nodes").select("id"));
  const { value } = await client.pages(Q.query(Q.field("org").args({ id: 1 }).select(rows))).next();
  expect(value.cursor.split(".")[1]).toBe(fingerprint);
});

test("members of a union may each page the list in their own way", async () => {
  const { url } = await serveTree(grow([3]));
  const left = (first) => Q.field("left").args({ first }).all().nodes("name");
  const client = createClient({ url });
  await client.run(Q.query(Q.field("root").select("name")));
  const members = [Q.on("Shrub").select(left(1)), Q.on("Tree").select(left(2))];
  const op = Q.query(Q.field("node").args({ id: "Treet" }).select(members));
  const pages = await collect(client.pages(op));
  expect(namesIn(pages)).toEqual(["tL0,tL1", "tL2"]);
  expect(namesIn(await collect(client.pages(op, {}, { cursor: pages[0].cursor })))).toEqual([
    "tL2",
  ]);
});

test("a page's rows are its nodes, if it has edges too", async () => {
  const rows = { edges: [{ cursor: "a" }], nodes: [{ id: 1 }], _q0: { hasNextPage: false } };
  const { client } = clientWith(() => reply({ data: { rows } }));
  const lists = [Q.field("edges").select("cursor"), Q.field("nodes").select("id")];
  const [page] = await collect(client.pages(Q.query(Q.field("rows").all().select(lists))));
  expect(page.nodes).toEqual([{ id: 1 }]);
});

test("a page's rows may be two fields deep", async () => {
  const { client } = clientWith((_, number) =>
    reply({ data: { rows: { data: { items: number === 1 ? [{ id: 1 }] : [] } } } }),
  );
  const items = Q.field("data").select(Q.field("items").select("id"));
  const op = Q.query(
    Q.field("rows")
      .all({ by: { offset: "offset", list: "data.items" } })
      .select(items),
  );
  expect((await collect(client.pages(op)))[0].nodes).toEqual([{ id: 1 }]);
});
