import { startGitHubServer } from "@querent/servers";
import { BuildError, Q } from "querent";
import { createClient, HttpError, ResponseError } from "querent/client";

import { part } from "../../../support/apis";
import { json, plain, proxy, scripted, started } from "../../../support/http";
import { clientOn, clientWith, reply, resultFrom } from "../in-memory";
import { connection } from "../schema-server";
import { queriesIn } from "../tracker";

async function setUp(intercept = undefined) {
  const { url, requests } = await proxy((await started(startGitHubServer())).url, intercept);
  return { requests, client: createClient({ url, retry: false }) as any };
}

const inDocs = (...items) =>
  Q.query(
    Q.field("repository")
      .args({ owner: "github", name: "docs" })
      .select(...items),
  );

const issue = (...items) =>
  inDocs(
    Q.field("issue")
      .args({ number: Q.var("n", "Int!") })
      .select(...items),
  );

const statuses = (results) => results.map(({ status }) => status);

test("200 look-ups take 4 requests, and the bad one fails alone", async () => {
  const { client, requests } = await setUp();
  const numbers = Array.from({ length: 200 }, (_, index) => (index === 77 ? 999 : index + 1));
  const results = await client.batch(
    numbers.map((n) => [issue("number"), { n }]),
    { size: 50 },
  );

  expect(requests.length).toBeLessThanOrEqual(4);
  expect(results.map(({ value }) => value?.repository.issue.number)).toEqual(
    numbers.with(77, undefined),
  );
  expect(results[77].reason).toBeInstanceOf(ResponseError);
  expect(results[77].reason).toMatchObject({
    data: { repository: { issue: null } },
    errors: [{ path: ["repository", "issue"] }],
  });
});

test("variables and fragments with one name do not clash, even at the root", async () => {
  const { client, requests } = await setUp();
  const part = (field) => issue(Q.fragment("Part", "Issue").select(field));
  const root = Q.query(Q.fragment("Part", "Query").select(Q.field("viewer").select("login")));
  const results = await client.batch([[part("number"), { n: 1 }], [part("title"), { n: 2 }], root]);
  expect(results.map(({ value }) => value)).toEqual([
    { repository: { issue: { number: 1 } } },
    { repository: { issue: { title: "Issue 2" } } },
    { viewer: { login: "octocat" } },
  ]);
  expect(requests).toHaveLength(1);
});

test("a null that spreads to the root fails only its own query", async () => {
  const { client, requests } = await setUp();
  const nonNull = Q.query(Q.field("viewer").select("createdAt"));
  expect(statuses(await client.batch([inDocs("name"), nonNull, inDocs("id")]))).toEqual([
    "fulfilled",
    "rejected",
    "fulfilled",
  ]);
  expect(requests.length).toBeLessThanOrEqual(4);
});

test("a query that gets the merged request rejected fails alone", async () => {
  const { client } = await setUp();
  const results = await client.batch(
    ["name", "id", "nope", "name", "id"].map((field) => inDocs(field)),
  );
  expect(statuses(results)).toEqual(Array(5).fill("fulfilled").with(2, "rejected"));
  expect(results[2].reason.message).toContain('Cannot query field "nope"');
});

test.each([
  [plain("", 401), HttpError],
  [json({ errors: [{ message: "Bad credentials" }] }, 401), ResponseError],
  [json({ errors: [{ type: "RATE_LIMITED", message: "Slow down" }] }), ResponseError],
])("a failure that concerns every query is not narrowed down", async (answer, kind) => {
  const { url, requests } = await scripted(answer);
  const results: any = await createClient({ url, retry: false }).batch(
    Array(4).fill(inDocs("name")),
  );
  expect(results.map(({ reason }) => reason instanceof kind)).toEqual(Array(4).fill(true));
  expect(requests).toHaveLength(1);
});

test("a query that does not build fails alone, and a mutation is refused before anything is sent", async () => {
  const { client, requests } = await setUp();
  await expect(client.batch([inDocs("name"), Q.mutation("x")])).rejects.toThrow(
    "item 1 is a mutation",
  );
  expect(await client.batch([])).toEqual([]);
  expect(requests).toHaveLength(0);
  const results = await client.batch([issue("id"), inDocs("name")]);
  expect(results).toMatchObject([{ reason: expect.any(BuildError) }, { status: "fulfilled" }]);
});

test("connections are finished, all queries' follow-ups together", async () => {
  const { client, requests } = await setUp();
  const comments = issue(Q.field("comments").all().nodes("body"));
  const results = await client.batch([10, 11, 20].map((n) => [comments, { n }]));
  expect(results.map(({ value }) => value.repository.issue.comments.length)).toEqual([250, 3, 250]);
  expect(requests.length).toBeLessThanOrEqual(3);
});

test("one signal serves many requests, without a warning", async () => {
  const { url } = await scripted(json({ data: {} }));
  const { signal } = new AbortController();
  const listen = jest.spyOn(signal, "addEventListener");
  await createClient({ url }).batch(Array(30).fill(Q.query("a")), { size: 1, signal });
  expect(listen).toHaveBeenCalledTimes(1);
});

test("merged requests stay under GitHub's node limit", async () => {
  const { url, requests } = await scripted(json({ data: {} }));
  const page = (name, first, ...items) =>
    Q.field(name)
      .args({ first })
      .nodes("id", ...items);
  const large = Q.query(page("a", 100, page("b", 100, page("c", 19))));
  expect(large.estimate().nodes).toBe(200_100);
  await createClient({ url }).batch(Array(5).fill(large));
  expect(Math.max(...requests.map(queriesIn))).toBe(2);
});

