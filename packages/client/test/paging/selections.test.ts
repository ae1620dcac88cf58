// Shapes of selection around an `.all()`: unions, fragments, copies of a field, and lists side by side.
import { Q as Plain } from "querent";

import { part, refuse, ROWS } from "../../../support/apis";
import { clientWith, times } from "../in-memory";
import {
  allRowsIn,
  connection,
  RELAY,
  ROWS_FIELD,
  rowsOf,
  rowsUpTo,
  setUp,
} from "../schema-server";

test("members of a union keep their own fields and limits", async () => {
  const sdl = `interface Node { id: ID! } type Row { id: ID! name: String! } ${RELAY}
    type User implements Node { id: ID! rows(first: Int, after: String): Rows! }
    type Issue { author: User! } type Pull { author: User! } union Item = Issue | Pull type Query { items: [Item!]! node(id: ID!): Node }`;
  const user = {
    __typename: "User",
    id: "u",
    rows: (args) =>
      connection(
        ROWS.map(({ id }) => ({ id, name: `n${id}` })),
        args,
      ),
  };
  const { Q, client } = await setUp(sdl, {
    items: ["Issue", "Pull"].map((__typename) => ({ __typename, author: user })),
    node: user,
  });
  const on = (type, field, limit) =>
    Q.on(type).select(
      Q.field("author").select(Q.field("rows").args({ first: 100 }).all({ limit }).nodes(field)),
    );
  expect(
    await client.run(
      Q.query(Q.field("items").select(on("Issue", "id", 120), on("Pull", "name", undefined))),
    ),
  ).toEqual({
    items: [
      { author: { rows: ROWS.slice(0, 120) } },
      { author: { rows: ROWS.map(({ id }) => ({ name: `n${id}` })) } },
    ],
  });
});

test("members of a union that page in different ways may share a fragment", async () => {
  const sdl = `${RELAY} type Kid { id: ID! ${ROWS_FIELD} } union Item = A | B type Query { item: Item }
    type A { kids(offset: Int, limit: Int): [Kid] } type B { kids(skip: Int, take: Int): [Kid] }`;
  const kids = times(2, (id) => ({ id, rows: rowsOf(id === 1 ? ROWS : []) }));
  const { Q, client } = await setUp(sdl, {
    item: { __typename: "A", kids: ({ offset = 0 }) => kids.slice(offset) },
  });
  const on = (type) => Q.on(type).select(Q.field("kids").all({ limit: 2 }).select(shared));
  const shared = Q.fragment("Shared", "Kid").select(allRowsIn(Q));
  const { item } = await client.run(Q.query(Q.field("item").select(on("A"), on("B"))));
  expect(item.kids[1].rows).toEqual(ROWS);
});

/** The same first page as `ROWS`, and other rows after it. */
const LOOKALIKE = [...part(0, 100), { id: "wrong" }];

test("each connection in a list of connections is finished", async () => {
  const sdl = `${RELAY} type Query { rows(first: Int, after: String): [Rows] }`;
  const { Q, client } = await setUp(sdl, {
    rows: (args) => [
      null,
      connection(ROWS, args),
      connection(LOOKALIKE, { ...args, after: args.after && "100" }),
    ],
  });
  expect(await client.run(Q.query(allRowsIn(Q)))).toEqual({ rows: [null, ROWS, LOOKALIKE] });
});

test("a list beside another's rows is finished, and rows may be selected in a fragment", async () => {
  const sdl = `${RELAY} type Page { items: [Row] ${ROWS_FIELD} } type Query { page(limit: Int, above: ID): Page }`;
  const { Q, client } = await setUp(sdl, {
    page: ({ limit, above = 0 }) => ({ items: part(Number(above), limit), rows: rowsOf(ROWS) }),
  });
  const by = { key: "id", after: "above", size: "limit", list: "items" };
  const items = Q.on("Page").select(Q.field("items").select("id"));
  expect(
    await client.run(Q.query(Q.field("page").all({ by }).select(items, allRowsIn(Q)))),
  ).toEqual({
    page: { items: ROWS, rows: ROWS },
  });
});

