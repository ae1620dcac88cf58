// Servers that others wrote, on a real database, whose own answer is the judge.
import { readFileSync } from "node:fs";
import { join } from "node:path";

import { startDatabase } from "@querent/servers";
import { Q as Plain } from "querent";
import { createClient, PagingError } from "querent/client";

import { loadModule, runCli, tempDir } from "../../../support/cli";
import { describeIfThorough } from "../../../support/effort";
import { collect, proxy } from "../../../support/http";
import { times } from "../in-memory";

const byId = { id: { direction: "asc", priority: 1 } };

const EXPORTS = {
  drizzle: (Q, offset) =>
    Q.field("authors")
      .args({ orderBy: byId, offset, limit: 50 })
      .all()
      .select("name", Q.field("posts").args({ orderBy: byId, offset }).all().select("title")),
  postgraphile: (Q, offset) =>
    Q.field("allAuthors")
      .as("authors")
      .args({ offset, first: 50 })
      .all({ total: "totalCount" })
      .nodes(
        "name",
        Q.field("postsByAuthorId")
          .as("posts")
          .args({ offset })
          .all({ total: "totalCount" })
          .nodes("title"),
      ),
};

const AUTHORS_WITH_POSTS = (offset) => `
  select name, coalesce(
    (select json_agg(json_build_object('title', title)) from
      (select title from posts where author_id = authors.id order by id offset ${offset}) own), '[]') as posts
  from authors order by id offset ${offset}`;

describeIfThorough.each(["drizzle", "postgraphile"] as const)("on %s", (name) => {
  let database, Q, client;
  beforeAll(async () => {
    database = await startDatabase(name);
    const out = join(tempDir(), "schema.ts");
    expect(await runCli(["generate", database.url, "--out", out])).toMatchObject({ code: 0 });
    Q = loadModule(readFileSync(out, "utf8")).Q;
    client = createClient({ url: database.url });
  }, 120_000);
  afterAll(() => database.close());

  test.each([undefined, 10])(
    "a two-level export with offset %s equals the SQL result, also when resumed",
    async (offset) => {
      const op = Q.query(EXPORTS[name](Q, offset));
      const authors = await database.sql(AUTHORS_WITH_POSTS(offset ?? 0));
      expect(Math.max(...authors.map(({ posts }) => posts.length))).toBeGreaterThan(200);
      expect(await client.run(op)).toEqual({ authors });

      const { nodes, cursor } = (await client.pages(op).next()).value;
      const rest = await collect(createClient({ url: database.url }).pages(op, {}, { cursor }));
      expect([...nodes, ...rest.flatMap((page) => page.nodes)]).toEqual(authors);
    },
  );

  if (name === "drizzle") {
    test("an export by key equals it too", async () => {
      const by = { key: "id", after: "where.id.gt", size: "limit" };
      const posts = Q.field("posts").args({ orderBy: byId }).all({ by }).select("title");
      const op = Q.query(
        Q.field("authors").args({ orderBy: byId }).all({ by }).select("name", posts),
      );
      expect(await client.run(op)).toEqual({ authors: await database.sql(AUTHORS_WITH_POSTS(0)) });
    });

    test("without a schema, an inner list needs its parent's id, and the error says so", async () => {
      const by = { offset: "offset", size: "limit" };
      const args = { orderBy: { id: { direction: Plain.enum("asc"), priority: 1 } } };
      const posts = Plain.field("posts").args(args).all({ by }).select("title");
      const authors = Plain.field("authors").args(args).all({ by }).select("name", posts);
      await expect(client.run(Plain.query(authors))).rejects.toThrow("select its parent's id");
      expect(await client.run(Plain.query(authors.select("id")))).toMatchObject({
        authors: await database.sql(AUTHORS_WITH_POSTS(0)),
      });
    });
    return;
  }

  test.each(["allPosts", "allPostTitles"])(
    "%s after an offset of 10 has 2,990 rows",
    async (field) => {
      const { posts } = await client.run(
        Q.query(Q.field(field).as("posts").args({ offset: 10 }).all().nodes("title")),
      );
      expect(posts).toHaveLength(2990);
      expect(posts).toEqual(await database.sql("select title from posts order by id offset 10"));
    },
  );

  test("total catches a list that a nullable order ends early", async () => {
    const authors = Q.field("allAuthors").args({ orderBy: "RANK_ASC", first: 20 });
    await expect(
      client.run(Q.query(authors.all({ total: "totalCount" }).nodes("name"))),
    ).rejects.toThrow("but totalCount promises 120");
  });

  test("parents are looked up by nodeId, so an insert does not end a newest-first export", async () => {
    const expected = (await database.sql(AUTHORS_WITH_POSTS(0))).reverse();
    const { url } = await proxy(database.url, async (_, number) => {
      if (number === 2) await database.sql("insert into authors values (999, 'New')");
    });
    const newestFirst = EXPORTS.postgraphile(Q, undefined).args({ orderBy: "ID_DESC", first: 100 });
    expect(await createClient({ url }).run(Q.query(newestFirst))).toEqual({ authors: expected });
  });
});

describe("on drizzle-graphql, a table whose key is sku", () => {
  let database, client;
  beforeAll(async () => {
    database = await startDatabase("drizzle");
    client = createClient({ url: database.url });
  }, 120_000);
  afterAll(() => database.close());
  beforeEach(() =>
    database.sql(`
      insert into products select 'sku-' || lpad(n::text, 4, '0'), n % 7, 'open' from generate_series(1, 1000) n
      on conflict (sku) do update set status = 'open'`),
  );

  const SKUS = times(1000, (n) => `sku-${String(n + 1).padStart(4, "0")}`);
  const ascending = { direction: Plain.enum("asc"), priority: 1 };
  const productsWith = (args, id) =>
    Plain.query(
      Plain.field("products")
        .args(args)
        .all({ by: { offset: "offset", size: "limit" }, id })
        .select("sku"),
    );

  test.each([undefined, "sku"])(
    "ordered by a column with ties gives each row once or throws, with the id %s",
    async (id) => {
      const outcome = await client.run(productsWith({ orderBy: { price: ascending } }, id)).then(
        ({ products }) => products.map(({ sku }) => sku).sort(),
        (error) => error,
      );
      expect(outcome).toEqual(outcome instanceof Error ? expect.any(PagingError) : SKUS);
    },
  );

  async function closeAll(id) {
    const op = productsWith({ where: { status: { eq: "open" } }, orderBy: { sku: ascending } }, id);
    const seen = [];
    for await (const { nodes } of client.pages(op)) {
      const skus = nodes.map(({ sku }) => sku);
      seen.push(...skus);
      await database.sql(`update products set status = 'closed' where sku = any('{${skus}}')`);
    }
    return seen;
  }

  test("a loop that updates each row out of its filter throws without an id", async () => {
    await expect(closeAll(undefined)).rejects.toThrow(PagingError);
  });

  test('a loop that updates each row out of its filter gets every row with id: "sku"', async () => {
    expect(await closeAll("sku")).toEqual(SKUS);
  });
});
