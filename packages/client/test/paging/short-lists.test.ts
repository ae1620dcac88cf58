// A server's cap, or rows that it hides, never cut a list short in silence.
import { Q as Plain } from "querent";

import { part } from "../../../support/apis";
import { failure } from "../../../support/http";
import { times } from "../in-memory";
import {
  allRows,
  BY_CURSOR,
  BY_OFFSET,
  connection,
  onSecond,
  rowsUpTo,
  setUp,
  slice,
} from "../schema-server";

describe("on a server that filters rows after it cuts the page, no row is lost", () => {
  /** Each list is given as its length, and the length of its first page. */
  async function expectWhole(lists) {
    const parents = [[250], ...lists].map(([length, firstPage = Infinity], id) => ({
      id,
      rows: ({ offset = 0, limit }) =>
        slice(part(0, length), { offset, limit: Math.min(limit, offset ? limit : firstPage) }),
    }));
    const { Q, client } = await setUp(
      "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents: [Parent!]! }",
      { parents },
    );
    const result = await client.run(
      Q.query(Q.field("parents").select(Q.field("rows").all().select("id"))),
    );
    expect(result.parents.slice(1).map(({ rows }) => rows.length)).toEqual(
      lists.map(([length]) => length),
    );
  }

  test("from many short lists", () => expectWhole(times(80, () => [3, 2])));
  test("from the longest short list, though it comes last", () =>
    expectWhole([...times(80, () => [1]), [90, 60]]));
});

test("a short page of one parent among 61 is not taken for its last", async () => {
  const listOf = (length, isHidden) => (args) =>
    slice(rowsUpTo(length), args).filter((_, n) => !isHidden((args.offset ?? 0) + n));
  const parents = times(61, (id) => ({
    id,
    rows: id === 60 ? listOf(15, (n) => n === 3 || n === 8) : listOf(id ? 9 : 10, () => false),
  }));
  const { Q, client } = await setUp(
    "type Parent { id: ID! rows(offset: Int, limit: Int): [Row!]! } type Query { parents: [Parent!]! }",
    { parents },
  );
  const result = await client.run(
    Q.query(Q.field("parents").select(Q.field("rows").args({ limit: 10 }).all().select("id"))),
  );
  expect(result.parents[60].rows).toEqual(rowsUpTo(15).filter((_, n) => n !== 3 && n !== 8));
});

test.each([3, 5, 10])("a hidden row does not end a list, with pages of %i", async (limit) => {
  const all = rowsUpTo(30);
  for (const hidden of all) {
    const shown = (rows) => rows.filter((row) => row !== hidden);
    const { Q, client } = await setUp(BY_OFFSET, { rows: (args) => shown(slice(all, args)) });
    expect(await client.run(allRows(Q, { limit }))).toEqual({ rows: shown(all) });
  }
});

test("a hidden row does not make a list of one page throw", async () => {
  const rows = (args) => slice(rowsUpTo(6), args).filter(({ id }) => id !== "r1");
  const { Q, client } = await setUp(BY_OFFSET, { rows });
  expect(await client.run(allRows(Q))).toEqual({ rows: rows({ limit: 6 }) });
});

describe.each([1, 2, 150])("a list of one row, before which %i are inserted,", (count) => {
  async function runSelecting(field) {
    const rows = [{ id: "a", name: "a" }];
    const added = times(count, (n) => ({ id: `new${n}`, name: `new${n}` }));
    const { client } = await setUp(
      `type Row { id: ID! name: String } ${BY_OFFSET}`,
      { rows: (args) => slice(rows, args) },
      onSecond(() => rows.unshift(...added)),
    );
    const by = { offset: "offset", size: "limit" };
    return client.run(Plain.query(Plain.field("rows").all({ by }).select(field)));
  }

  test("has that row once", async () => {
    const { rows } = await runSelecting("id");
    expect(rows.filter(({ id }) => id === "a")).toHaveLength(1);
  });

  test("throws if it has no id", () =>
    expect(runSelecting("name")).rejects.toMatchObject({ code: "list-changed" }));
});

describe("a connection with no size", () => {
  const serve = (length) =>
    setUp(BY_CURSOR, { rows: ({ first = 50 }) => connection(rowsUpTo(length), { first }) });

  test("throws if the server has more rows, also in a batch and if its variable has no value", async () => {
    const { Q, client } = await serve(250);
    const op = Q.query(
      Q.field("rows")
        .args({ first: Q.var("n") })
        .nodes("id"),
    );
    const short = {
      code: "short",
      path: ["rows"],
      message: expect.stringMatching(/\.all\(\).*first/),
    };
    expect(await failure(client.run(Q.query(Q.field("rows").nodes("id"))))).toMatchObject(short);
    expect(await client.batch([[op, { n: 5 }], op])).toMatchObject([
      { value: { rows: rowsUpTo(5) } },
      { reason: short },
    ]);
  });

  test("is left alone if it is whole, or shows its own end", async () => {
    const [whole, cut] = [await serve(50), await serve(250)];
    const rows = whole.Q.field("rows").nodes("id");
    expect(await whole.client.run(whole.Q.query(rows))).toEqual({ rows: rowsUpTo(50) });
    const info = whole.Q.field("rows").select(whole.Q.field("pageInfo").select("hasNextPage"));
    expect((await cut.client.run(whole.Q.query(rows, info))).rows.nodes).toHaveLength(50);
  });
});
