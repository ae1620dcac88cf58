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
  ["204, which has no body", plain("", 204), HttpError, { status: 204 }],
  [
    "Directus's list of causes",
    json({
      errors: [{ message: "Invalid.", extensions: { errors: [{ message: "No a." }, {}, null] } }],
    }),
    ResponseError,
    { message: "Invalid. No a." },
  ],
  [
    "a cause that the message holds already",
    json({ errors: [{ message: "No a.", extensions: { errors: [{ message: "No a" }] } }] }),
    ResponseError,
    { message: "No a." },
  ],
  [
    "a reply with seven errors",
    json({ errors: [..."abcdefg"].map((key) => ({ message: "No", path: [key] })) }),
    ResponseError,
    { message: "a: No\nb: No\nc: No\nd: No\ne: No\nand 2 more" },
  ],
  [
    "an error without a message, whose path is no list",
    json({ data: 5, errors: [{ path: "a" }], extensions: "x" }),
    ResponseError,
    { errors: [{ message: '{"path":"a"}', path: ["a"] }], data: undefined, extensions: undefined },
  ],
  [
    "a string of errors beside data",
    json({ data: { a: 1 }, errors: "Partial" }),
    ResponseError,
    { message: "Partial", data: { a: 1 } },
  ],
  ["a reset", reset, NetworkError, { cause: expect.anything() }],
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

test.each([
  ["is too long", { maxResponseBytes: 5 }],
  ["stalls", { timeoutMs: 20 }],
])("a body that %s is cancelled, which frees its socket", async (_, options) => {
  const cancel = jest.fn();
  const body = new ReadableStream({ start: (stream) => stream.enqueue(new Uint8Array(9)), cancel });
  await failure(run(ok, { ...options, fetch: async () => new Response(body) }));
  expect(cancel).toHaveBeenCalledTimes(1);
});

test("a timeout too long for a timer does not fire at once", async () => {
  const slow = (response) => setTimeout(() => ok(response), 20);
  const headers = () => new Promise((resolve) => setTimeout(resolve, 20, {}));
  expect(await run(slow, { timeoutMs: 2 ** 32, headers })).toEqual({ a: 1 });
});

test.each([
  [new Error("fetch failed", { cause: { message: "", code: "ECONNREFUSED" } }), "ECONNREFUSED"],
  [new Error("Offline"), "Offline"],
  ["Offline", "Offline"],
])("a failed fetch is explained by its cause: %#", async (thrown, reason) => {
  const { message } = await failure(run(ok, { fetch: () => Promise.reject(thrown) }));
  expect(message.split("failed: ")[1]).toBe(reason);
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
  expect(same.requests.slice(2).map(({ url }) => url)).toEqual(["/graphql", "/graphql", "/moved"]);
  // The client now knows that the endpoint redirects, and does not first try without following.
  const sent = same.requests.length;
  await client.run(op);
  expect(same.requests.slice(sent).map(({ url }) => url)).toEqual(["/graphql", "/moved"]);

  const other = await scripted(ok);
  await expect(run(plain("", 307, { location: other.url }), { headers })).rejects.toThrow(
    `a redirect to ${new URL(other.url).origin}.`,
  );
  expect(other.requests).toEqual([]);
});

