// PostGraphile 4's cursors skip nulls, round numbers, and may be only indices. SQL is the judge.
import { startDatabase } from "@querent/servers";
import { Q as Plain } from "querent";
import { createClient } from "querent/client";
import { introspect, loadSchema } from "querent/schema";

import { describeIfThorough } from "../../../support/effort";
import { collect, proxy } from "../../../support/http";
import { allNodes, BY_CURSOR, connection, rowsUpTo, setUp } from "../schema-server";

test("another server's cursor that is a JSON list is not taken for PostGraphile's", async () => {
  const rows = rowsUpTo(5);
  const cursorOf = ({ id }) => btoa(JSON.stringify([id]));
  const sdl = BY_CURSOR.replace("rows(", "rows(orderBy: String, ");
  const { client } = await setUp(sdl, {
    rows: ({ first, after }) => {
      const rest = rows.slice(rows.findIndex((row) => cursorOf(row) === after) + 1);
      const edges = rest.slice(0, first).map((node) => ({ node, cursor: cursorOf(node) }));
      const pageInfo = { hasNextPage: rest.length > first, endCursor: edges.at(-1)?.cursor };
      return { edges, pageInfo };
    },
  });
  const op = allNodes(Plain, { first: 2, orderBy: "NAME_ASC" });
  expect(await client.run(op)).toEqual({ rows });
});

test("a total that only a field's second copy names is checked", async () => {
  const sdl = BY_CURSOR.replace("rows(", "rows(orderBy: String, ").replace("total", "totalCount");
  const rows = (args) => ({ ...connection(rowsUpTo(1), args), totalCount: 99 });
  const { client } = await setUp(sdl, { rows });
  const copy = (options?) =>
    Plain.field("rows").args({ orderBy: "NAME_ASC" }).all(options).nodes("id");
  const op = Plain.query(copy(), copy({ total: "totalCount" }));
  await expect(client.run(op)).rejects.toThrow("totalCount promises 99");
});