test("only queries with equal operation directives share a request", async () => {
  const { client, requests } = clientWith((request) =>
    reply(resultFrom({ shop: Object.values(request.variables).join() }, request)),
  );
  const op = Q.query("shop").directive("inContext", { country: Q.var("c", "CountryCode") });
  const results = await client.batch(["FR", "DE", "FR"].map((c) => [op, { c }]));
  expect(results.map(({ value }) => value.shop)).toEqual(["FR", "DE", "FR"]);
  expect(requests.map(({ query }) => query.match(/@inContext/g).length)).toEqual([1, 1]);
});

test("variables inside lists, objects and a twice-used fragment are each query's own", async () => {
  const holder = { b: ({ c }) => c[0].d };
  const { client } = clientOn({ x: holder, y: holder });
  const part = Q.fragment("F", "T").select(Q.field("b").args({ c: [{ d: Q.var("n", "Int") }] }));
  const op = Q.query(Q.field("x").select(part), Q.field("y").select(part));
  const results = await client.batch([1, 2].map((n) => [op, { n }]));
  expect(results.map(({ value }) => value)).toEqual([1, 2].map((b) => ({ x: { b }, y: { b } })));
});

test("a merged request has a name only if its queries share one", async () => {
  const { client, requests } = clientWith(() => reply({ data: {} }));
  for (const names of ["AA", "AB"]) await client.batch([...names].map((n) => Q.query("a").name(n)));
  expect(requests.map(({ operationName }) => operationName)).toEqual(["A", undefined]);
});

test("queries that are too large for one text together are sent apart", async () => {
  const { client, requests } = clientWith(() => undefined);
  const field = Q.field("a").args({ text: "x".repeat(9_000_000) });
  const results = [
    ...(await client.batch(Array(2).fill(Q.query(field)))),
    ...(await client.mutateMany(Array(2).fill(Q.mutation(field)), { size: 2 })),
  ];
  expect([statuses(results), requests.length]).toEqual([Array(4).fill("fulfilled"), 4]);
});

test("a throw from headers fails the queries, and an abort fails the call", async () => {
  const controller = new AbortController();
  const queries = [Q.query("a"), Q.query("b")];
  const throwing = clientWith(() => undefined, { headers: () => Promise.reject(new Error("No")) });
  expect(await throwing.client.batch(queries)).toMatchObject(
    Array(2).fill({ reason: { message: "No" } }),
  );
  const { client } = clientWith(() => controller.abort("stop"));
  await expect(client.batch(queries, { signal: controller.signal })).rejects.toBe("stop");
});

test("an error without a path in a merged request reaches every query that it ends", async () => {
  const errors = [{ message: "Slow down", type: "RATE_LIMITED" }];
  const answer = (request) => reply({ ...resultFrom({ a: 1 }, request), errors });
  const { client } = clientWith(answer, { retry: false });
  expect(statuses(await client.batch([Q.query("a"), Q.query("a")]))).toEqual(
    Array(2).fill("rejected"),
  );
});

test("a page that is too large in one query, and nulls the rest, fails only that query", async () => {
  const { client } = clientWith(({ query }) => {
    const key = /(\w+)(?::big)?\(first/.exec(query)?.[1];
    return (
      key && reply({ data: null, errors: [{ message: "first cannot exceed 5", path: [key] }] })
    );
  });
  const big = Q.query(Q.field("big").args({ first: 9 }).nodes("id"));
  expect(statuses(await client.batch([Q.query("a"), big]))).toEqual(["fulfilled", "rejected"]);
});

test.each([
  [1, 100],
  [2, 6],
])(
  "with %i of %i missing at a non-null root, the rest are sent again together",
  async (missing, length) => {
    const numbers = Array.from({ length }, (_, n) => n);
    const { client, requests } = clientWith(({ query }) => {
      const [, key] = new RegExp(`(\\w+):a\\(n:[0-${missing - 1}]\\)`).exec(query) ?? [];
      return reply(
        key
          ? { data: null, errors: [{ message: "No", path: [key], type: "NOT_FOUND" }] }
          : { data: {} },
      );
    });
    await client.batch(
      numbers.map((n) => Q.query(Q.field("a").args({ n }))),
      { size: 100 },
    );
    expect(requests.length).toBeLessThanOrEqual(missing + 1);
  },
);

test("a query that has failed sends no more follow-ups, and the others go on", async () => {
  const lists = (id) =>
    Q.query(["a", "b", "c"].map((name) => Q.field(name).args({ id }).all().nodes("id")));
  const listOf = (args) =>
    args.id === 1 && args.after
      ? Object.assign(new Error("No"), { type: "FORBIDDEN" })
      : connection(part(0, 150), args);
  const root = { a: listOf, b: listOf, c: listOf };
  const { client, requests } = clientWith((request) => reply(resultFrom(root, request)), {
    concurrency: 1,
  });
  expect(statuses(await client.batch([lists(1), lists(2)], { size: 1 }))).toEqual([
    "rejected",
    "fulfilled",
  ]);
  expect(requests.filter(({ query }) => /id:1.*after/.test(query))).toHaveLength(1);
});
