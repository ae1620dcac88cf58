// `client.page`, and `until` in `pages`.
import { graphqlSync } from "graphql";
import { Q as Plain } from "querent";
import { createClient, PagingError } from "querent/client";
import { fakeServer } from "querent/testing";

import { APIS, part, ROWS } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";
import { collect, failure } from "../../../support/http";
import { Random } from "../../../support/random";
import { growRows, KINDS, sdlOf, selectionOf, truthOf, worldOf } from "../../../support/world";
import { clientWith, reply, times } from "../in-memory";
import {
  allItems,
  allNodes,
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  connection,
  nodesIn,
  setUp,
  slice,
} from "../schema-server";

const PAGED = Object.keys(KINDS).filter((kind) => !KINDS[kind].isPlain);

/** A list in one style with lists in its rows, on a server that may clamp pages, and a client that may keep them small. */
async function randomWorld(seed) {
  const random = new Random(seed);
  const levelOf = (kind) => ({
    kind,
    size: random.pick([1, 2, 3, 6]),
    clamp: random.pick([2, 3, 100, 100]),
    total: random.chance(0.3),
  });
  const levels = [PAGED[seed % PAGED.length], random.pick(PAGED)].map(levelOf);
  const ids = random.pick(["none", "id", "node"]);
  const root = growRows(2, (depth) => random.pick(depth === 0 ? [0, 1, 6, 12, 13] : [0, 1, 4]));
  const { schema, rootValue } = worldOf(levels, ids, root);
  const { client, requests } = clientWith(
    ({ query: source, variables: variableValues }) =>
      reply(graphqlSync({ schema, rootValue, source, variableValues })),
    { limits: { pageSize: random.pick([2, 100, 100]) } },
  );
  const Q = qFor(sdlOf(levels, ids));
  const { kids } = truthOf(root, levels);
  const { isBackward, sized } = KINDS[levels[0].kind];
  const inOrder = (rows) => (isBackward ? rows.toReversed() : rows);
  return {
    random,
    client,
    requests,
    inOrder,
    op: Q.query(selectionOf(Q, levels)),
    rows: inOrder(kids.items ?? kids),
    size: Object.keys(sized(1)).length > 0 ? levels[0].size : 100,
    where: JSON.stringify({ seed, ids, levels }),
  };
}

const seeds = times(runs(240), (index) => index + 1);

test("in every style, each page has its size of whole rows, and says whether more follow", async () => {
  for (const seed of seeds) {
    const { client, op, rows, size, inOrder, where } = await randomWorld(seed);
    let cursor;
    for (let start = 0; start === 0 || start < rows.length; start += size) {
      const page = await client.page(op, {}, { cursor });
      expect([where, start, inOrder(page.nodes), page.hasNext]).toEqual([
        where,
        start,
        rows.slice(start, start + size),
        start + size < rows.length,
      ]);
      expect(page.data.kids.items ?? page.data.kids).toEqual(page.nodes);
      ({ cursor } = page);
    }
    expect([where, await client.page(op, {}, { cursor })]).toMatchObject([
      where,
      { nodes: [], hasNext: false },
    ]);
  }
}, 300_000);

test("in every style, until ends the loop before its row, and the cursor goes on there", async () => {
  for (const seed of seeds) {
    const { random, client, op, rows, inOrder, where } = await randomWorld(seed);
    const stop = Math.floor(random.next() * (rows.length + 1));
    const until = ({ name }) => name === rows[stop]?.name;
    const rowsOf = (pages) => pages.flatMap(({ nodes }) => inOrder(nodes));
    const first = await collect(client.pages(op, {}, { until, prefetch: random.chance(0.5) }));
    const rest = await collect(client.pages(op, {}, { cursor: first.at(-1)?.cursor }));
    expect([where, rowsOf(first), rowsOf(rest)]).toEqual([
      where,
      rows.slice(0, stop),
      rows.slice(stop),
    ]);
  }
}, 300_000);

