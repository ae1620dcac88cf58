// An error in unknown words may be a cap on size, or a real error. The client gets past the first, and reports the second.
import { Q } from "querent";

import { part, refuse, ROWS } from "../../../support/apis";
import { failure } from "../../../support/http";
import { useFakeClock } from "../clock";
import { clientWith, NULLS, refusal, reply, times } from "../in-memory";
import { allItems, allRows, setUp, slice } from "../schema-server";
import { sizesIn } from "../tracker";

const accepted = () => NULLS;
const list = (name, ...items) => Q.field(name).all().nodes("id", items);
const [plain, flat] = [Q.query("a"), Q.query(list("a"))];

useFakeClock();

describe("an error in unknown words", () => {
  const SDL = `type Parent { id: ID! rows(offset: Int, limit: Int): [Row!] }
    type Query { parents(offset: Int, limit: Int): [Parent!] }`;
  const exportOf = (Q) =>
    Q.query(Q.field("parents").all().select(Q.field("rows").all().select("id")));
  const capped = (rows, args) => (args.limit > 40 ? refuse("Zu viel") : slice(rows, args));
  const serve = (outer, inner, answer = undefined) => {
    const parents = times(3, (id) => ({ id, rows: (args) => inner(part(0, id + 1), args) }));
    return setUp(SDL, { parents: (args) => outer(parents, args) }, answer);
  };

  test.each([
    ["outer", capped, slice],
    ["inner", slice, capped],
  ])("that caps the %s list is got past", async (_, outer, inner) => {
    const { Q, client, requests } = await serve(outer, inner);
    expect((await client.run(exportOf(Q))).parents.map(({ rows }) => rows.length)).toEqual([
      1, 2, 3,
    ]);
    expect(requests.length).toBeLessThan(15);
  });

  test("that comes at every size costs a few requests in all", async () => {
    const { Q, client, requests } = await serve(() => refuse("Broken"), slice);
    await client.batch(Array(20).fill(exportOf(Q)), { size: 1 });
    expect(requests.length).toBeLessThan(20 + 12);
  });

  test("at one row's list, while other rows have theirs, is reported at once", async () => {
    const { Q, client, requests } = await serve(slice, (rows, args) =>
      rows.length === 2 ? refuse("Broken") : slice(rows, args),
    );
    await failure(client.run(exportOf(Q)));
    expect(requests).toHaveLength(1);
  });

  test("past the end of a counted list ends the list, in few requests", async () => {
    const sdl = `type Page { items: [Row] total: Int } type Query { rows(total: Int, page: Int = 1, size: Int): Page }`;
    const rows = ({ total, page, size }) =>
      (page - 1) * size >= total
        ? refuse("Past the end")
        : { total, items: page ? part(0, total).slice((page - 1) * size, page * size) : [] };
    const { Q, client, requests } = await setUp(sdl, { rows });
    const results = await client.batch([200, 100].map((total) => allItems(Q, { total })));
    expect(results.map(({ value }) => value.rows.items.length)).toEqual([200, 100]);
    expect(requests.length).toBeLessThanOrEqual(4);
  });

  test("with no path is got past, however many queries have failed before", async () => {
    const { client } = clientWith(
      (request) => {
        const [broken] = /broken\w/.exec(request.query) ?? [];
        return broken || sizesIn(request)[0] > 40 ? refusal(broken ?? "Zu viel") : accepted();
      },
      { concurrency: 1 },
    );
    const results = await client.batch([Q.query(list("brokenA")), Q.query(list("brokenB")), flat], {
      size: 1,
    });
    expect(results.map(({ status }) => status)).toEqual(["rejected", "rejected", "fulfilled"]);
  });

  test.each(
    [
      ["plain", "capped"],
      ["capped", "short"],
      ["capped", "capped, up to a limit"],
      ["capped", "another field"],
      ["uncapped", "capped"],
      ["capped inside", "empty", "capped inside"],
      ["capped inside, up to a limit", "capped inside"],
      ["failing", "capped"],
      ["broken", "capped"],
      ["broken", "plain", "capped", "capped"],
      ["capped", "broken", "capped"],
    ].map((kinds) => [kinds]),
  )("fails only the broken queries of the batch %j", async (kinds) => {
    const field = "(kind: String, offset: Int, limit: Int): [Row]";
    const sdl = `type Row { id: ID! rows${field} } type Query { bad: Int rows${field} other${field} }`;
    const parent = { id: 1, rows: (args) => capped([], args) };
    const lists = {
      capped: (args) => capped(ROWS, args),
      uncapped: () => [],
      parents: (args) => slice([parent], args),
      broken: () => refuse("Zu viel"),
    };
    const rootValue = {
      bad: () => refuse("Broken"),
      rows: (args) => lists[args.kind](args),
      other: [],
    };
    const { Q, client, requests } = await setUp(sdl, rootValue);
    const inner = Q.field("rows").all().select("id");
    const rows = (kind, limit = undefined, item: any = "id") =>
      Q.query(Q.field("rows").args({ kind }).all({ limit }).select(item));
    const queries = {
      plain: [Q.query("__typename"), { __typename: "Query" }],
      capped: [rows("capped"), { rows: ROWS }],
      short: [rows("capped", 5), { rows: part(0, 5) }],
      "capped, up to a limit": [rows("capped", 60), { rows: part(0, 60) }],
      "another field": [Q.query(Q.field("other").as("rows").all().select("id")), { rows: [] }],
      uncapped: [rows("uncapped"), { rows: [] }],
      empty: [rows("uncapped", undefined, inner), { rows: [] }],
      "capped inside": [rows("parents", undefined, inner), { rows: [{ rows: [] }] }],
      "capped inside, up to a limit": [rows("parents", 2, inner), { rows: [{ rows: [] }] }],
      failing: [Q.query("bad")],
      broken: [rows("broken")],
    };
    const results = await client.batch(kinds.map((kind) => queries[kind][0]));
    expect(results.map(({ value }) => value)).toEqual(kinds.map((kind) => queries[kind][1]));
    expect(requests.length).toBeLessThan(20);
  });

  test.each(["at", "below"])(
    "%s the root, from a field that may be used once in a request, is got past",
    async (where) => {
      let uses;
      const stats = () => (uses++ ? refuse("Once") : 1);
      const sdl = "type Row { stats: Int } type Query { stats: Int row: Row }";
      const { Q, client } = await setUp(sdl, { stats, row: { stats } }, () => void (uses = 0));
      const op = Q.query(where === "at" ? "stats" : Q.field("row").select("stats"));
      const results = await client.batch(Array(10).fill(op));
      expect(results.map(({ value }) => (value?.row ?? value)?.stats)).toEqual(Array(10).fill(1));
    },
  );

  test("that nulls a whole later page, once, loses no row", async () => {
    const rows = () => (requests.length === 2 ? refuse("Zu viel") : []);
    const parents = (args) =>
      slice(
        times(3, (id) => ({ id, rows })),
        args,
      );
    const { Q, client, requests } = await setUp(SDL.replace("[Row!]", "[Row!]!"), { parents });
    const op = Q.query(
      Q.field("parents").args({ limit: 2 }).all().select(Q.field("rows").all().select("id")),
    );
    expect((await client.run(op)).parents).toHaveLength(3);
  });

  test("on a later page of a parent without an id is met with smaller pages", async () => {
    const rows = (args) => (args.offset && args.limit > 40 ? refuse("Zu viel") : slice(ROWS, args));
    const sdl =
      "type Parent { rows(offset: Int, limit: Int): [Row!] } type Query { parents: [Parent!] }";
    const { Q, client } = await setUp(sdl, { parents: [{ rows }] });
    const op = Q.query(Q.field("parents").select(Q.field("rows").all().select("id")));
    expect(await client.run(op)).toEqual({ parents: [{ rows: ROWS }] });
  });
});