test.each([
  ["that never ends", plain("", 307, { location: "/graphql" }), 6],
  ["to no valid address", plain("", 307, { location: "http://" }), 1],
  ["beside a 201", plain("", 201, { location: "/made" }), 1],
  ["beside a 404", plain("", 404, { location: "/lost" }), 1],
])("a location %s ends in an HttpError", async (_, answer, sent) => {
  const { url, requests } = await scripted(answer);
  const error = await failure(createClient({ url }).run(Q.mutation("a")));
  expect([error.name, error.message.includes("redirect"), requests.length]).toEqual([
    "HttpError",
    sent > 1,
    sent,
  ]);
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

test("a fetch's own error is not kept as the cause if it holds a credential", async () => {
  const error = await failure(run(ok, { headers, fetch: () => Promise.reject(new Error(TOKEN)) }));
  expect(inspect(error)).not.toContain(TOKEN);
});

test("under a name that says nothing, only a long header may be a key", async () => {
  const values = { "x-a": "a-long-opaque-value", "x-b": "short", "x-version": "2026-01-01-beta" };
  const echo = json({ errors: [{ message: Object.values(values).join() }] });
  await expect(run(echo, { headers: values })).rejects.toThrow("[hidden],short,2026-01-01-beta");
});

test("a secret is hidden as a number, in a list and at any depth, but a path stays whole", async () => {
  const deep = JSON.parse(`${"[".repeat(2000)}"hunter2"${"]".repeat(2000)}`);
  const extensions = { numbers: [123456, 987654, 555555], deep };
  const { url } = await scripted(
    json({ errors: [{ message: "hunter2 $t", path: ["hunter2"], extensions }] }),
  );
  const logIn: any = Q.mutation(Q.field("a").args({ secret: 123456, tokens: Q.var("t", "[T]") }));
  const { errors } = await failure(createClient({ url }).run(logIn, { t: [987654, "hunter2"] }));
  expect(errors).toMatchObject([
    { path: ["hunter2"], extensions: { numbers: ["[hidden]", "[hidden]", 555555] } },
  ]);
  expect(JSON.stringify({ ...errors[0], path: [] })).not.toContain("hunter2");
  expect(JSON.stringify(errors[0].extensions.deep).length).toBeLessThan(200);
});

test.each([
  [{ "x y": "1" }, "A header's name has a character that HTTP does not allow."],
  [{ "x-id": "1\n2" }, 'The value of the header "x-id" has a line break'],
])("the headers %j are refused", async (headers, message) => {
  await expect(run(ok, { headers })).rejects.toThrow(message);
});

test("the client's headers may be a Headers object", async () => {
  const { url, requests } = await scripted(ok);
  await createClient({ url, headers: new Headers({ "x-id": "7" }) }).run(op);
  expect(requests[0].headers["x-id"]).toBe("7");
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
  [{ url: "http://me@127.0.0.1/" }, "Pass credentials in headers"],
  [{ url: "http://:secret@127.0.0.1/" }, "Pass credentials in headers"],
  [{ headers: null }, "options.headers: Expected an object or a function."],
  [{ headers: "token" }, "options.headers: Expected an object or a function."],
  [{ subscriptions: {} }, "Expected a graphql-ws or graphql-sse client."],
  [{ timeoutMs: -1 }, "options.timeoutMs: "],
  [{ retry: { attempts: 0 } }, "options.retry"],
  [{ timeout: 5 }, 'Unrecognized key: "timeout"'],
])("createClient refuses %j", (options: any, message) => {
  expect(() => createClient({ url: "http://127.0.0.1/", ...options })).toThrow(message);
});

test("calls refuse what they cannot send", async () => {
  const client: any = createClient({ url: (await scripted(ok)).url });
  for (const notOne of ["{a}", null, Q.field("a")])
    await expect(client.run(notOne)).rejects.toThrow("Expected an operation.");
  await expect(client.run(Q.subscription("a"))).rejects.toThrow("Use client.subscribe()");
  await expect(client.send(Q.subscription("a"))).rejects.toThrow("Use client.subscribe()");
  await expect(client.send(op, { extra: 1 })).rejects.toThrow(BuildError);
});

test("send throws if no GraphQL response arrives", async () => {
  const client = createClient({ url: (await scripted(plain("", 404))).url });
  await expect(client.send(op)).rejects.toThrow(HttpError);
});

test("a signal that has aborted stops every kind of call before it sends anything", async () => {
  const { url, requests } = await scripted(ok);
  const [subscribe, headers, onEvent] = [jest.fn(), jest.fn(), jest.fn()];
  const client: any = createClient({ url, subscriptions: { subscribe }, headers, onEvent });
  const signal = AbortSignal.abort("stop");
  const calls = [
    client.run(op, {}, { signal }),
    client.batch([], { signal }),
    client.mutateMany([Q.mutation("a")], { signal }),
    client.pages(Q.query(Q.field("a").all().nodes("id")), {}, { signal, prefetch: true }).next(),
  ];
  expect(await Promise.all(calls.map(failure))).toEqual(Array(4).fill("stop"));
  expect(onEvent).not.toHaveBeenCalled();
  await expect(client.subscribe(Q.subscription("a"), {}, { signal }).next()).rejects.toBe("stop");
  expect([requests, subscribe.mock.calls, headers.mock.calls]).toEqual([[], [], []]);
});

test("without retries, a lost connection is not tried again", async () => {
  const { url, requests } = await scripted(reset);
  await failure(createClient({ url, retry: false }).run(op));
  expect(requests).toHaveLength(1);
});

test.each([
  ["has no path", { data: { a: 1 }, errors: [{ message: "No" }] }],
  ["leaves no data", { data: null, errors: [{ message: "No", path: ["a"] }] }],
])("onError does not excuse an error that %s", async (_, body) => {
  const client = createClient({ url: (await scripted(json(body))).url });
  await expect(client.run(op, {}, { onError: () => undefined })).rejects.toThrow(ResponseError);
});
