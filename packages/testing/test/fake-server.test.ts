import { GraphQLClient } from "graphql-request";
import { Q as Plain } from "querent";
import { createClient, ResponseError } from "querent/client";
import { fakeServer } from "querent/testing";
import * as z from "zod";

import { faultsOf } from "../../support/faults";
import { qFor } from "../../support/schemas";
import { failure } from "../../support/http";
import { Q as GitHub } from "../../examples/generated/github";

const Q: any = GitHub;
const run = (data, op, q = Q): Promise<any> => createClient(fakeServer(q, data).options).run(op);
const viewer = (...items) => Q.query(Q.field("viewer").select(items));

test("a function gets the arguments, and the requests are kept", async () => {
  const createIssue = jest.fn(({ input }) => ({ issue: { title: input.title } }));
  const server = fakeServer(Q, { createIssue } as any);
  const op = Q.mutation(
    Q.field("createIssue")
      .args({ input: { repositoryId: 5, title: Q.var("title") } })
      .select(Q.field("issue").select("title")),
  ).name("Open");
  expect(await createClient(server.options).run(op, { title: "One" })).toEqual({
    createIssue: { issue: { title: "One" } },
  });
  expect(createIssue.mock.calls).toEqual([[{ input: { repositoryId: "5", title: "One" } }]]);
  expect(server.requests).toEqual([
    { query: op.toString(), variables: { title: "One" }, operationName: "Open" },
  ]);
});

test("a function that throws gives an error at its field, with the extensions", async () => {
  const bio = () => {
    throw Object.assign(new Error("Forbidden"), { extensions: { code: "FORBIDDEN" } });
  };
  const error = await failure(run({ viewer: { login: "a", bio } }, viewer("login", "bio")));
  expect(error).toBeInstanceOf(ResponseError);
  expect(error).toMatchObject({
    errors: [{ message: "Forbidden", path: ["viewer", "bio"], extensions: { code: "FORBIDDEN" } }],
    data: { viewer: { login: "a", bio: null } },
  });
});

describe("what is left out", () => {
  test("is valid, and the same on every server", async () => {
    const status = Q.field("status").select("id");
    const op = viewer("id", "login", "isHireable", "databaseId", "createdAt", "url", status);
    const filled = {
      id: "viewer.id",
      login: "login 1",
      isHireable: false,
      databaseId: 1,
      createdAt: "2000-01-01T00:00:00Z",
      url: "https://example.com/1",
      status: { id: "viewer.status.id" },
    };
    expect([await run({}, op), await run({}, op)]).toEqual([
      { viewer: filled },
      { viewer: filled },
    ]);
  });

  test("is valid for every scalar field of a repository", async () => {
    const op = Q.query(
      Q.field("repository").args({ owner: "a", name: "b" }).select(Q.scalarFields()),
    );
    const values = Object.values((await run({}, op)).repository);
    expect(values.length).toBeGreaterThan(50);
    expect(values).not.toContain(null);
  });

  test("meets a scalar's zod schema, or says that it cannot", async () => {
    const op = (q) => q.query(q.field("viewer").select("createdAt"));
    const Dated = Q.scalars({ DateTime: z.iso.date() });
    expect(await run({}, op(Dated), Dated)).toEqual({ viewer: { createdAt: "2000-01-01" } });
    const Odd = Q.scalars({ DateTime: z.literal("x") });
    expect((await failure(run({}, op(Odd), Odd))).message).toContain(
      "No usual value meets the zod schema of DateTime. Give createdAt one.",
    );
  });
});

test("data and arguments go through the codecs", async () => {
  const DateTime = z.codec(z.iso.datetime(), z.date(), {
    decode: (text) => new Date(text),
    encode: (date) => date.toISOString(),
  });
  const Dated = Q.scalars({ DateTime });
  const from = new Date(5000);
  const op = Dated.query(
    Dated.field("viewer").select(
      Dated.field("contributionsCollection").args({ from }).select("startedAt"),
    ),
  );
  const contributionsCollection = (args) => ({ startedAt: new Date(args.from.getTime() + 1) });
  expect(await run({ viewer: { contributionsCollection } }, op, Dated)).toEqual({
    viewer: { contributionsCollection: { startedAt: new Date(5001) } },
  });
});

test("an object's type is the one it names, or the first in the query that has its fields", async () => {
  const search = [
    { title: "a" },
    { isDraft: true },
    { __typename: "PullRequest" },
    { nameWithOwner: "c" },
  ];
  const op = Q.query(
    Q.field("search")
      .args({ query: "", type: "ISSUE", first: 9 })
      .nodes(
        "__typename",
        Q.on("Issue").select("title"),
        Q.fragment("P", "PullRequest").select("isDraft"),
      ),
  );
  expect((await run({ search }, op)).search.map((one) => one.__typename)).toEqual([
    "Issue",
    "PullRequest",
    "PullRequest",
    "Repository",
  ]);
});

