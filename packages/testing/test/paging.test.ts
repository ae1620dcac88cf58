import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";

import { qFor } from "../../support/schemas";
import { APIS, ROWS } from "../../support/apis";
import { collect, failure } from "../../support/http";
import { Q as GitHub } from "../../examples/generated/github";

const Q: any = GitHub;
const count = (length, make) => Array.from({ length }, (_, index) => make(index));
const run = (data, op, q = Q): Promise<any> => createClient(fakeServer(q, data).options).run(op);
const repository = (...items) =>
  Q.query(Q.field("repository").args({ owner: "a", name: "b" }).select(items));

describe.each<[string, any]>(Object.entries(APIS))("in the shape of %s", (_, api) => {
  const { sdl, list, args = {}, by } = api;
  const shaped = (rows) => ({ rows: list && list !== "nodes" ? { [list]: rows } : rows });

  async function setUp(data) {
    const Q = qFor(`type Row { id: ID! } ${sdl}`);
    const rows = Q.field("rows").args(args).all({ by });
    const server = fakeServer(Q, data);
    const op = Q.query(rows.select(list ? Q.field(list).select("id") : "id"));
    return { op, server, client: createClient(server.options) };
  }

  test("an array is paged", async () => {
    const { op, server, client } = await setUp({ rows: list === "media" ? { media: ROWS } : ROWS });
    expect(await client.run(op)).toEqual(shaped(ROWS));
    // Without a size argument, one page holds all.
    expect(server.requests.length > 2).toBe(!sdl.includes("rows(page: Int = 1): Page"));
  });

  test("a list that is left out is empty", async () => {
    const { op, client } = await setUp({});
    expect(await client.run(op)).toEqual(shaped([]));
  });
});

describe("a connection", () => {
  const issues = count(230, (n) => ({
    title: `Issue ${n}`,
    comments: count(n % 100 === 7 ? 250 : n % 3, (m) => ({ body: `${n}.${m}` })),
  }));
  const comments = Q.field("comments").all().nodes("body");
  const op = repository(Q.field("issues").all().nodes("title", comments));

  test.each<[string, any]>([
    ["an array", issues],
    ["a function", () => structuredClone(issues)],
    ["promises", issues.map(async (issue) => issue)],
    ["nodes", { nodes: async () => issues }],
    ["edges", { edges: issues.map((node) => ({ node })) }],
  ])("given as %s is paged at every level, with no ids in the data", async (_, given) => {
    expect(await run({ repository: { issues: given } }, op)).toEqual({ repository: { issues } });
  });

  test("gives each parent its own children where their ids are the same", async () => {
    const twins = issues.map((issue) => ({ ...issue, id: "same" }));
    expect(await run({ repository: { issues: twins } }, op)).toEqual({ repository: { issues } });
  });

  test("is paged when the data has its own node", async () => {
    for (const node of [() => null, () => ({ title: "Other" })]) {
      expect(await run({ node, repository: { issues } }, op)).toEqual({ repository: { issues } });
    }
  });

  test("is paged backwards, and by pages", async () => {
    const client = createClient(fakeServer(Q, { repository: { issues } }).options);
    const titles = Q.field("issues").all().nodes("title");
    const pages = await collect(client.pages(repository(titles.args({ first: 100 }))));
    expect(pages.map(({ nodes }) => nodes.length)).toEqual([100, 100, 30]);
    const backwards: any = await client.run(repository(titles.args({ last: 100 })));
    expect(backwards.repository.issues).toEqual(issues.map(({ title }) => ({ title })));
  });

  test("has its count, page info and cursors, unless the data gives them", async () => {
    const page = Q.field("issues")
      .args({ first: 1, after: "cursor:1" })
      .select(
        "totalCount",
        Q.field("pageInfo").select("hasNextPage", "hasPreviousPage", "endCursor"),
        Q.field("nodes").select("title"),
      );
    const pageInfo = { hasNextPage: true, hasPreviousPage: true, endCursor: "cursor:2" };
    const nodes = [{ title: "Issue 1" }];
    const issuesOf = async (given) =>
      (await run({ repository: { issues: given } }, repository(page))).repository.issues;
    expect(await issuesOf(issues)).toEqual({ totalCount: 230, pageInfo, nodes });
    expect(
      await issuesOf({ nodes: issues, totalCount: 9, pageInfo: { hasNextPage: false } }),
    ).toEqual({
      totalCount: 9,
      pageInfo: { ...pageInfo, hasNextPage: false },
      nodes,
    });
    expect((await failure(issuesOf([]))).message).toContain('No row has the cursor "cursor:1".');
  });

  test("goes on from a cursor whose rows have been removed", async () => {
    const open = new Set(count(250, (n) => ({ id: `I:${n}` })));
    const client = createClient(
      fakeServer(Q, { repository: { issues: () => [...open] } } as any).options,
    );
    for await (const { nodes } of client.pages(repository(Q.field("issues").all().nodes("id")))) {
      for (const issue of open)
        if (nodes.some(({ id }: any) => id === issue.id)) open.delete(issue);
    }
    expect(open.size).toBe(0);
  });

  test("has its count under any name", async () => {
    const op = Q.query(Q.field("search").args({ query: "", type: "ISSUE" }).select("issueCount"));
    expect(await run({ search: issues }, op)).toEqual({ search: { issueCount: 230 } });
  });

  test("takes an edge's fields as they are read", async () => {
    const languages = [{ name: "Lisp", $edge: { size: 7 } }];
    const edges = Q.field("edges").select("size", Q.field("node").select("name"));
    const op = repository(Q.field("languages").all().select(edges));
    expect(await run({ repository: { languages } }, op)).toEqual({ repository: { languages } });
  });
});

