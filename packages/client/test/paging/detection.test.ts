// Which style `.all()` finds in a schema, and what it says if it finds none.
import { Q as Plain, serialize } from "querent";

import { STRAPI } from "../../../support/apis";
import { qFor } from "../../../support/schemas";
import { faultsOf } from "../../../support/faults";
import { allRows, RELAY } from "../schema-server";

const TYPES = `${RELAY} type Row { id: ID! } input Range { offset: Int limit: Int } input Span { start: Int }
  input Cursors { last: Int before: String } input Token { cursor: String }
  type Page { items: [Row] } type Two { a: [Row] b: [Row] } type Bare { edges: [BareEdge] } type BareEdge { node: Row }
  type Next { items: [Row] nextToken: String } type Loose { items: [Row] cursor: String } type Flagged { items: [Row] hasMore: Row }`;

test.each<[string, any]>([
  ["(offset: [Int]): [Row]", undefined],
  ["(offset: String): [Row]", undefined],
  ["(start: Int, limit: Int): [Row]", undefined],
  ["(options: Span): [Row]", undefined],
  ["(where: Range): [Row]", undefined],
  ["(ranges: [Range]): [Row]", undefined],
  ["(options: [Range]): [Row]", undefined],
  ["(offset: Int): Two", undefined],
  ["(page: Int): Two", undefined],
  ["(first: Int): Rows", undefined],
  ["(first: Int, after: String): Bare", undefined],
  ["(offset: Int, window: Token): Next", { offset: "offset", list: "items" }],
  [
    "(offset: Int, paging: Cursors): Rows",
    { offset: "offset", list: "edges", more: "pageInfo.hasNextPage" },
  ],
  ["(window: Range): [Row]", { offset: "window.offset", size: "window.limit" }],
  ["(page: Int, window: Range): [Row]", { page: "page" }],
  ["(offset: Int, cursor: String): Loose", { offset: "offset", list: "items" }],
  ["(offset: Int): Flagged", { offset: "offset", list: "items" }],
])("rows%s pages by %j", async (field, by) => {
  const Q = qFor(`${TYPES} type Query { rows${field} }`);
  const lists = { Two: ["a", "b"], Rows: ["edges"], Bare: ["edges"] }[field.split(" ").at(-1)] ?? [
    "items",
  ];
  const items = field.endsWith("]")
    ? "id"
    : lists.map((name) => Q.field(name).select("__typename"));
  const op = Q.query(Q.field("rows").all().select(items));
  if (by) expect(op.toAST().selections[0].all.by).toEqual(by);
  else expect(faultsOf(() => op)).toEqual([expect.stringContaining("cannot tell how to page")]);
});

test("what .all() cannot page is refused with its cause", async () => {
  const many = Array.from({ length: 21 }, (_, index) => `a${index}: Int`);
  const Q = qFor(`${TYPES} type Query { rows(${many}): [Row] page(skip: Int): Flagged }`);
  const all = (Q, name, options, item = "id") =>
    faultsOf(() => Q.query(Q.field(name).all(options).select(item)))[0];
  expect([
    all(Q, "rows", {}),
    all(Q, "row", {}),
    all(Q, "page", { by: { offset: "skip", list: "hasMore" } }, "__typename"),
    all(Plain, "rows", { by: { offset: "skip" }, total: "count" }),
    all(Plain, "page", { by: { offset: "skip", list: "items" } }),
    all(Plain, "rows", {}),
  ]).toEqual(
    [
      ", .... Name them in by",
      'Did you mean "rows"?',
      'needs a list, and "hasMore" is none',
      'cannot read "count" of a field that is itself the list',
      "has no items to fetch",
      "has no edges or nodes to fetch",
    ].map((words) => expect.stringContaining(words)),
  );
});

test("a mistake in .all() is refused with its cause", async () => {
  const Q = qFor(`${STRAPI} type Row { id: ID } type Page { items: [Row] total: Int }
    type Query { rows(pagination: Pagination): [Row] page(skip: Int): Page plain: [Row] }`);
  const faults = (name, options, args = {}) =>
    faultsOf(() =>
      Q.query(
        Q.field(name)
          .args(args)
          .all(options)
          .select(name === "page" ? Q.field("items").select("id") : "id"),
      ),
    );
  expect([
    faults("rows", { limt: 5 }),
    faults("rows", { by: { ofset: "a" } }),
    faults("rows", { by: { key: "id" } }),
    faults("rows", { by: { offset: "a b" } }),
    faults("page", { by: { offset: "skp", list: "items" } }),
    faults("page", { by: { offset: "skip" } }),
    faults("page", { total: "totl" }),
    faults("plain", {}),
    faults("rows", {}, { pagination: Q.var("p") }),
  ]).toEqual([
    ['.all() has no option "limt". Did you mean "limit"?'],
    [`.all()'s by has no option "ofset". Did you mean "offset"?`],
    [".all()'s by needs after."],
    [`.all()'s by.offset: "a b" is not a path. Write it like "pageInfo.total".`],
    [`page: .all()'s by names "skp", but page has no such argument. Did you mean "skip"?`],
    ["page: .all() needs a list, and page is none. Give the path to the rows as by.list."],
    ['page: .all() needs "totl", but Page has no such scalar field. Did you mean "total"?'],
    ["plain: .all() needs arguments that page a list, and plain has none. Remove .all()."],
    [
      'rows: .all() cannot tell how to page, since a variable holds the arguments. Pass by: { offset: "pagination.start", size: "pagination.limit" } or by: { page: "pagination.page", size: "pagination.pageSize" }.',
    ],
  ]);
});

test("a saved AST's by is checked too", () => {
  const ast = JSON.parse(
    JSON.stringify(allRows(Plain, {}, { by: { key: "id", after: "above" } }).toAST()),
  );
  delete ast.selections[0].all.by.after;
  expect(() => serialize(ast)).toThrow(".all()'s by needs after.");
});
