import { buildSchema } from "graphql";

// A schema of nested lists, each paged in its own way, over plain data. A row is `{ name, kids }`.

const INFO =
  "hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String";
const RELAY_ARGS = "first: Int, last: Int, after: String, before: String";

/** Cursors are places, as on many real servers, so they prove nothing about what is there. */
function relayPage(rows, { first, last, after, before }, { clamp, isEmptyPage }) {
  const [lower, upper] = [after ? Number(after) + 1 : 0, before ? Number(before) : rows.length];
  const size = Math.min(first ?? last ?? clamp, clamp);
  const [start, end] = last
    ? [Math.max(lower, upper - size), upper]
    : [lower, Math.min(upper, lower + size)];
  const nodes = rows.slice(start, end);
  const edges = nodes.map((node, index) => ({ node, cursor: String(start + index) }));
  const pageInfo = {
    hasNextPage: end < upper,
    hasPreviousPage: start > lower,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  if (isEmptyPage?.() && !last && end < upper && !after?.includes(".")) {
    return {
      edges: [],
      nodes: [],
      pageInfo: { ...pageInfo, endCursor: (start - 1).toFixed(1) },
      total: rows.length,
    };
  }
  return { edges, nodes, pageInfo, total: rows.length };
}

function relay({ info = INFO, edges = true, cursor = true, args = RELAY_ARGS, ...traits } = {}) {
  return {
    args,
    types: (T) => `
      type ${T}List { total: Int! nodes: [${T}] ${edges ? `edges: [${T}Edge]` : ""} ${info ? `pageInfo: ${T}Info!` : ""} }
      type ${T}Edge { node: ${T} ${cursor ? "cursor: String!" : ""} }
      type ${T}Info { ${info || INFO} }`,
    resolve: (rows, args, quirks) =>
      relayPage(rows, args, info === INFO ? quirks : { clamp: quirks.clamp }),
    sized: (size) => (args.includes("first") ? { first: size } : {}),
    list: "nodes",
    ...traits,
  };
}

const slice = (rows, start, size, { clamp }) =>
  rows.slice(start, start + Math.min(size ?? clamp, clamp));

function numbered(rows, { page = 1, size }, quirks) {
  const used = Math.min(size ?? quirks.clamp, quirks.clamp);
  return {
    items: rows.slice((page - 1) * used, page * used),
    hasNextPage: page * used < rows.length,
    total: rows.length,
  };
}

export const KINDS: Record<string, any> = {
  relay: relay(),
  "relay, by edges": relay({ list: "edges" } as any),
  "relay, backwards": relay({ sized: (size) => ({ last: size }), isBackward: true } as any),
  "relay without edges": relay({ edges: false }),
  "relay without edge cursors": relay({ cursor: false }),
  "relay without endCursor": relay({ info: "hasNextPage: Boolean!" }),
  "relay without hasNextPage": relay({ info: "endCursor: String" }),
  "relay without pageInfo": relay({ info: "" }),
  "relay without first": relay({ args: "after: String" }),
  offset: {
    args: "limit: Int, offset: Int",
    resolve: (rows, { offset = 0, limit }, quirks) => slice(rows, offset, limit, quirks),
    sized: (limit) => ({ limit }),
  },
  "offset in an input object": {
    args: "options: Options",
    types: (T) => `type ${T}List { items: [${T}]! total: Int! }`,
    resolve: (rows, { options: { skip = 0, take } }, quirks) => ({
      items: slice(rows, skip, take, quirks),
      total: rows.length,
    }),
    sized: (take) => ({ options: { take } }),
    list: "items",
  },
  page: {
    args: "page: Int = 1, size: Int",
    types: (T) => `type ${T}List { items: [${T}]! hasNextPage: Boolean! total: Int! }`,
    resolve: numbered,
    sized: (size) => ({ size }),
    list: "items",
  },
  "page without a flag": {
    args: "page: Int = 1, size: Int",
    resolve: (rows, args, quirks) => numbered(rows, args, quirks).items,
    sized: (size) => ({ size }),
  },
  token: {
    args: "limit: Int, nextToken: String",
    types: (T) => `type ${T}List { items: [${T}]! nextToken: String total: Int! }`,
    resolve(rows, { limit, nextToken = "0" }, quirks) {
      const start = parseInt(nextToken);
      const isEmpty = quirks.isEmptyPage?.() && !nextToken.includes("e");
      const items = isEmpty ? [] : slice(rows, start, limit, quirks);
      const end = start + items.length;
      return {
        items,
        nextToken: end < rows.length ? end + (isEmpty ? "e" : "") : null,
        total: rows.length,
      };
    },
    sized: (limit) => ({ limit }),
    list: "items",
  },
  key: {
    args: "first: Int, where: Where",
    resolve: (rows, { first, where }, quirks) =>
      slice(
        rows,
        where ? rows.findIndex((row) => row?.name === where.name_gt) + 1 : 0,
        first,
        quirks,
      ),
    sized: (first) => ({ first }),
    by: { key: "name", after: "where.name_gt", size: "first" },
  },
  "plain list": { resolve: (rows) => rows, isPlain: true },
};

/** `ids` is "none", "id", "node", or "node that finds nothing". */
export function sdlOf(levels, ids = "none") {
  const kids = (depth) => {
    if (depth === levels.length) return "";
    const { args, types } = KINDS[levels[depth].kind];
    return `kids${args ? `(${args})` : ""}: ${types ? `T${depth}List!` : `[T${depth}]!`}`;
  };
  const isNode = ids.startsWith("node");
  const types = levels.map(
    ({ kind }, depth) => `${KINDS[kind].types?.(`T${depth}`) ?? ""}
      type T${depth} ${isNode ? "implements Node" : ""} { ${ids === "none" ? "" : "id: ID!"} name: String! same: Int! ${kids(depth + 1)} }`,
  );
  return `interface Node { id: ID! } input Options { skip: Int take: Int } input Where { name_gt: String }
    type Query { ${kids(0)} ${isNode ? "node(id: ID!): Node" : ""} } ${types.join("\n")}`;
}

/** The schema, its root value, and a count of the rows that it has served. */
export function worldOf(levels, ids, root, isEmptyPage = undefined) {
  const byId = new Map();
  const served = { rows: 0 };
  const kidsOf = (row, depth) => (args) => {
    const { kind, clamp = 100 } = levels[depth];
    return KINDS[kind].resolve(
      row.kids.map((kid) => resolvable(kid, depth)),
      args,
      { clamp, isEmptyPage },
    );
  };
  function resolvable(row, depth) {
    if (!row) return null;
    const node = {
      __typename: `T${depth}`,
      id: row.name,
      name: row.name,
      same: () => (served.rows++, 1),
      kids: kidsOf(row, depth + 1),
    };
    byId.set(node.id, node);
    return node;
  }
  const node = ({ id }) => (ids === "node" ? byId.get(id) : null);
  return {
    schema: buildSchema(sdlOf(levels, ids)),
    rootValue: { kids: kidsOf(root, 0), node },
    served,
  };
}

/** `.all()` at every level. A level's `fields` default to a shared one first, and then the name. */
export function selectionOf(
  Q,
  [{ kind, size, limit, total, fields = ["same", "name"] }, ...below]: any[],
) {
  const { sized, list, by, isPlain, types } = KINDS[kind];
  const items = [fields, below.length > 0 && selectionOf(Q, below)];
  const field = Q.field("kids");
  if (isPlain) return field.select(items);
  const paged = field
    .args(size ? sized(size) : {})
    .all({ limit, by, total: total && types ? "total" : undefined });
  return list === "edges"
    ? paged.nodes(items)
    : paged.select(list ? Q.field(list).select(items) : items);
}

/** What the result must be, worked out from the data alone. */
export function truthOf(row, [level, ...below]: any[]) {
  const { isBackward, isPlain, list } = KINDS[level.kind];
  const limit = isPlain ? Infinity : (level.limit ?? Infinity);
  const kept = isBackward
    ? row.kids.slice(Math.max(0, row.kids.length - limit))
    : row.kids.slice(0, limit);
  const rows = kept.map(
    (kid) => kid && { same: 1, name: kid.name, ...(below.length > 0 && truthOf(kid, below)) },
  );
  return { kids: list === "items" ? { items: rows } : rows };
}

/** `countAt(depth)` gives the number of each row's kids. */
export function growRows(depths, countAt, name = "r", depth = 0) {
  const kids = Array.from({ length: depth < depths ? countAt(depth) : 0 }, (_, index) =>
    growRows(depths, countAt, `${name}.${index}`, depth + 1),
  );
  return { name, kids };
}