test("a damaged or foreign cursor is refused, or gives rows of the same list", async () => {
  let [foreign, refused] = ["q1.qekc70.2.%5B%22Y3Vyc29yOjE%3D%22%5D", 0];
  for (const seed of seeds) {
    const { random, client, op, rows, where } = await randomWorld(seed);
    const { cursor } = await client.page(op);
    const damage = () => {
      const at = Math.floor(random.next() * cursor.length);
      const put = random.pick(["", "0", "7", "a", "%", ".", "%22", "-1", "\ud800"]);
      return cursor.slice(0, at) + put + cursor.slice(random.pick([at, at + 1, Infinity]));
    };
    for (const given of [foreign, damage(), damage(), damage(), 7, ["a"]]) {
      const { nodes = [], code } = await client.page(op, {}, { cursor: given }).catch((error) => {
        expect([where, given, error]).toEqual([where, given, expect.any(PagingError)]);
        refused++;
        return error;
      });
      expect([where, given, code ?? "bad-cursor"]).toEqual([where, given, "bad-cursor"]);
      expect(rows).toEqual(expect.arrayContaining(nodes));
    }
    foreign = cursor;
  }
  expect(refused).toBeGreaterThan(4 * seeds.length);
}, 300_000);

test.each<[string, any]>(Object.entries(APIS))(
  "both work on fakeServer, in the shape of %s",
  async (_, api) => {
    const { sdl, list, args = {}, by } = api;
    const Q = qFor(`type Row { id: ID! } ${sdl}`);
    const op = Q.query(
      Q.field("rows")
        .args(args)
        .all({ by })
        .select(list ? Q.field(list).select("id") : "id"),
    );
    const client = createClient(
      fakeServer(Q, { rows: list === "media" ? { media: ROWS } : ROWS }).options,
    );
    const rows = [];
    for (let page: any = { hasNext: true }; page.hasNext; rows.push(...page.nodes)) {
      page = await client.page(op, {}, { cursor: page.cursor });
    }
    expect(rows).toEqual(ROWS);
    const until = ({ id }: any) => id === ROWS[130].id;
    expect(await nodesIn(client.pages(op, {}, { until }))).toEqual(part(0, 130));
  },
);

describe("page", () => {
  const byKey = { key: "id", after: "where.id", size: "limit" };
  const BY_KEY =
    "scalar Any input Where { id: Any } type Row { id: Any } type Query { rows(limit: Int, where: Where): [Row] }";

  test.each<[string, string, any, any]>([
    ["cursor", BY_CURSOR, (args) => connection(ROWS, args), (Q) => allNodes(Q, { first: 50 })],
    ["offset", BY_OFFSET, (args) => slice(ROWS, args), (Q) => allRows(Q, { limit: 50 })],
    [
      "key",
      BY_KEY,
      ({ where, limit }) => ROWS.filter(({ id }) => id > (where?.id ?? "")).slice(0, limit),
      (Q) => allRows(Q, { limit: 50 }, { by: byKey }),
    ],
  ])("takes one request by %s", async (_, sdl, rows, opOf) => {
    const { Q, client, requests } = await setUp(sdl, { rows });
    let page;
    for (const start of [0, 50, 100]) {
      page = await client.page(opOf(Q), {}, { cursor: page?.cursor });
      expect(page.nodes).toEqual(part(start, 50));
    }
    expect(requests).toHaveLength(3);
  });

  test("keeps its size after a 502 has made the client's pages smaller", async () => {
    const rows = (args) => connection(ROWS, args);
    const answer = (_, number) => number === 1 && reply("", 502);
    const { Q, client } = await setUp(BY_CURSOR, { rows }, answer, { retry: { maxWaitMs: 0 } });
    let page;
    for (const start of [0, 50, 100]) {
      page = await client.page(allNodes(Q, { first: 50 }), {}, { cursor: page?.cursor });
      expect(page.nodes).toEqual(part(start, 50));
    }
  });

  test.each([[[]], [null]])("of %j is empty, and has the data", async (rows) => {
    const { Q, client } = await setUp(`${BY_OFFSET} extend type Query { name: String }`, {
      rows,
      name: "a",
    });
    expect(await client.page(allRows(Q).select("name"))).toMatchObject({
      nodes: [],
      hasNext: false,
      data: { rows, name: "a" },
    });
  });

  test("goes on by page number after an earlier row was deleted", async () => {
    const left = [...ROWS];
    const rows = ({ page, limit }) => slice(left, { offset: (page - 1) * limit, limit });
    const { Q, client } = await setUp("type Query { rows(page: Int = 1, limit: Int): [Row] }", {
      rows,
    });
    const next = (cursor) => client.page(allRows(Q, { limit: 50 }), {}, { cursor });
    const { cursor } = await next((await next(undefined)).cursor);
    left.shift();
    expect((await next(cursor)).nodes).toEqual(part(100, 50));
  });

  test.each<[string, any]>([
    ["inserted", (rows) => rows.unshift({ id: "000" })],
    ["deleted", (rows) => rows.splice(0, 25).concat(rows.splice(-27))],
  ])("reaches the end, with a total, after rows were %s before its cursor", async (_, change) => {
    const left = [...ROWS];
    const rows = (args) => ({ items: slice(left, args), total: left.length });
    const sdl =
      "type Page { items: [Row] total: Int } type Query { rows(offset: Int, limit: Int): Page }";
    const { Q, client } = await setUp(sdl, { rows });
    const op = allItems(Q, { limit: 50 }, { total: "total" });
    const first = await client.page(op);
    change(left);
    const second = await client.page(op, {}, { cursor: first.cursor });
    const rest = await nodesIn(client.pages(op, {}, { cursor: second.cursor }));
    expect([...second.nodes, ...rest]).toEqual(left.filter(({ id }) => id > ROWS[49].id));
  });

  test("refuses a size below 1", async () => {
    const { Q, client } = await setUp(BY_OFFSET, {});
    expect((await failure(client.page(allRows(Q, { limit: 0 })))).message).toMatch(
      "a size of 1 or more",
    );
  });

  test("has no next beyond the limit of .all()", async () => {
    const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(ROWS, args) });
    const op = allRows(Q, { limit: 20 }, { limit: 30 });
    const { cursor } = await client.page(op);
    expect(await client.page(op, {}, { cursor })).toMatchObject({
      nodes: part(20, 10),
      hasNext: false,
    });
  });

  test("refuses a cursor whose key would add to the filter, though its hash is right", async () => {
    const rows = () => times(3, (n) => ({ id: { not: n } }));
    const { Q, client } = await setUp(BY_KEY, { rows });
    const op = allRows(Q, { limit: 3 }, { by: byKey });
    const { cursor } = (await client.pages(op).next()).value;
    expect(await failure(client.page(op, {}, { cursor }))).toMatchObject({ code: "bad-cursor" });
  });

  test("refuses a filter that a cursor would replace", async () => {
    const { Q, client, requests } = await setUp(BY_KEY, {});
    const error = await failure(client.page(allRows(Q, { where: { id: "100" } }, { by: byKey })));
    expect(error.message).toMatch("A cursor takes the place of your where.id");
    expect(requests).toEqual([]);
  });
});