test.each([
  ["is filled in", "id", "id_gt"],
  ["ascends", "n", "n_gt"],
  ["descends", "left", "left_lt"],
])("a key that %s pages", async (_, key, after) => {
  const Q = qFor(
    "type Row { id: ID! n: Int left: Int } type Query { rows(first: Int, id_gt: ID, n_gt: Int, left_lt: Int): [Row!]! }",
  );
  const rows = count(250, (n) => ({ n, left: 250 - n }));
  const op = Q.query(
    Q.field("rows")
      .all({ by: { key, after, size: "first" } })
      .select("n", "left"),
  );
  expect(await run({ rows }, op, Q)).toEqual({ rows });
});

test("a server sees what a test changes in place between calls", async () => {
  const Q = qFor("type Row { n: Int } type Query { rows(n_gt: Int): [Row] }");
  const rows = [{ n: 1 }, { n: 2 }, { n: 3 }];
  const client: any = createClient(fakeServer(Q, { rows } as any).options);
  const read = async () =>
    (await client.run(Q.query(Q.field("rows").args({ n_gt: 1 }).select("n")))).rows.map(
      ({ n }) => n,
    );
  expect(await read()).toEqual([2, 3]);
  rows[0].n = 9;
  expect(await read()).toEqual([9, 2, 3]);
  rows[1] = { n: 0 };
  expect(await read()).toEqual([9, 3]);
});

test("cursors follow ids that a test changes in place", async () => {
  const issues = count(6, (n) => ({ id: `old${n}` }));
  const client: any = createClient(fakeServer(Q, { repository: { issues } } as any).options);
  const info = Q.field("pageInfo").select("endCursor");
  const read = async (after?) => {
    const page = Q.field("issues").args({ first: 2, after });
    return (await client.run(repository(page.select(info, Q.field("nodes").select("id")))))
      .repository.issues;
  };
  await read();
  issues.forEach((issue, n) => (issue.id = `new${n}`));
  const { pageInfo } = await read();
  issues.shift();
  expect((await read(pageInfo.endCursor)).nodes).toEqual([{ id: "new2" }, { id: "new3" }]);
});

test.each([
  [["9007199254740992", "9007199254740993"], "9007199254740992", ["9007199254740993"]],
  [["-3", "-1", null, "1"], "-2", ["-1", "1"]],
])("of the keys %j, those after %j are %j", async (keys, key_gt, expected) => {
  const Q = qFor("type Row { key: String } type Query { rows(key_gt: String): [Row] }");
  const op = Q.query(Q.field("rows").args({ key_gt }).select("key"));
  const { rows } = await run({ rows: keys.map((key) => ({ key })) }, op, Q);
  expect(rows.map(({ key }) => key)).toEqual(expected);
});

test.each([
  ["0a1f", "12bc", "1e30", "3fa2", "45aa", "9b00", "a001", "c9ff"],
  ["00+00", "00.1+00", "00.25+00", "00.3+00", "00.45+00", "00.5+00", "01+00"],
  count(7, (n) => `0x${"a".repeat(39)}${n}`),
  ["r7", "r8", "r9", "r10", "r11"],
  ["apple", "Banana", "cherry", "Date", "elder"],
  ["item1", "item10", "item11", "item2", "item3"],
])("text keys from %s and %s on page, also if a row that was read is deleted", async (...keys) => {
  const Q = qFor("type Row { key: ID } type Query { rows(first: Int, key_gt: ID): [Row!]! }");
  const rows = keys.map((key) => ({ key }));
  const all = Q.field("rows").all({ by: { key: "key", after: "key_gt", size: "first" } });
  const client: any = createClient(fakeServer(Q, { rows } as any).options);
  const read: string[] = [];
  for await (const { nodes } of client.pages(Q.query(all.args({ first: 2 }).select("key")))) {
    if (read.length === 0) rows.splice(1, 1);
    read.push(...nodes.map(({ key }) => key));
  }
  expect(read).toEqual(keys);
});

