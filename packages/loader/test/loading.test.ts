import { serveYoga, startGitHubServer } from "@querent/servers";
import { buildSchema, introspectionFromSchema, NoSchemaIntrospectionCustomRule } from "graphql";
import { BuildError } from "querent";
import { createClient, MutationError, ResponseError } from "querent/client";
import { introspect, loadSchema } from "querent/schema";
import { fakeServer } from "querent/testing";
import * as z from "zod";

import { failure, json, proxy, scripted, started } from "../../support/http";

const SDL = `
  scalar Day
  enum State { OPEN CLOSED }
  input Draft { title: String! state: State }
  type Post { id: ID! title: String day: Day old: Int @deprecated }
  type Saved { post: Post errors: [String!]! }
  type Query { posts(state: State, page: Int = 1, perPage: Int): [Post!]! }
  type Mutation { save(draft: Draft!): Saved }`;
const schema = buildSchema(SDL);
const result = introspectionFromSchema(schema);

test.each<[string, any]>([
  ["SDL", SDL],
  ["SDL with a byte-order mark", `\ufeff${SDL}`],
  ["an introspection result", result],
  ["the same inside data", { data: result }],
  ["the same as text", JSON.stringify({ data: result })],
  ["a GraphQLSchema", schema],
])("a Q from %s has every feature that needs a schema", async (_, source) => {
  const Q = loadSchema(source).scalars({ Day: z.string().transform((day) => `day ${day}`) });
  const posts = Array.from({ length: 250 }, (_, id) => ({ id: `${id}`, title: "", day: `${id}` }));
  const client = createClient(
    fakeServer(loadSchema(source), { posts, save: { errors: ["No"] } }).options,
  );

  const list = Q.query(Q.field("posts").args({ state: "OPEN" }).all().select(Q.scalarFields()));
  expect(list.toString()).toBe("query{posts(state:OPEN,perPage:100){day id title}}");
  expect(await client.run(list)).toEqual({
    posts: posts.map((post) => ({ ...post, day: `day ${post.day}` })),
  });

  const save = Q.mutation(
    Q.field("save")
      .args({ draft: Q.var("draft") })
      .select(Q.field("post").select("id")),
  );
  const draft = Q.input("Draft").parse({ title: "a" });
  await expect(client.run(save, { draft })).rejects.toThrow(MutationError);
  expect(() => Q.query("post").toString()).toThrow(
    'Query has no field "post". Did you mean "posts"?',
  );
});

test.each<[string, any, string]>([
  ["a syntax error", "type Query {", "The source:1:13: Syntax Error: Expected Name, found <EOF>."],
  ["an unknown type", "type Query { a: B }", 'Unknown type "B"'],
  ["no query type", "type query_root { a: Int }", "schema { query: query_root }"],
  ["an empty text", " ", "There is no text to read"],
  ["a failed response", { errors: [{ message: "Sign in" }] }, 'It holds the error "Sign in"'],
  [
    "a result that is not whole",
    { __schema: { ...result.__schema, types: [] } },
    "not a whole introspection result",
  ],
  ["a promise", Promise.resolve(result), "but got an instance of Promise"],
  ["bytes", Buffer.from(SDL), "but got an instance of Buffer"],
  ["nothing", undefined, "but got undefined"],
])("%s throws a BuildError that names the cause", (_, source, cause) => {
  expect(() => loadSchema(source)).toThrow(BuildError);
  expect(() => loadSchema(source)).toThrow(cause);
});

describe("introspect", () => {
  test.each([false, true])(
    "gives plain JSON, and takes a call's options, with hoist: %s",
    async (hoist) => {
      const { url, requests } = await proxy((await started(serveYoga(schema, {}))).url);
      const found = await introspect(createClient({ url, hoist }), {
        headers: { authorization: "a" },
      });
      expect(JSON.parse(JSON.stringify(found))).toEqual(found);
      expect(loadSchema(found).input("State").parse("OPEN")).toBe("OPEN");
      expect(requests.map(({ headers }) => headers.authorization)).toEqual(["a"]);
    },
  );

  test("gives a Q that exports from GitHub's schema", async () => {
    const client = createClient({ url: (await started(startGitHubServer())).url });
    const Q = loadSchema(await introspect(client));
    const issues = Q.on("Repository").pick(["issues.comments.body"], {
      all: ["issues", "issues.comments"],
    });
    const { repository }: any = await client.run(
      Q.query(Q.field("repository").args({ owner: "github", name: "docs" }).select(issues)),
    );
    expect([repository.issues.length, repository.issues[9].comments.length]).toEqual([300, 250]);
  });

  test("throws the error of a server that forbids it", async () => {
    const forbid = {
      onValidate: ({ addValidationRule }) => addValidationRule(NoSchemaIntrospectionCustomRule),
    };
    const { url } = await started(serveYoga(schema, {}, [forbid]));
    const error = await failure(introspect(createClient({ url })));
    expect(error).toBeInstanceOf(ResponseError);
    expect(error.message).toMatch("introspection has been disabled");
  });

  test("throws for an answer without a schema, which must not be cached", async () => {
    const { url } = await scripted(json({ data: { __schema: null } }));
    await expect(introspect(createClient({ url }))).rejects.toThrow("no schema");
  });

  test("asks only once with a token that is rejected", async () => {
    const { url, requests } = await scripted(
      json({ errors: [{ message: "No", extensions: { code: "UNAUTHENTICATED" } }] }),
    );
    expect(await failure(introspect(createClient({ url })))).toMatchObject({ kind: "signed-out" });
    expect(requests).toHaveLength(1);
  });
});
