// Ordinary queries that a new user writes.
import { serveYoga } from "@querent/servers";
import { buildSchema } from "graphql";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";
import * as z from "zod";

import { Q as GitHub } from "../../examples/generated/github";
import { moduleFor } from "../../support/cli";
import { qFor } from "../../support/schemas";
import { COMPILERS, errorsIn, GITHUB, project } from "../../support/compilers";
import { faultsOf } from "../../support/faults";
import { collect, failure, json, scripted, started } from "../../support/http";

const SDL = `
  scalar Day
  interface Hidden { id: ID! }
  type A { at: Day size: Float } type B { at: String size: ID } union Either = A | B
  type Post { id: ID! tags(pagination: Pagination): Tags }
  type Tag { id: ID! }
  type Posts { nodes: [Post!]! pageInfo: Info! }
  type Tags { nodes: [Tag!]! pageInfo: Info! }
  type Info { total: Int! }
  input Pagination { start: Int limit: Int }
  type Query { hidden: Hidden either: Either posts(pagination: Pagination): Posts }`;

test("leaves of different types may share a key under different object types, unless the client converts one", async () => {
  const { field: f, on, query } = GitHub;
  const states = query(
    f("node")
      .args({ id: "1" })
      .select(on("Issue").select("state"), on("PullRequest").select("state")),
  );
  const server = fakeServer(GitHub, { node: { __typename: "PullRequest", state: "MERGED" } });
  expect(await createClient(server.options).run(states)).toEqual({ node: { state: "MERGED" } });

  const Q = qFor(SDL);
  const both = (q, name) =>
    q.query(q.field("either").select(q.on("A").select(name), q.on("B").select(name)));
  expect(String(both(Q, "at"))).toBe("query{either{...on A{at} ...on B{at}}}");
  expect(faultsOf(() => both(Q.scalars({ Day: z.iso.date() }), "at"))).toEqual([
    expect.stringContaining("the types Day and String"),
  ]);
  expect(faultsOf(() => both(Q, "size"))).toEqual([
    expect.stringContaining("the types Float and ID"),
  ]);
});

test(".nodes() selects nodes where there are no edges, and pages them at any depth from an empty cursor", async () => {
  const list =
    (rows) =>
    ({ pagination: { start = 0, limit } }) => ({
      nodes: rows.slice(start, start + limit),
      pageInfo: { total: rows.length },
    });
  const ids = [{ id: "1" }, { id: "2" }, { id: "3" }];
  const root = { posts: list(ids.map((row) => ({ ...row, tags: list(ids) }))) };
  const client = createClient({ url: (await started(serveYoga(buildSchema(SDL), root))).url });
  const Q = qFor(SDL);
  expect(String(Q.query(Q.field("posts").nodes("id")))).toBe("query{posts{nodes{id}}}");
  const all = (name) =>
    Q.field(name)
      .args({ pagination: { limit: 2 } })
      .all();
  const pages = await collect(
    client.pages(Q.query(all("posts").nodes("id", all("tags").nodes("id"))), {}, { cursor: "" }),
  );
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual(ids.map((row) => ({ ...row, tags: ids })));
});

test("an error's message has the causes that Directus lists under it", async () => {
  const causes = [{ message: 'Cannot query field "posts" on type "Query".' }];
  const error = { message: "GraphQL validation error.", extensions: { errors: causes } };
  const { url } = await scripted(json({ errors: [error] }, 400));
  const { message } = await failure(createClient({ url }).run(GitHub.query("__typename")));
  expect(message).toBe('GraphQL validation error. Cannot query field "posts" on type "Query".');
});

const DEPTH = 12;
const nested = (leaf) =>
  `${'f("followers").args({ first: 1 }).nodes("id", '.repeat(DEPTH)}${leaf}${")".repeat(DEPTH)}`;
const PROGRAM = `import { Q as GitHub } from "${GITHUB}";
import { expectType } from "../../packages/support/expect";
import { Q } from "./schema";
const f = GitHub.field;

const deep = GitHub.query(f("viewer").select(${nested('f("avatarUrl").args({ size: GitHub.var("size") }), "login"')}));
deep.build({ size: 1 });
expectType(deep.parse({}).viewer${".followers?.[0]?".repeat(DEPTH)}.login).toBe<string | undefined>();
// @ts-expect-error the mistake at the bottom is found
GitHub.query(f("viewer").select(${nested('f("title")')}));

const states = f("node").args({ id: "1" }).select(GitHub.on("Issue").only().select("state"), GitHub.on("PullRequest").only().select("state"));
expectType(GitHub.query(states).parse({}).node?.state).toBe<"OPEN" | "CLOSED" | "MERGED" | undefined>();
expectType(Q.query(Q.field("hidden").select("__typename", Q.on("Hidden").select("id"))).parse({}).hidden).toBe<{ __typename: string; id: string } | null>();
expectType(Q.query(Q.field("posts").nodes("id")).parse({}).posts).toBe<{ id: string }[] | null>();
// @ts-expect-error no Post is Hidden
Q.query(Q.field("hidden").select(Q.on("Post").select("id")));
// @ts-expect-error the names in .nodes() are checked
Q.field("posts").nodes("di");
`;

test.each(COMPILERS)(
  "under TypeScript %s, twelve nested connections compile, and these queries have their types",
  async (_, compiler) => {
    const folder = project({ "schema.ts": await moduleFor(SDL), "program.ts": PROGRAM });
    expect(errorsIn(compiler, folder)).toEqual([]);
  },
  300_000,
);
