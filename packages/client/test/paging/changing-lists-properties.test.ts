// Between requests, rows and parents are inserted, deleted, edited and moved. graphql-js answers, and the data is the judge.
import { buildSchema, graphqlSync } from "graphql";
import { connectionFromArray } from "graphql-relay";
import { createClient, HttpError, PagingError, ResponseError } from "querent/client";

import { qFor } from "../../../support/schemas";
import { runs } from "../../../support/effort";
import { collect } from "../../../support/http";
import { Random } from "../../../support/random";
import { times } from "../in-memory";

const RUNS = runs(500);

const INDEXED = {
  args: "first: Int, after: String, last: Int, before: String",
  types: (T) =>
    `type ${T}List { edges: [${T}Edge!]! pageInfo: Info! } type ${T}Edge { cursor: String! node: ${T}! }`,
  resolve: connectionFromArray,
  isByIndex: true,
};

// Rows are ordered by `rank`. Cursors, tokens and keys hold a rank, as those of a database do.
const after = (rows, rank, size) =>
  rows.filter((row) => row.rank > Number(rank ?? -Infinity)).slice(0, size);

const hasMore = (rows, page) => page.length > 0 && page.at(-1) !== rows.at(-1);

const STYLES = {
  relay: {
    ...INDEXED,
    isByIndex: false,
    resolve(rows, args) {
      const page = after(rows, args.after, args.first);
      const edges = page.map((node) => ({ node, cursor: String(node.rank) }));
      return {
        edges,
        pageInfo: { hasNextPage: hasMore(rows, page), endCursor: edges.at(-1)?.cursor },
      };
    },
    size: "first",
  },
  "graphql-relay": { ...INDEXED, size: "first" },
  "graphql-relay, backwards": { ...INDEXED, size: "last" },
  token: {
    args: "limit: Int, nextToken: String",
    types: (T) => `type ${T}List { items: [${T}!]! nextToken: String }`,
    resolve(rows, { limit, nextToken }) {
      const items = after(rows, nextToken, limit);
      return { items, nextToken: hasMore(rows, items) ? String(items.at(-1).rank) : null };
    },
  },
  key: {
    args: "limit: Int, above: Float",
    resolve: (rows, { limit, above }) => after(rows, above, limit),
    by: { key: "rank", after: "above", size: "limit" },
  },
  offset: {
    args: "limit: Int, offset: Int",
    resolve: (rows, { limit, offset = 0 }) => rows.slice(offset, offset + limit),
    isByIndex: true,
  },
  "offset, with a flag": {
    args: "limit: Int, offset: Int",
    types: (T) => `type ${T}List { items: [${T}!]! hasMore: Boolean! }`,
    resolve: (rows, { limit, offset = 0 }) => ({
      items: rows.slice(offset, offset + limit),
      hasMore: offset + limit < rows.length,
    }),
    isByIndex: true,
  },
  page: {
    args: "limit: Int, page: Int = 1",
    resolve: (rows, { limit, page }) =>
      page < 1 ? [] : rows.slice((page - 1) * limit, page * limit),
    isByIndex: true,
  },
  "page from 0, with a flag": {
    args: "limit: Int, page: Int = 0",
    types: (T) => `type ${T}List { items: [${T}!]! hasMore: Boolean! }`,
    resolve: (rows, { limit, page }) => ({
      items: rows.slice(page * limit, (page + 1) * limit),
      hasMore: (page + 1) * limit < rows.length,
    }),
    isByIndex: true,
  },
};

const CALLS = {
  run: async (client, op) => (await client.run(op)).kids,
  pages: async (client, op) => (await collect(client.pages(op))).flatMap(({ nodes }) => nodes),
  async resumed(client, op) {
    const rows = [];
    for (
      let page: any = {};
      (page = (await client.pages(op, {}, { cursor: page.cursor }).next()).value);
    )
      rows.push(...page.nodes);
    return rows;
  },
};

function drawCase(random, ids) {
  return {
    names: random.times(1, 2, () => random.pick(Object.keys(STYLES))),
    ids: random.pick(ids),
    size: random.pick([2, 3, 4, 7]),
    count: (depth) => random.pick(depth === 0 ? [4, 8, 9, 15] : [0, 1, 4, 7, 9]),
    call: random.pick(Object.keys(CALLS)),
  };
}

const schemas = new Map();

async function schemaFor(styles, ids) {
  const kids = (depth) =>
    styles[depth]
      ? `kids(${styles[depth].args}): ${styles[depth].types ? `T${depth}List!` : `[T${depth}!]!`}`
      : "";
  const types = styles.map(
    ({ types }, depth) =>
      `${types?.(`T${depth}`) ?? ""} type T${depth} { ${ids === "none" ? "" : "uuid: ID!"} name: String! rank: Float! edits: Int! ${kids(depth + 1)} }`,
  );
  const sdl = `type Info { hasNextPage: Boolean! hasPreviousPage: Boolean startCursor: String endCursor: String } type Query { ${kids(0)} ${ids === "look-up" ? "t0(uuid: ID!): T0" : ""} } ${types.join(" ")}`;
  if (!schemas.has(sdl)) schemas.set(sdl, { schema: buildSchema(sdl), Q: qFor(sdl) });
  return schemas.get(sdl);
}

