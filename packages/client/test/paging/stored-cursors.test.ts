// Cursors that users have stored open in every release. Never change these samples.
import { Q, Q as Plain } from "querent";
import { createClient } from "querent/client";

import { part, ROWS } from "../../../support/apis";
import { collect } from "../../../support/http";
import { clientOn } from "../in-memory";
import {
  allNodes,
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  nodesIn,
  rowsOf,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";
import { branches, grow, namesIn, serveTree } from "./tree-server";

test("format 1 opens on a connection", async () => {
  const client = createClient({ url: (await serveTree(grow([3]))).url });
  const cursor = "q1.qekc70.2.%5B%22Y3Vyc29yOjE%3D%22%5D";
  expect(namesIn(await collect(client.pages(branches(), {}, { cursor })))).toEqual(["tL2"]);
});

test("format 1 opens on a connection that was paged backwards, and goes on backwards", async () => {
  const { Q, client } = await setUp(BY_CURSOR, { rows: rowsOf(ROWS) });
  const args = ["first", "last", "after", "before"].map((name) => [name, Q.var(name)]);
  const op = allNodes(Q, Object.fromEntries(args));
  const next = async (cursor) => (await client.pages(op, {}, { cursor }).next()).value;
  const second = await next("q1.r2pgsv.100.%5B%22151%22%5D");
  expect([second.nodes, (await next(second.cursor)).nodes]).toEqual([part(50, 100), part(0, 50)]);
  expect((await next((await next(undefined)).cursor)).nodes).toEqual(part(100, 100));
});

test("format 2 opens on offsets", async () => {
  const { Q, client } = await setUp(BY_OFFSET, { rows: ({ offset }) => part(offset, 30) });
  const cursor = "q2.qpfovm.30.%5B30%2C0%5D";
  expect(await nodesIn(client.pages(allRows(Q), {}, { cursor }))).toEqual(ROWS.slice(30));
});

test.each([
  [
    0,
    "q2.p0i4c6.100.%5B%7B%22number%22%3A1%2C%22size%22%3A100%2C%22isExact%22%3Atrue%2C%22first%22%3A0%7D%2C0%5D",
  ],
  [1, "q2.p0i4c6.100.%5B%7B%22number%22%3A2%2C%22size%22%3A100%2C%22isExact%22%3Atrue%7D%2C0%5D"],
])("format 2 opens on pages that count from %i", async (firstPage, cursor) => {
  const rows = ({ page, limit }) =>
    slice(rowsUpTo(250), { offset: (page - firstPage) * limit, limit });
  const { client } = await setUp("type Query { rows(page: Int, limit: Int): [Row] }", { rows });
  const op = allRows(Plain, {}, { by: { page: "page", size: "limit", firstPage } });
  expect(await nodesIn(client.pages(op, {}, { cursor }))).toEqual(rowsUpTo(250).slice(100));
});

test("format 3 opens on offsets, and finds its place after a deletion", async () => {
  const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(ROWS.slice(1), args) });
  const cursor =
    "q3.17vccjt.30.%5B30%2C0%2C%5B%22gml6vgvaw1_emkr99aro5_5mp1olvfts_7cuzpb5bcn_2codvs4axm_syzoznuiup_lyykhuu5bw_poz2lw01zn_ioxx6sdkty_oalbmsn9y5_jaepr1pfzc_149lzh0qh2i%22%2C%22%22%2Ctrue%2Ctrue%2C30%5D%5D";
  expect(await nodesIn(client.pages(allRows(Q), {}, { cursor }))).toEqual(ROWS.slice(30));
});

// A cursor opens only on the list whose hash it holds.
test.each<[string, any, any, string]>([
  [
    "a size beside a variable for last",
    { first: 2, last: Q.var("n", "Int") },
    {},
    "q1.z7sv4u.2.%5B%22b%22%5D",
  ],
  ["both sizes", { first: 2, last: 2 }, {}, "q1.z7sv4u.2.%5B%22b%22%5D"],
  ["only a variable for last", { last: Q.var("n", "Int") }, {}, "q1.z7sv4u.2.%5B%22b%22%5D"],
  [
    "a variable for last beside a token",
    { last: Q.var("n", "Int"), first: Q.var("n", "Int") },
    { by: { token: "next", after: "after", size: "first", list: "nodes" } },
    "q2.1x68msu.2.%5B%22b%22%2C0%5D",
  ],
])("a stored cursor opens on a list with %s", async (_, args, options, cursor) => {
  const info = { hasNextPage: false, hasPreviousPage: false, endCursor: "a", startCursor: "a" };
  const { client } = clientOn({ org: { rows: { nodes: [{ id: 1 }], next: "a", pageInfo: info } } });
  const rows = Q.field("rows").args(args).all(options).select(Q.field("nodes").select("id"));
  const op = Q.query(Q.field("org").args({ id: 1 }).select(rows));
  const { value } = await client.pages(op, {}, { cursor }).next();
  expect(value.nodes).toEqual([{ id: 1 }]);
});
