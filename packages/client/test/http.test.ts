import { inspect } from "node:util";

import { serve } from "@querent/servers";
import { BuildError, Q, QuerentError } from "querent";
import { createClient, HttpError, NetworkError, ResponseError, TimeoutError } from "querent/client";

import { cutBody, failure, json, plain, proxy, reset, scripted } from "../../support/http";

const op = Q.query("a");
const ok = json({ data: { a: 1 } });
const TOKEN = "ghp_0123456789";
const headers = { Authorization: `Bearer ${TOKEN}`, "X-Shopify-Access-Token": "shpat_42" };
const run = async (answer, options = {}) =>
  createClient({ url: (await scripted(answer)).url, retry: false, ...options }).run(op);

test("posts JSON as GraphQL over HTTP asks, with every digit of a bigint", async () => {
  const { url, requests } = await scripted(ok);
  const named = Q.query(Q.field("a").args({ id: Q.var("id", "ID!") })).name("A");
  const client = createClient({
    url,
    headers: async () => ({ "X-One": "1", "X-Two": "2", "X-None": undefined }),
  });
  await client.run(named, { id: 9007199254740993n }, { headers: new Headers({ "x-two": "two" }) });
  expect(requests).toMatchObject([
    {
      query: "query A($id:ID!){a(id:$id)}",
      operationName: "A",
      variables: { id: "9007199254740993" },
      headers: {
        accept: "application/graphql-response+json, application/json;q=0.9",
        "content-type": "application/json",
        "x-one": "1",
        "x-two": "two",
      },
    },
  ]);
  expect(requests[0].headers).not.toHaveProperty("x-none");
});

test.each([200, 294])(
  "status %d with data, an error and a cost keeps all three, and the headers",
  async (status) => {
    const body = {
      data: { a: null },
      errors: [{ message: "No", path: ["a"] }],
      extensions: { cost: 3 },
    };
    const client = createClient({ url: (await scripted(json(body, status, { "x-id": "7" }))).url });
    for (const outcome of [await client.send(op), await failure(client.run(op))]) {
      expect(outcome).toMatchObject({ ...body, status });
      expect(outcome.headers.get("x-id")).toBe("7");
    }
  },
);

test.each([
  [
    "400 with errors",
    json({ errors: [{ message: "Bad" }] }, 400),
    ResponseError,
    { status: 400, errors: [{ message: "Bad" }] },
  ],
  [
    "502 with HTML",
    plain("<h1>Bad\ngateway</h1>", 502),
    HttpError,
    { status: 502, sample: "<h1>Bad gateway</h1>" },
  ],
  [
    "401 with no body",
    plain("", 401),
    HttpError,
    { status: 401, message: expect.stringContaining("an empty body") },
  ],
  [
    "200 with HTML",
    plain("<p>".repeat(999), 200),
    HttpError,
    { status: 200, sample: "<p>".repeat(67).slice(0, 200) },
  ],
  [
    "Shopify's string of errors",
    json({ errors: "Not Found" }, 404),
    HttpError,
    { sample: '{"errors":"Not Found"}' },
  ],
  ["null data without errors", json({ data: null }), HttpError, { status: 200 }],
  ["a reset", reset, NetworkError, {}],
  ["a cut body", cutBody, NetworkError, {}],
])("%s is a typed error", async (_, answer, kind, properties) => {
  const error = await failure(run(answer));
  expect(error).toBeInstanceOf(kind);
  expect(error).toBeInstanceOf(QuerentError);
  expect(error).toMatchObject({ name: kind.name, ...properties });
});

test("the timeout covers the body, and a fetch that ignores its signal", async () => {
  const stall = (response) => response.writeHead(200).write("{");
  await expect(run(stall, { timeoutMs: 50 })).rejects.toThrow(TimeoutError);
  await expect(run(ok, { timeoutMs: 50, fetch: () => new Promise(() => {}) })).rejects.toThrow(
    TimeoutError,
  );
});

test("an abort stops a request, with the signal's reason", async () => {
  const controller = new AbortController();
  const reason = new Error("enough");
  const { url, requests } = await scripted(() => controller.abort(reason));
  const client = createClient({ url });
  await expect(client.run(op, {}, { signal: controller.signal })).rejects.toBe(reason);
  await expect(client.run(op, {}, { signal: controller.signal })).rejects.toBe(reason);
  expect(requests).toHaveLength(1);
});

test("a response past maxResponseBytes is refused", async () => {
  await expect(
    run(json({ data: { a: "x".repeat(99) } }), { maxResponseBytes: 100 }),
  ).rejects.toThrow("more than 100 bytes");
});

test("a character split between chunks arrives whole", async () => {
  const bytes = Buffer.from('{"data":{"a":"😀"}}');
  const split = (response) =>
    response.write(bytes.subarray(0, 16), () =>
      setTimeout(() => response.end(bytes.subarray(16)), 20),
    );
  expect(await run(split)).toEqual({ a: "😀" });
});

