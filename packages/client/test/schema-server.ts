import { buildSchema, graphqlSync } from "graphql";

import { refuse } from "../../support/apis";
import { qFor } from "../../support/schemas";
import { collect } from "../../support/http";
import { clientWith, reply, times } from "./in-memory";

const built = new Map();

/** A typed `Q` and a client, for a schema that graphql-js runs in memory. `answer` may answer a request itself. */
export async function setUp(sdl, rootValue, answer: any = () => undefined, options = {}) {
  const whole = sdl.includes("type Row ") ? sdl : `type Row { id: ID! } ${sdl}`;
  if (!built.has(whole)) built.set(whole, [buildSchema(whole), qFor(whole)]);
  const [schema, Q] = built.get(whole);
  const execute = ({ query, variables }) =>
    graphqlSync({ schema, rootValue, source: query, variableValues: variables });
  const server = (request, number) => answer(request, number) || reply(execute(request));
  return { Q, execute, ...clientWith(server, { retry: false, ...options }) };
}

export const allRows = (Q, args = {}, options = {}) =>
  Q.query(Q.field("rows").args(args).all(options).select("id"));
export const allItems = (Q, args = {}, options = {}) =>
  Q.query(Q.field("rows").args(args).all(options).select(Q.field("items").select("id")));

export const allNodes = (Q, args = {}, options = {}) =>
  Q.query(Q.field("rows").args(args).all(options).nodes("id"));

/** The rows of all the pages that `client.pages` yields. */
export const nodesIn = async (pages) => (await collect(pages)).flatMap(({ nodes }) => nodes);

export const RELAY = `type Info { hasNextPage: Boolean! hasPreviousPage: Boolean! startCursor: String endCursor: String }
  type Edge { cursor: String! node: Row! } type Rows { edges: [Edge!]! pageInfo: Info! total: Int! }`;
export const BY_CURSOR = `${RELAY} type Query { rows(first: Int, after: String, last: Int, before: String): Rows }`;
export const BY_OFFSET = "type Query { rows(offset: Int, limit: Int): [Row!] }";

export const slice = (rows, { offset = 0, limit }) => rows.slice(offset, offset + limit);

export const onSecond = (change) => (_, number) => void (number === 2 && change());

export function connection(rows, { first, last, after, before }: any) {
  const indexOf = (cursor) =>
    rows.some(({ id }) => id === cursor)
      ? rows.findIndex(({ id }) => id === cursor)
      : refuse("Invalid cursor");
  const [lower, upper] = [after ? indexOf(after) + 1 : 0, before ? indexOf(before) : rows.length];
  const [start, end] = last
    ? [Math.max(lower, upper - last), upper]
    : [lower, Math.min(upper, lower + first)];
  const edges = rows.slice(start, end).map((node) => ({ node, cursor: node.id }));
  const pageInfo = {
    hasNextPage: end < upper,
    hasPreviousPage: start > lower,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { edges, pageInfo, total: rows.length };
}

export const ROWS_FIELD = "rows(first: Int, after: String): Rows";

export const rowsOf = (rows) => (args) => connection(rows, args);

export const allRowsIn = (Q) => Q.field("rows").all().nodes("id");

export const rowsUpTo = (length, name = "id") => times(length, (n) => ({ [name]: `r${n}` }));