test("copies of a list with different fields give rows that have them all", async () => {
  const sdl = `type Row { id: ID! n: Int } type Page { items: [Row] size: Int } type Org { name: String rows(page: Int = 1): Page } type Query { org: Org }`;
  const rows = ({ page }) => ({ items: part(page * 100, 100), size: 100 });
  const { client } = await setUp(sdl, { org: { name: "a", rows } });
  const list = Plain.field("rows");
  const by = { page: "page", firstPage: 0, list: "items" };
  const items = (name) => Plain.field("items").select(name);
  const op = Plain.query(
    Plain.field("org").select("name"),
    Plain.on("Query").select(Plain.field("org").select(list.select("size"))),
    Plain.on("Query").select(Plain.field("org").select(list.all({ by }).select(items("id")))),
    Plain.on("Query").select(Plain.field("org").select(list.all({ by }).select(items("n")))),
  );
  expect((await client.run(op)).org.rows.items).toEqual(ROWS.map(({ id }) => ({ id, n: null })));
});

test("follow-ups keep a query's directives, and drop a mutation's", async () => {
  const sdl = `${RELAY} directive @read on QUERY directive @write on MUTATION type Post { id: ID! ${ROWS_FIELD} }
    type Query { post(id: ID!): Post } type Mutation { save: Post }`;
  const post = { id: 1, rows: rowsOf(part(0, 150)) };
  const { Q, client, requests } = await setUp(sdl, { post, save: post });
  await client.run(Q.query(Q.field("post").args({ id: 1 }).select(allRowsIn(Q))).directive("read"));
  await client.run(Q.mutation(Q.field("save").select(allRowsIn(Q))).directive("write"));
  const directives = requests.map(({ query }) => query.split("{")[0]);
  expect(new Set(directives)).toEqual(new Set(["query@read", "mutation@write", "query"]));
});

test("a connection's other lists are rows only if they hold its nodes and take no arguments", async () => {
  const sdl = `${RELAY} extend type Rows { tags: [Info] some(n: Int): [Row] } type Query { rows(first: Int, after: String): Rows! }`;
  const rows = (args) => ({ ...connection(ROWS, args), tags: [{}], some: part(0, 1) });
  const { Q, client } = await setUp(sdl, { rows });
  const others = ["tags", "some"].map((name) => Q.field(name).select("__typename"));
  const result = await client.run(Q.query(Q.field("rows").all().nodes("id").select(others)));
  expect([result.rows.tags.length, result.rows.some.length]).toEqual([1, 1]);
});

test("OpenReader, which rejects edges under two keys, gives a nested export", async () => {
  const sdl = `${RELAY} type Row { id: ID! rows(first: Int, after: String): Rows } type Query { rows(first: Int, after: String): Rows }`;
  const parents = rowsUpTo(3).map((row) => ({
    ...row,
    rows: rowsOf(rowsUpTo(150)),
  }));
  function rows(args, _, { fieldNodes }) {
    const edges = fieldNodes[0].selectionSet.selections.filter(
      ({ name }) => name.value === "edges",
    );
    return edges.length > 1 ? refuse("Several aliases for edges") : connection(parents, args);
  }
  const { Q, client } = await setUp(sdl, { rows });
  const result = await client.run(
    Q.query(Q.field("rows").all().nodes(Q.field("rows").all().nodes("id"))),
  );
  expect(result.rows).toEqual(times(3, () => ({ rows: rowsUpTo(150) })));
});

test("fragments that double an .all() thirteen times are refused", async () => {
  let fragment = Plain.fragment("F", "Query").select(Plain.field("rows").all().nodes("id"));
  for (let level = 0; level < 13; level++)
    fragment = Plain.fragment(`F${level}`, "Query").select(
      fragment,
      Plain.on("Query").select(fragment),
    );
  await expect(clientWith(() => undefined).client.run(Plain.query(fragment))).rejects.toThrow(
    "more than 200 times",
  );
});