describeIfThorough("on PostGraphile", () => {
  let database, client, Loaded;
  beforeAll(async () => {
    database = await startDatabase("postgraphile");
    client = createClient({ url: database.url });
    Loaded = loadSchema(await introspect(client));
  }, 120_000);
  afterAll(() => database.close());

  /** One in four has no `due`, and the scores from the 31st on have 16 digits. */
  const addTasks = (from, to, base = "0") =>
    database.sql(`
      insert into tasks
      select ${base} + n, n / 30, case when n % 4 > 0 then n end, case when n > 30 then 30 + n % 9 / 7.0 else n end
      from generate_series(${from}, ${to}) n`);
  beforeEach(async () => {
    await database.sql("delete from tasks");
    await addTasks(1, 90);
  });
  const tasksBy = (order) =>
    database.sql(`select id::text as id from tasks order by ${order.replace("id", "tasks.id")}`);

  describe.each(["with", "without"])("%s a schema", (kind) => {
    const by = { offset: "offset", size: "first", list: "nodes" };
    function list(name, orders, args = {}, options?, fields = ["id"]) {
      const Q = kind === "with" ? Loaded : Plain;
      const orderBy = orders.map((order) => Q.enum(order));
      const field = Q.field(name).args({ orderBy, ...args });
      return Q.query(
        field
          .as("rows")
          .all(options)
          .nodes(...fields),
      );
    }
    const tasks = (orders, args?, options?) =>
      list("allTasks", orders, { first: 7, ...args }, options);
    const rowsOf = async (op, options?) =>
      (await collect(client.pages(op, {}, options))).flatMap(({ nodes }) => nodes);

    async function turnPages(op, cursor?) {
      const page = await client.page(op, {}, { cursor });
      return page.hasNext ? [...page.nodes, ...(await turnPages(op, page.cursor))] : page.nodes;
    }

    const methods = [(op) => client.run(op).then(({ rows }) => rows), rowsOf, turnPages];

    /** Each method throws, with advice that gives SQL's rows. */
    async function expectRefusal(orders, order, codes) {
      for (const [index, method] of methods.entries()) {
        await expect(method(tasks(orders))).rejects.toMatchObject({
          code: codes[index] ?? codes[0],
          message: expect.stringContaining('offset: "offset", size: "first", list: "nodes"'),
        });
        expect(await method(tasks(orders, {}, { by }))).toEqual(await tasksBy(order));
      }
    }

    test.each([
      [["DUE_ASC"], "due, id"],
      [["DUE_DESC", "ID_ASC"], "due desc, id"],
      [["NATURAL", "DUE_ASC"], "due, id"],
    ])("%s throws, since the server skips nulls", (orders, order) =>
      expectRefusal(orders, order, ["short"]),
    );

    test("nulls in a later column throw at once if the list may be left early", async () => {
      const orders = ["PRIORITY_ASC", "DUE_ASC"];
      await expectRefusal(orders, "priority, due, id", ["short", "unpageable", "unpageable"]);
      await expect(client.run(tasks(orders, {}, { limit: 40 }))).rejects.toThrow("later column");
      expect(await client.run(tasks(orders, {}, { limit: 7 }))).toEqual({
        rows: (await tasksBy("priority, due, id")).slice(0, 7),
      });
    });

    test("a numeric that the cursor rounds throws", () =>
      expectRefusal(["SCORE_ASC"], "score, id", ["unpageable"]));

    test("also if deletions have brought the count down to the rows that were taken", async () => {
      await database.sql("delete from tasks where id > 42 or score = 31");
      const pages = client.pages(tasks(["SCORE_ASC"], { first: 20 }));
      await pages.next();
      await database.sql("delete from tasks where id = 1");
      await expect(collect(pages)).rejects.toThrow("does not point at one row");
    });

    test("a cursor from the middle of a first page at the user's own offset is checked", async () => {
      const op = tasks(["ID_ASC"], { offset: 10 });
      const [{ cursor }] = await collect(client.pages(op, {}, { until: ({ id }) => id === "14" }));
      await database.sql("delete from tasks where id = 1");
      expect(await rowsOf(op, { cursor })).toEqual((await tasksBy("id")).slice(12));
      await database.sql("delete from tasks where id <= 5");
      await expect(rowsOf(op, { cursor })).rejects.toMatchObject({ code: "bad-cursor" });
    });

    test.each([
      ["1 / 3.0 * 3", "short"],
      ["1.00000000000000000001", "unpageable"],
      ["0.50000000000000000001", "unpageable"],
    ])("%s, which the cursor rounds to a short number, throws", async (value, code) => {
      await database.sql(`update tasks set score = case when id <= 20 then ${value} else 2 end`);
      await expectRefusal(["SCORE_ASC"], "score, id", [kind === "with" ? "unpageable" : code]);
    });

    test.each([
      [{ first: 7 }, 14, "14.00000000000000000001"],
      [{ last: 7 }, 77, "76.99999999999999999999"],
    ])("also if only the row that ends a page of %j has one", async (args, id, score) => {
      await database.sql(`update tasks set score = case when id = ${id} then ${score} else id end`);
      for (const options of [undefined, { total: "totalCount" }]) {
        const op = list("allTasks", ["SCORE_ASC"], args, options);
        await expect(client.run(op)).rejects.toThrow("does not point at one row");
      }
    });

    test("a numeric of 16 digits that the cursor holds exactly gives every row", async () => {
      await database.sql("update tasks set score = 4000000000000000.00 + id");
      for (const method of methods)
        expect(await method(tasks(["SCORE_ASC"]))).toEqual(await tasksBy("id"));
    });

    if (kind === "with") {
      test("a numeric that rounds to a short number throws under a limit too", async () => {
        await database.sql(
          "update tasks set score = case when id <= 20 then 1 / 3.0 * 3 else 2 end",
        );
        await expect(client.run(tasks(["SCORE_ASC"], {}, { limit: 10 }))).rejects.toThrow(
          "does not point at one row",
        );
      });
    }

    test("keys that pass 2^53 throw, unless the rest fits in a page", async () => {
      await addTasks(1, 40, "1200000000000000000");
      await expectRefusal(["PRIMARY_KEY_ASC"], "id", ["unpageable"]);
      expect(await client.run(tasks([], { first: 200 }))).toEqual({ rows: await tasksBy("id") });
    });

    test("an order without nulls or long numbers gives every row, in both directions", async () => {
      await database.sql("update tasks set due = id % 5, score = id % 7 + 0.99");
      for (const column of ["due", "score", "priority"]) {
        const [orders, rows] = [
          [`${column.toUpperCase()}_DESC`],
          await tasksBy(`${column} desc, id`),
        ];
        for (const method of methods) expect(await method(tasks(orders))).toEqual(rows);
        expect(await client.run(list("allTasks", orders, { last: 7 }))).toEqual({ rows });
      }
      expect(await client.run(tasks(["PRIORITY_ASC", "DUE_ASC"]))).toEqual({
        rows: await tasksBy("priority, due, id"),
      });
    });

    test.each([
      ["allPostTitles", "TITLE_ASC", "title"],
      ["sortedAuthors", "NAME_ASC", "id"],
    ])("%s has no unique order by %s, so a second page throws", async (name, order, field) => {
      for (const args of [{ first: 7 }, { last: 7 }]) {
        const run = (options?) => client.run(list(name, [order], args, options, [field]));
        await expect(run()).rejects.toThrow("does not point at one row");
        expect((await run({ limit: 7 })).rows).toHaveLength(7);
      }
    });

    test("such a list comes whole if only its small first page was too short", async () => {
      const Q = kind === "with" ? Loaded : Plain;
      const fields = ["id", Q.field("postsByAuthorId").args({ first: 1 }).nodes("id")];
      const { rows } = await client.run(
        list("sortedAuthors", ["NAME_ASC"], { offset: 60 }, undefined, fields),
      );
      expect(rows).toMatchObject(
        await database.sql("select id from authors order by name offset 60"),
      );
    });

    test("a function's cursors are indices, so its pages must join", async () => {
      const rows = await database.sql("select id from sorted_authors()");
      await database.sql("insert into authors values (0, 'Gone')");
      await database.sql("cluster authors using authors_pkey");
      const taken = [];
      for await (const { nodes } of client.pages(list("sortedAuthors", [], { first: 20 }))) {
        await database.sql("delete from authors where id = 0");
        taken.push(...nodes);
      }
      expect(taken).toEqual([{ id: 0 }, ...rows]);
    });

    test("rows that insertions push past a saved cursor come once, however often it is saved", async () => {
      const op = tasks(["ID_DESC"], { first: 5 });
      const rows = await tasksBy("id desc");
      const [cut] = await collect(client.pages(op, {}, { until: ({ id }) => id === "86" }));
      await addTasks(101, 112);
      const taken = [...cut.nodes, ...(await turnPages(op, cut.cursor))];
      expect(taken.filter(({ id }) => Number(id) < 100)).toEqual(rows);
    });
  });

  describe("without a schema, a list in a named order is not taken for short", () => {
    const jobs = (args, options?) => {
      const field = Plain.field("allJobs").args({
        orderBy: [Plain.enum("ID_DESC"), Plain.enum("ERROR_ASC")],
        ...args,
      });
      return Plain.query(field.all(options).nodes("id"));
    };
    const allJobs = [3, 2, 1].map((id) => ({ id }));
    const add = (id) => database.sql(`insert into jobs(id) values (${id}) on conflict do nothing`);
    beforeEach(async () => {
      await database.sql("delete from jobs");
      for (const { id } of allJobs) await add(id);
    });

    test("if a row is added before the cursor meanwhile", async () => {
      const { url } = await proxy(database.url, async ({ query }) => {
        if (query.includes("after:")) await add(4);
      });
      expect(await createClient({ url }).run(jobs({ first: 2 }))).toEqual({ allJobs });
    });

    test("if that happens after its one page was saved", async () => {
      const { cursor } = await client.page(jobs({}));
      await Promise.all([add(4), add(0)]);
      expect((await client.page(jobs({}), {}, { cursor })).nodes).toEqual([{ id: 0 }]);
    });

    test("and takes one request if its first page reaches the limit", async () => {
      const { url, requests } = await proxy(database.url);
      const result = await createClient({ url }).run(jobs({}, { limit: 2 }));
      expect([result, requests.length]).toEqual([{ allJobs: allJobs.slice(0, 2) }, 1]);
    });
  });
});
