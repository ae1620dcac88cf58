// What identifies a row, where pages are joined.
import { Q as Plain } from "querent";

import { part, ROWS } from "../../../support/apis";
import { times } from "../in-memory";
import {
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  onSecond,
  rowsOf,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";

describe("a row's id", () => {
  const changing = (name, more = "") => {
    const rows = ROWS.map(({ id }) => ({ [name]: id, n: Number(id) }));
    const sdl = `type Row { ${name}: ID! n: Int! } type Query { rows(offset: Int, limit: Int): [Row!]! ${more} }`;
    const change = onSecond(() => rows.unshift({ [name]: "new", n: 0 }));
    return setUp(sdl, { rows: (args) => slice(rows, args) }, change);
  };
  const numbers = ROWS.map(({ id }) => ({ n: Number(id) }));

  test.each([
    ["_id"],
    ["uuid"],
    ["guid"],
    ["documentId", "row(documentId: ID!, status: String): Row"],
  ])("may be called %s", async (name, more = "") => {
    const { Q, client } = await changing(name, more);
    expect(await client.run(Q.query(Q.field("rows").all().select("n")))).toEqual({ rows: numbers });
  });

  test("is none if its values repeat", async () => {
    const rows = numbers.map(({ n }) => ({ id: n % 7, n }));
    const { Q, client } = await setUp(`type Row { id: ID! n: Int! } ${BY_OFFSET}`, {
      rows: (args) => slice(rows, args),
    });
    expect(await client.run(Q.query(Q.field("rows").all().select("n")))).toEqual({ rows: numbers });
  });
});

test("the argument of a root field is no id, unless its name says so", async () => {
  const prices = times(450, (n) => ({ symbol: `S${n % 150}`, n }));
  const sdl =
    "type Row { symbol: String! n: Int! } type Query { rows(offset: Int, limit: Int): [Row!]! row(symbol: String!): Row }";
  const { Q, client } = await setUp(sdl, {
    rows: ({ offset = 0, limit }) => prices.slice(offset, offset + limit),
  });
  expect(await client.run(Q.query(Q.field("rows").all().select("symbol", "n")))).toEqual({
    rows: prices,
  });
});

test("a field that is only aliased as id is no id", async () => {
  const { client } = await setUp(BY_OFFSET, { rows: ({ offset }) => part(offset, 30) });
  const items = [Plain.field("__typename").as("id"), Plain.field("id").as("key")];
  const op = Plain.query(
    Plain.field("rows")
      .all({ by: { offset: "offset" } })
      .select(items),
  );
  expect((await client.run(op)).rows).toEqual(ROWS.map(({ id }) => ({ id: "Row", key: id })));
});

test("cursors that are ids in base64 give every row", async () => {
  const ids = times(250, (n) => 900 - 3 * n);
  const rows = ids.map((id) => ({ id: btoa(String(id)), n: id }));
  const { Q, client } = await setUp(`type Row { id: ID! n: Int } ${BY_CURSOR}`, {
    rows: rowsOf(rows),
  });
  expect(
    (await client.run(Q.query(Q.field("rows").all().nodes("n")))).rows.map(({ n }) => n),
  ).toEqual(ids);
});

test("rows that differ on each read need id: false", async () => {
  let reads = 0;
  const rows = times(250, () => ({ url: () => String(reads++) }));
  const { Q, client } = await setUp(`type Row { url: String } ${BY_OFFSET}`, {
    rows: (args) => slice(rows, args),
  });
  const op = (id) => Q.query(Q.field("rows").all({ id }).select("url"));
  await expect(client.run(op(undefined))).rejects.toThrow("pass id: false");
  expect((await client.run(op(false))).rows).toHaveLength(250);
});

test("Contentful's sys.id finds the place after a deletion, and an edited parent again", async () => {
  const sdl = `type Sys { id: ID! } type Row { sys: Sys! title: String rows(skip: Int, limit: Int): Page }
    type Page { items: [Row]! } type Query { rows(skip: Int, limit: Int): Page }`;
  const pageOf =
    (all) =>
    ({ skip, limit }) => ({ items: slice(all, { offset: skip, limit }) });
  const entry = (id, length) => ({
    sys: { id },
    title: id,
    rows: pageOf(times(length, (n) => ({ sys: { id: n } }))),
  });
  const entries = times(150, (n) => entry(`e${n}`, n === 7 ? 120 : 0));
  const { Q, client } = await setUp(sdl, { rows: pageOf(entries) }, (_, number) => {
    if (number !== 2) return;
    entries.shift();
    entries[6].title = "Edited";
  });
  const all = (...items) => Q.field("rows").all().select(Q.field("items").select("title", items));
  const { items } = (await client.run(Q.query(all(all())))).rows;
  expect(items.map(({ title }) => title)).toEqual(times(150, (n) => `e${n}`));
  expect(items[7].rows.items).toHaveLength(120);
});

test("a row that is in the list twice, far apart, comes twice", async () => {
  const rows = rowsUpTo(1000);
  rows[280] = rows[50];
  const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => slice(rows, args) });
  expect(await client.run(allRows(Q))).toEqual({ rows });
});