test("node finds an object that was sent, and fills in one that was not", async () => {
  const client = createClient(fakeServer(Q, { viewer: { id: "U1", login: "me" } } as any).options);
  const node = (id) =>
    client.run(Q.query(Q.field("node").args({ id }).select("id", Q.on("User").select("login"))));
  await client.run(viewer("id"));
  expect([await node("U1"), await node("U2")]).toEqual([
    { node: { id: "U1", login: "me" } },
    { node: { id: "U2", login: "login 1" } },
  ]);
});

test("node and nodes see what a mutation has returned", async () => {
  const updateIssue = () => ({ issue: { id: "I", title: "New" } });
  const data: any = { viewer: { issues: [{ id: "I", title: "Old", number: 7 }] }, updateIssue };
  const client: any = createClient(fakeServer(Q, data).options);
  await client.run(viewer(Q.field("issues").nodes("id")));
  await client.run(
    Q.mutation(
      Q.field("updateIssue")
        .args({ input: { id: "I" } })
        .select(Q.field("issue").select("id")),
    ),
  );
  const issue = Q.on("Issue").select("title", "number");
  const op = Q.query(
    Q.field("node").args({ id: "I" }).select(issue),
    Q.field("nodes")
      .as("all")
      .args({ ids: ["I"] })
      .select(issue),
  );
  const expected = { title: "New", number: 7 };
  expect(await client.run(op)).toEqual({ node: expected, all: [expected] });
});

test("a class's getters and methods are data", async () => {
  class User {
    #name = "me";
    get login() {
      return this.#name;
    }
    bio() {
      return `About ${this.#name}`;
    }
  }
  expect(await run({ viewer: new User() }, viewer("login", "bio"))).toEqual({
    viewer: { login: "me", bio: "About me" },
  });
});

test("it answers uploads, persisted queries, batches and other clients", async () => {
  const Q = qFor(
    "scalar Upload type Query { a(n: Int): Int } type Mutation { put(file: Upload!): String }",
  );
  const server = fakeServer(Q, { a: ({ n }) => n, put: ({ file }) => file.text() } as any);
  const client = createClient({ ...server.options, persisted: true });
  const put = Q.mutation(Q.field("put").args({ file: Q.var("file") }));
  expect(await client.run(put, { file: new File(["Hello"], "a.txt") })).toEqual({ put: "Hello" });
  const results: any[] = await client.batch([1, 2].map((n) => Q.query(Q.field("a").args({ n }))));
  expect(results.map(({ value }) => value)).toEqual([{ a: 1 }, { a: 2 }]);
  const { url, fetch } = server.options;
  const other = new GraphQLClient(url, { fetch, method: "GET" });
  expect(await other.request("query($n:Int){a(n:$n)}", { n: 3 })).toEqual({ a: 3 });
});

test("a timer can abort an export, and fake timers do not hold one up", async () => {
  const server = fakeServer(Q, { viewer: { issues: Array(300).fill({}) } } as any);
  const op = viewer(Q.field("issues").args({ first: 1 }).all().nodes("title"));
  const client = createClient(server.options);
  await expect(client.run(op, {}, { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  jest.useFakeTimers({ doNotFake: ["nextTick", "queueMicrotask"] });
  const result = await client.run(viewer("login")).finally(() => jest.useRealTimers());
  expect(result).toEqual({ viewer: { login: "login 1" } });
});

describe("a mistake", () => {
  test.each<[any, string]>([
    [() => ({ logn: "a" }), 'fakeServer: User has no field "logn". Did you mean "login"?'],
    [{ __typename: "Bot" }, 'fakeServer: User has no object type "Bot".'],
    ["me", "fakeServer: Query.viewer takes an object, or an array for a page, not a string."],
    [[{}], "fakeServer: Query.viewer takes an object, or an array for a page, not a list."],
    [new Set(), "not an instance of Set."],
    [{ login: {} }, "String cannot represent value"],
    [null, "Cannot return null for non-nullable field Query.viewer."],
  ])("in the data is an error: %p", async (given, message) => {
    expect((await failure(run({ viewer: given }, viewer("login")))).message).toContain(message);
  });

  test("in a query is graphql-js's error", async () => {
    expect((await failure(run({}, Plain.query("viewr")))).message).toContain(
      'Cannot query field "viewr" on type "Query".',
    );
  });

  test("in the call is refused at once", () => {
    const calls = [[Plain], [Q, []], [Q, { viewr: {} }]];
    expect(calls.flatMap((args) => faultsOf(() => (fakeServer as any)(...args)))).toEqual([
      "fakeServer() needs a schema. Pass the Q of a generated schema module.",
      "fakeServer()'s data must be an object, not a list.",
      'fakeServer: Query has no field "viewr". Did you mean "viewer"?',
    ]);
  });
});

test("a thrown error's type is sent, as GitHub does", async () => {
  const viewer = () => {
    throw Object.assign(new Error("Gone"), { type: "NOT_FOUND" });
  };
  const client = createClient(fakeServer(Q, { viewer }).options);
  expect((await client.send(Q.query(Q.field("viewer").select("id")))).errors).toMatchObject([
    { message: "Gone", type: "NOT_FOUND", path: ["viewer"] },
  ]);
});