describe("until", () => {
  const sdl = `${BY_CURSOR} type Row { id: ID! rows(first: Int, after: String): Rows }`;
  const parents = ROWS.map((row) => ({ ...row, rows: (args) => connection(ROWS, args) }));
  const nested = (Q) =>
    Q.query(Q.field("rows").all().nodes("id", Q.field("rows").all().nodes("id")));
  const root = { rows: (args) => connection(parents, args) };

  test.each([
    [0, 1],
    [2, 3],
  ])(
    "at row %i takes %i requests, and fetches nothing for that row or later ones",
    async (index, count) => {
      const { Q, client, requests } = await setUp(sdl, root);
      const until = ({ id }) => id >= ROWS[index].id;
      expect(await nodesIn(client.pages(nested(Q), {}, { until }))).toEqual(
        part(0, index).map(({ id }) => ({ id, rows: ROWS })),
      );
      expect(requests).toHaveLength(count);
    },
  );

  test.each<[string, any, string]>([
    ["throws", () => JSON.parse("{"), "JSON"],
    ["is async", async () => false, "must return a Boolean"],
  ])("that %s ends the loop with an error", async (_, until, message) => {
    const { Q, client } = await setUp(sdl, root);
    expect((await failure(collect(client.pages(nested(Q), {}, { until })))).message).toMatch(
      message,
    );
  });
});

test("pages with prefetch throws at once when it is aborted", async () => {
  const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(ROWS, args) });
  const controller = new AbortController();
  const pages = client.pages(allRows(Q), {}, { prefetch: true, signal: controller.signal });
  await pages.next();
  await new Promise((resolve) => setTimeout(resolve, 20));
  controller.abort("stop");
  await expect(pages.next()).rejects.toBe("stop");
});

test("leaving pages ends a next() that is waiting", async () => {
  const { client } = clientWith(() => reply("", 429, { "retry-after": "60" }));
  const pages = client.pages(allNodes(Plain));
  const waiting = pages.next();
  await new Promise((resolve) => setTimeout(resolve, 20));
  await pages.return();
  expect(await waiting).toEqual({ done: true, value: undefined });
});
