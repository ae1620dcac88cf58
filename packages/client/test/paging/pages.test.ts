// `client.pages`
import { once } from "node:events";

import { Q } from "querent";
import { createClient, PagingError } from "querent/client";
import * as z from "zod";

import { part, ROWS } from "../../../support/apis";
import { collect, failure, proxy } from "../../../support/http";
import { clientOn, clientWith, reply, times } from "../in-memory";
import {
  allNodes,
  allRowsIn,
  BY_CURSOR,
  connection,
  onSecond,
  RELAY,
  rowsOf,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";
import { branches, grow, inner, namesIn, serveTree } from "./tree-server";

test("yields each page with its inner connections complete, and fetches the parent once", async () => {
  const { url, calls } = await serveTree(grow([5, 3]));
  const pages = await collect(createClient({ url }).pages(branches()));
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
  await createClient({ url }).pages(branches()).next();
  expect(requests).toHaveLength(1);
});

test("what it cannot hand out is refused with its cause", async () => {
  const sdl = `${RELAY} type A { id: ID! rows(first: Int, after: String): Rows } type B { rows(offset: Int, limit: Int): Rows }
    union Either = A | B type Query { either: Either a(id: ID!): A } type Mutation { save: A }`;
  const { Q, client } = await setUp(sdl, { a: { id: 1, rows: rowsOf(ROWS) } });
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
  expect(namesIn(await collect(client.pages(branches().returns(loud))))).toEqual([
    "TL0,TL1",
    "TL2",
  ]);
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
  const rows = { edges: [{ cursor: "a" }], nodes: [{ id: 1 }], pageInfo: { hasNextPage: false } };
  const { client } = clientOn({ rows });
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

test("each list is reported as done", async () => {
  const sdl =
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row] } type Query { parents: [Parent] }";
  const parents = times(81, (id) => ({ id, rows: (args) => slice(part(0, id ? 3 : 30), args) }));
  const onEvent = jest.fn();
  const { Q, client } = await setUp(sdl, { parents }, undefined, { onEvent });
  await client.run(Q.query(Q.field("parents").select(Q.field("rows").all().select("id"))));
  expect(onEvent.mock.calls.filter(([{ done }]) => done)).toHaveLength(81);
});

test("the user's own pageInfo spans the result, and cursors appear only if selected", async () => {
  const { client } = await setUp(BY_CURSOR, { rows: rowsOf(part(0, 3)) });
  const info = Q.field("pageInfo").select(
    "startCursor",
    Q.field("endCursor").as("end"),
    "hasNextPage",
  );
  const edges = Q.field("edges").select("cursor", Q.field("node").select("id"));
  const { rows } = await client.run(
    Q.query(Q.field("rows").args({ first: 1 }).all().select(info, edges)),
  );
  expect(rows).toEqual({
    nodes: part(0, 3).map(({ id }) => ({ id, $edge: { cursor: id } })),
    pageInfo: { startCursor: "001", end: "003", hasNextPage: false },
  });
});

test("later pages keep the connection's scalars, and a page that was handed out never changes", async () => {
  const all = rowsUpTo(300);
  function rows(args, _, { fieldNodes }) {
    const page = connection(all, args);
    const isCounted = fieldNodes[0].selectionSet.selections.some(
      ({ name }) => name.value === "total",
    );
    return {
      ...page,
      pageInfo: { ...page.pageInfo, hasNextPage: isCounted && page.pageInfo.hasNextPage },
    };
  }
  const { Q, client } = await setUp(
    BY_CURSOR,
    { rows },
    (_, number) => void (number === 3 && all.shift()),
  );
  const op = Q.query(
    Q.field("rows").all().nodes("id").select("total", Q.field("pageInfo").select("hasNextPage")),
  );
  const pages = await collect(client.pages(op, {}, { prefetch: true }));
  expect(
    pages.map(({ data: { rows } }) => [rows.nodes.length, rows.total, rows.pageInfo.hasNextPage]),
  ).toEqual([
    [100, 300, true],
    [100, 300, true],
    [100, 299, false],
  ]);
});

describe("prefetch", () => {
  const op = allNodes(Q);
  const serve = (answer) => setUp(BY_CURSOR, { rows: rowsOf(ROWS) }, answer);

  test("fetches one page ahead, and gives the same pages", async () => {
    let arrived;
    const second = new Promise((resolve) => (arrived = resolve));
    const { client, requests } = await serve(onSecond(() => arrived()));
    const pages = client.pages(op, {}, { prefetch: true });
    const first = (await pages.next()).value;
    await second;
    expect(requests).toHaveLength(2);
    expect([first, ...(await collect(pages))]).toEqual(await collect(client.pages(op)));
  });

  test("keeps a failure until its page is wanted", async () => {
    const { client } = await serve((_, number) => number > 1 && reply("", 401));
    const pages = client.pages(op, {}, { prefetch: true });
    expect((await pages.next()).value.nodes).toEqual(part(0, 100));
    await expect(pages.next()).rejects.toThrow("401");
  });

  test("drops its request when the loop is left", async () => {
    let hang;
    const hanging = new Promise<any>((resolve) => (hang = resolve));
    const { url } = await proxy(
      (await serveTree(grow([9]))).url,
      (_, number) => number === 2 && hang,
    );
    let closed;
    for await (const page of createClient({ url }).pages(
      Q.query(Q.field("root").select(inner)),
      {},
      { prefetch: true },
    )) {
      expect(page.nodes).toHaveLength(2);
      closed = once(await hanging, "close");
      break;
    }
    expect(await closed).toEqual([]);
  });
});

test("page.data has the fields beside the list, and only that page's rows", async () => {
  const { client } = clientOn({ name: "Hat", rows: rowsOf(ROWS) });
  const op = Q.query("name", allRowsIn(Q).select("total"));
  const pages = await collect(client.pages(op, {}, { prefetch: true }));
  expect(pages.map(({ data }) => data)).toEqual(
    [0, 100, 200].map((start) => ({ name: "Hat", rows: { total: 250, nodes: part(start, 100) } })),
  );
});