const FAULTS = [
  () => new Response("", { status: 502 }),
  () => new Response("", { status: 500 }),
  () => Response.json({ errors: [{ message: "Bad page" }] }),
  () => Response.json({ errors: [{ message: "first cannot exceed 2" }] }),
  () =>
    Response.json({ errors: [{ message: "Oops", extensions: { code: "INTERNAL_SERVER_ERROR" } }] }),
];

/** Exports a tree while `change` is called between requests, and says which rows came and which should have. */
async function exportWhileChanging(
  random,
  { names, ids, size, count, call, tied = 1, faults = 0 },
  change,
) {
  const styles = names.map((name) => STYLES[name]);
  const { schema, Q } = await schemaFor(styles, ids);
  let made = 0;
  /** Rows that tie come in any order, each time. */
  const withTies = (rows) =>
    rows
      .map((row, index) => ({ row, order: Math.floor(index / tied) + random.next() }))
      .sort((a, b) => a.order - b.order)
      .map(({ row }) => row);
  function grow(name, rank, depth) {
    const length = depth < styles.length ? count(depth) : 0;
    const rows = Array.from({ length }, (_, index) => grow(`${name}.${index}`, index, depth + 1));
    return {
      name,
      uuid: name,
      rank,
      edits: 0,
      rows,
      depth,
      kids: (args) => styles[depth].resolve(styles[depth].isByIndex ? withTies(rows) : rows, args),
    };
  }
  const root = grow("r", 0, 0);
  const everyRow = ({ rows }) => rows.flatMap((row) => [row, ...everyRow(row)]);
  const staying = new Set<any>(everyRow(root));
  const moved = new Set();

  const place = (rows, index) =>
    ((rows[index - 1]?.rank ?? (rows[0]?.rank ?? 0) - 2) +
      (rows[index]?.rank ?? (rows.at(-1)?.rank ?? 0) + 2)) /
    2;
  const somewhere = (length) => Math.floor(random.next() * length);
  const changes = {
    insert: (parent, index = somewhere(parent.rows.length + 1)) =>
      parent.rows.splice(
        index,
        0,
        grow(`${parent.name}.new${made++}`, place(parent.rows, index), parent.depth + 1),
      ),
    delete(parent, index = somewhere(parent.rows.length)) {
      const gone = parent.rows.splice(index, 1);
      for (const row of everyRow({ rows: gone })) staying.delete(row);
      return gone;
    },
    edit: ({ rows }) => rows.length > 0 && random.pick(rows).edits++,
    // A row that moves has left its place, so nothing is promised of it.
    move(parent) {
      for (const row of changes.delete(parent)) {
        const index = somewhere(parent.rows.length + 1);
        parent.rows.splice(index, 0, Object.assign(row, { rank: place(parent.rows, index) }));
        for (const one of everyRow({ rows: [row] })) moved.add(one.name);
      }
    },
  };

  let requests = 0;
  async function fetch(_, { body, headers }) {
    if (random.chance(faults)) return random.pick(FAULTS)();
    // Another tenant's requests always fail, in one way or another.
    if (new Headers(headers).has("authorization")) return random.pick(FAULTS)();
    if (++requests > 2000) throw new RangeError("No end");
    if (requests > 1) change(changes, root, requests);
    const t0 = ({ uuid }) => root.rows.find((row) => row.uuid === uuid);
    const result = graphqlSync({
      schema,
      source: JSON.parse(body).query,
      rootValue: { ...root, t0 },
    });
    expect(result.errors).toBeUndefined();
    return Response.json(result);
  }
  const select = (depth) => {
    if (!styles[depth]) return false;
    const { by, types, size: sizeName = "limit" } = styles[depth];
    const [field, items] = [
      Q.field("kids")
        .args({ [sizeName]: size })
        .all({ by }),
      ["name", "edits", select(depth + 1)],
    ];
    return sizeName !== "limit"
      ? field.nodes(items)
      : field.select(types ? Q.field("items").select(items) : items);
  };
  const client: any = createClient({
    url: "http://localhost",
    fetch,
    retry: { maxWaitMs: 0 },
  } as any);
  const op = Q.query(select(0));
  try {
    if (faults > 0)
      await client.run(op, {}, { headers: { authorization: "other" } }).catch(() => undefined);
    const kids = await CALLS[call](client, op);
    const namesIn = (list, parent) =>
      (list?.items ?? list ?? []).flatMap(({ name, kids }) => {
        expect(name.replace(/\.\w+$/, "")).toBe(parent);
        return [name, ...namesIn(kids, name)];
      });
    const arrived = namesIn(kids, "r").filter((name) => !moved.has(name));
    return {
      requests,
      missing: [...staying].map(({ name }) => name).filter((name) => !arrived.includes(name)),
      twice: arrived.filter((name, index) => arrived.indexOf(name) < index),
    };
  } catch (error) {
    const isFault = faults > 0 && (error instanceof ResponseError || error instanceof HttpError);
    if (!(error instanceof PagingError) && !isFault) throw error;
    return { error };
  }
}