test("follows a redirect within the origin, and never to another", async () => {
  const same = await proxy(
    undefined,
    () => (response) =>
      (response.req.url === "/moved" ? ok : plain("", 308, { location: "/moved" }))(response),
  );
  const client = createClient({ url: same.url, headers });
  expect(await client.run(Q.mutation("a"))).toEqual({ a: 1 });
  expect(same.requests.map(({ url }) => url)).toEqual(["/graphql", "/moved"]);
  expect(await client.run(op)).toEqual({ a: 1 });
  // The client now knows that the endpoint redirects, and does not first try without following.
  const sent = same.requests.length;
  await client.run(op);
  expect(same.requests.slice(sent).map(({ url }) => url)).toEqual(["/graphql", "/moved"]);

  const other = await scripted(ok);
  await expect(run(plain("", 307, { location: other.url }), { headers })).rejects.toThrow(
    `a redirect to ${other.url}`,
  );
  expect(other.requests).toEqual([]);
});

test("credentials appear in no error or event, even when the server echoes them", async () => {
  const echo = `${TOKEN} shpat_42 k3y_in_url`;
  const closed = await serve(() => {});
  await closed.close();
  const events = [];
  const urls = [closed.url];
  for (const answer of [
    plain(echo, 500, { "x-echo": echo }),
    json({ errors: [{ message: echo, extensions: { echo } }] }),
  ]) {
    urls.push((await scripted(answer)).url);
  }
  const options = {
    headers,
    retry: { attempts: 2, maxWaitMs: 1 },
    onEvent: (event) => events.push(event),
  };
  const errors = await Promise.all([
    ...urls.map((url) =>
      failure(createClient({ ...options, url: `${url}?key=k3y_in_url` }).run(op)),
    ),
    failure(run(ok, { headers: { authorization: `${TOKEN}\nx` } })),
  ]);
  const shown = inspect([errors, events, errors.map((error) => [...(error.headers ?? [])])], {
    depth: null,
  });
  expect(shown).toContain("[hidden]");
  expect(shown).not.toMatch(/ghp_|shpat_|k3y_/);
});

test("a failing mutation's password is in no error", async () => {
  const client = createClient({
    url: (await scripted(json({ errors: [{ message: "Bad: hunter2, swordfish" }] }))).url,
  });
  const logIn = Q.mutation(
    Q.field("logIn").args({ password: "hunter2", more: Q.var("more", "More") }),
  );
  await expect(client.run(logIn, { more: { newPassword: "swordfish" } })).rejects.toThrow(
    "Bad: [hidden], [hidden]",
  );
});

test.each<[string, any, any]>([
  ["a variable", { password: Q.var("p", "T") }, { p: "hunter2" }],
  ["an input field", { input: { apiKey: [Q.var("p", "T")] } }, { p: "hunter2" }],
  ["an object under a secret's name", { credentials: Q.var("p", "T") }, { p: { a: "hunter2" } }],
  ["a list", { note: 'a) "b', tokens: ["hunter2"] }, {}],
])("a secret is hidden by what it fills: %s", async (_, args, variables) => {
  const { url } = await scripted(json({ errors: [{ message: "Bad: hunter2 for octocat" }] }));
  const logIn: any = Q.mutation(Q.field("logIn").args({ ...args, author: Q.var("a", "T") }));
  await expect(createClient({ url }).run(logIn, { ...variables, a: "octocat" })).rejects.toThrow(
    "Bad: [hidden] for octocat",
  );
});

test("no more requests are in flight than concurrency allows", async () => {
  const flight = { now: 0, most: 0 };
  const { url } = await scripted((response) => {
    flight.most = Math.max(flight.most, ++flight.now);
    setTimeout(() => (flight.now--, ok(response)), 30);
  });
  const client = createClient({ url, concurrency: 2 });
  await Promise.all(Array.from({ length: 7 }, () => client.run(op)));
  expect(flight.most).toBe(2);
});

test.each([
  [{ url: undefined }, "options.url: Expected an http or https URL."],
  [
    { url: "http://me:secret@127.0.0.1/" },
    "options.url: Pass credentials in headers, not in the URL.",
  ],
  [{ timeoutMs: -1 }, "options.timeoutMs: "],
  [{ retry: { attempts: 0 } }, "options.retry"],
  [{ timeout: 5 }, 'Unrecognized key: "timeout"'],
])("createClient refuses %j", (options: any, message) => {
  expect(() => createClient({ url: "http://127.0.0.1/", ...options })).toThrow(message);
});

test("calls refuse what they cannot send", async () => {
  const client: any = createClient({ url: (await scripted(ok)).url });
  await expect(client.run("{a}")).rejects.toThrow("Expected an operation.");
  await expect(client.run(Q.subscription("a"))).rejects.toThrow("Use client.subscribe()");
  await expect(client.send(op, { extra: 1 })).rejects.toThrow(BuildError);
});