test("a bound on ids that are in order holds while they page", async () => {
  const Q = qFor(
    "type Row { id: ID } type Query { rows(first: Int, id_gt: ID, id_lt: ID): [Row] }",
  );
  const rows = count(9, (n) => ({ id: String(n) }));
  const all = Q.field("rows").all({ by: { key: "id", after: "id_gt", size: "first" } });
  const op = Q.query(all.args({ first: 2, id_lt: "5" }).select("id"));
  expect(await run({ rows }, op, Q)).toEqual({ rows: rows.slice(0, 5) });
});

test("pages count from 0 where the schema's default does", async () => {
  const Q = qFor(`
    type Row { n: Int } type Docs { docs: [Row!]! prevPage: Int }
    type Query { rows(page: Int = 0, limit: Int): Docs! }`);
  const second = Q.field("rows").args({ page: 1, limit: 2 });
  const op = Q.query(second.select("prevPage", Q.field("docs").select("n")));
  expect(await run({ rows: count(5, (n) => ({ n })) }, op, Q)).toEqual({
    rows: { prevPage: 0, docs: [{ n: 2 }, { n: 3 }] },
  });
});

test.each([
  [{ n: { lt: 3 } }, [2, 1]],
  [{ n: { gt: 2 } }, [3, 4, 3]],
  [{ other: { n: { gt: 2 } } }, [3, 4, 2, 3, 1]],
  [{ unset: { gt: 2 } }, [3, 4, 2, 3, 1]],
])("the filter %j, which could be a key's, gives %j", async (filter, expected) => {
  const Q = qFor(
    "scalar Any type Row { n: Int unset: Int } type Query { rows(filter: Any): [Row] }",
  );
  const op = Q.query(Q.field("rows").args({ filter }).select("n"));
  const { rows } = await run({ rows: [3, 4, 2, 3, 1].map((n) => ({ n })) }, op, Q);
  expect(rows.map(({ n }) => n)).toEqual(expected);
});

test("page numbers, counts and flags agree with the page that is served", async () => {
  const Q = qFor(`
    type Row { id: ID! }
    type Docs { docs: [Row!]! page: Int! limit: Int! totalDocs: Int! totalPages: Int! hasNextPage: Boolean! hasPrevPage: Boolean! nextPage: Int prevPage: Int pagingCounter: Int! }
    type Info { page: Int! pageSize: Int! pageCount: Int! total: Int! }
    type Nodes { nodes: [Row!]! pageInfo: Info! }
    input Pagination { page: Int pageSize: Int }
    type Query { payload(page: Int, limit: Int): Docs! strapi(pagination: Pagination): Nodes! }`);
  const rows = count(25, (id) => ({ id }));
  const op = Q.query(
    Q.field("payload").args({ page: 3, limit: 10 }).select(Q.scalarFields()),
    Q.field("strapi")
      .args({ pagination: { page: 2, pageSize: 4 } })
      .select(Q.field("pageInfo").select(Q.scalarFields())),
  );
  expect(await run({ payload: rows, strapi: rows }, op, Q)).toEqual({
    payload: {
      page: 3,
      limit: 10,
      totalDocs: 25,
      totalPages: 3,
      hasNextPage: false,
      hasPrevPage: true,
      nextPage: null,
      prevPage: 2,
      pagingCounter: 21,
    },
    strapi: { pageInfo: { page: 2, pageSize: 4, pageCount: 7, total: 25 } },
  });
});

test("a field that only shares its name with a page's fact is filled in as usual", async () => {
  const Q = qFor(`
    type Row { id: ID! } enum Plan { FREE }
    type Page { items: [Row!]! nextPage: String! prevPage: Int! pages: [Int!] limit: Plan }
    type Query { rows(offset: Int, limit: Int): Page! }`);
  const op = Q.query(Q.field("rows").args({ limit: 10 }).select(Q.scalarFields()));
  expect(await run({ rows: [{ id: 1 }] }, op, Q)).toEqual({
    rows: { nextPage: "nextPage 1", prevPage: 1, pages: [], limit: "FREE" },
  });
});