const anyList = (random, root, { names }) =>
  names.length > 1 && root.rows.length > 0 && random.chance(0.5) ? random.pick(root.rows) : root;

const WHOLE = { missing: [], twice: [] };

test("each row that stays arrives once, or the call throws", async () => {
  const seen = { whole: 0, thrown: 0 };
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const drawn = { ...drawCase(random, ["id", "look-up", "none"]), faults: random.pick([0, 0.1]) };
    // If a page's last row moves later just as an earlier row goes, the boundary looks unchanged. The manual says so.
    const moveAt = random.chance(0.4) && random.pick([2, 3, 4, 6]);
    const kinds = moveAt ? ["insert", "edit"] : ["insert", "delete", "edit"];
    const result = await exportWhileChanging(random, drawn, (changes, root, request) => {
      if (request === moveAt) changes.move(anyList(random, root, drawn));
      if (request < 30)
        random.times(0, 2, () => changes[random.pick(kinds)](anyList(random, root, drawn)));
    });
    if (!result.error) expect({ seed, drawn, ...result }).toMatchObject({ seed, drawn, ...WHOLE });
    seen[result.error ? "thrown" : "whole"]++;
  }
  expect(seen.whole).toBeGreaterThan(RUNS / 3);
  expect(seen.thrown).toBeGreaterThan(0);
}, 300_000);

test("with ids, one insertion or deletion does not throw", async () => {
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const drawn = drawCase(random, ["id", "look-up"]);
    const [when, kind] = [random.pick([2, 2, 3, 4, 5]), random.pick(["insert", "delete"])];
    let hasLostParent = false;
    const result = await exportWhileChanging(random, drawn, (changes, root, request) => {
      if (request !== when) return;
      const gone = changes[kind](anyList(random, root, drawn));
      hasLostParent = kind === "delete" && gone.some(({ depth }) => depth < drawn.names.length);
    });
    // The children of a parent that is gone cannot be finished.
    if (hasLostParent && result.error?.message.includes("vanished")) continue;
    expect({ seed, drawn, ...result }).toEqual({
      seed,
      drawn,
      ...WHOLE,
      requests: expect.any(Number),
    });
  }
}, 300_000);

test("rows that tie arrive once, or the call throws", async () => {
  let thrown = 0;
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = new Random(seed);
    const drawn = {
      ...drawCase(random, ["id"]),
      names: [random.pick(Object.keys(STYLES).filter((name) => STYLES[name].isByIndex))],
      size: random.pick([7, 20]),
      count: () => 70,
      tied: random.pick([2, 3, 10, 70]),
    };
    const result = await exportWhileChanging(random, drawn, () => undefined);
    if (result.error) thrown++;
    else expect({ seed, drawn, ...result }).toMatchObject({ seed, drawn, ...WHOLE });
  }
  expect(thrown).toBeGreaterThan(0);
}, 300_000);

describe.each(["offset", "page", "graphql-relay"])("by %s", (name) => {
  const drawn = { names: [name], ids: "id", size: 20, count: () => 200, call: "pages" };

  test.each(["insert", "delete"])(
    "a list that gets one %s at its start before every request is whole",
    async (kind) => {
      const result = await exportWhileChanging(new Random(1), drawn, (changes, root) =>
        changes[kind](root, 0),
      );
      expect(result).toMatchObject(WHOLE);
    },
  );
});

test.each<[string, string, number, any]>([
  [
    "insertions that look like a rounded offset, and then deletions",
    "offset",
    10,
    { 2: [0, 9], 3: [0, -10] },
  ],
  [
    "insertions that fill the first page",
    "page",
    3,
    { 4: [0, 5], 5: [6, 5], 9: [0, 2], 10: [8, 2] },
  ],
])("%s give a whole list or an error", async (_, name, size, bursts) => {
  const drawn = { names: [name], ids: "id", size, count: () => 5 * size, call: "run" };
  const result = await exportWhileChanging(new Random(1), drawn, (changes, root, request) => {
    const [index, count = 0] = bursts[request] ?? [];
    times(Math.abs(count), () => changes[count > 0 ? "insert" : "delete"](root, index));
  });
  expect(result).toMatchObject(result.error ? { error: expect.any(PagingError) } : WHOLE);
});