test.each([
  ["fails in other words", () => refusal("Select something")],
  [
    "has data beside the same error",
    () => reply({ data: { __typename: "Query" }, errors: [{ message: "No" }] }),
  ],
])("the rest of a batch goes on after four failures if { __typename } %s", async (_, answer) => {
  const { client } = clientWith(({ query }) =>
    query.includes("__typename") ? answer() : query.includes("bad") ? refusal("No") : accepted(),
  );
  const results = await client.batch([...Array(4).fill(Q.query("bad")), plain], { size: 1 });
  expect(results.at(-1).status).toBe("fulfilled");
});

test("after a query fails, the rest of a batch is still merged", async () => {
  const { client, requests } = clientWith(
    ({ query }) =>
      query.includes("bad")
        ? reply({ errors: [{ message: "No", type: "FORBIDDEN" }] })
        : accepted(),
    { concurrency: 1 },
  );
  await client.batch([Q.query("bad").directive("apart"), ...Array(20).fill(plain)]);
  expect(requests.length).toBeLessThanOrEqual(4);
});

test("a list that has begun is finished, though a rejected token has failed the queries that waited", async () => {
  const { Q, client } = await setUp(
    "type Query { rows(offset: Int, limit: Int): [Row] }",
    { rows: ({ offset, limit }) => part(offset, limit) },
    (_, number) => number === 2 && reply("", 401),
    { concurrency: 1 },
  );
  const results = await client.batch(Array(3).fill(allRows(Q)), { size: 1 });
  expect(results.map(({ value }) => value?.rows.length)).toEqual([250, undefined, undefined]);
});
