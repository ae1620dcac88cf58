import { readFileSync } from "node:fs";
import { join } from "node:path";

import { startDatabase } from "@querent/servers";
import { Q as Plain } from "querent";
import { createClient } from "querent/client";

import { loadModule, runCli, tempDir } from "../../support/cli";
import { describeIfThorough } from "../../support/effort";
import { collect, proxy } from "../../support/http";

// Servers that others wrote, on a real database, whose own answer is the judge.

const AUTHORS_WITH_POSTS = (offset) => `
  select name, coalesce(
    (select json_agg(json_build_object('title', title)) from
      (select title from posts where author_id = authors.id order by id offset ${offset}) own), '[]') as posts
  from authors order by id offset ${offset}`;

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
    test.each([undefined, "title"])(
      "an order with ties gives each row once or throws, with the id %s",
      async (id) => {
        const orderBy = { authorId: { direction: Plain.enum("desc"), priority: 1 } };
        const posts = Plain.field("posts")
          .args({ orderBy })
          .all({ by: { offset: "offset", size: "limit" }, id });
        const result = await client.run(Plain.query(posts.select("title"))).catch((error) => error);
        const titles = new Set(result.posts?.map(({ title }) => title));
        expect(["list-changed", "3000 of 3000"]).toContain(
          result.code ?? `${titles.size} of ${result.posts.length}`,
        );
      },
    );

    test("an export by key equals it too", async () => {
      const by = { key: "id", after: "where.id.gt", size: "limit" };
      const posts = Q.field("posts").args({ orderBy: byId }).all({ by }).select("title");
      const op = Q.query(
        Q.field("authors").args({ orderBy: byId }).all({ by }).select("name", posts),
      );
      expect(await client.run(op)).toEqual({ authors: await database.sql(AUTHORS_WITH_POSTS(0)) });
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
    const { url, requests } = await proxy(database.url, async (_, number) => {
      if (number === 2) await database.sql("insert into authors values (999, 'New')");
    });
    const newestFirst = EXPORTS.postgraphile(Q, undefined).args({ orderBy: "ID_DESC", first: 100 });
    expect(await createClient({ url }).run(Q.query(newestFirst))).toEqual({ authors: expected });
    expect(requests[1].query).toContain("node(nodeId:");
  });
});
