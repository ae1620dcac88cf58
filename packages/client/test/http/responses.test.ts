import { once } from "node:events";

// Each kind of response gives data or a typed error.
import { Q, QuerentError } from "querent";
import { createClient, HttpError, NetworkError, ResponseError } from "querent/client";

import { collect, cutBody, failure, json, plain, reset, scripted } from "../../../support/http";
import { clientWith, reply } from "../in-memory";

const op = Q.query("a");

const run = async (answer, options = {}) =>
  createClient({ url: (await scripted(answer)).url, retry: false, ...options }).run(op);

const ok = json({ data: { a: 1 } });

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

test("a response past maxResponseBytes is refused", async () => {
  await expect(
    run(json({ data: { a: "x".repeat(99) } }), { maxResponseBytes: 100 }),
  ).rejects.toThrow("more than 100 bytes");
});

test.each([
  ["is too long", { maxResponseBytes: 5 }],
  ["stalls", { timeoutMs: 200 }],
])("a body that %s frees its socket", async (_, options) => {
  let closed;
  const stall = (response) => {
    closed = once(response, "close");
    response.write('{"data":{');
  };
  await failure(run(stall, options));
  await expect(closed).resolves.toEqual([]);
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

test("send throws if no GraphQL response arrives", async () => {
  const client = createClient({ url: (await scripted(plain("", 404))).url });
  await expect(client.send(op)).rejects.toThrow(HttpError);
});

test.each([
  ["has no path", { data: { a: 1 }, errors: [{ message: "No" }] }],
  ["leaves no data", { data: null, errors: [{ message: "No", path: ["a"] }] }],
])("onError does not excuse an error that %s", async (_, body) => {
  const client = createClient({ url: (await scripted(json(body))).url });
  await expect(client.run(op, {}, { onError: () => undefined })).rejects.toThrow(ResponseError);
});

test("a reply with none of a query's keys is an error in each call", async () => {
  const { client } = clientWith(() => reply({ data: { other: 1 } }));
  const op = Q.query(Q.field("rows").all().nodes("id"));
  await expect(client.run(Q.query("a"))).rejects.toThrow("none of the fields");
  await expect(collect(client.pages(op))).rejects.toThrow("none of the fields");
  expect((await client.batch([op, op])).map(({ status }) => status)).toEqual([
    "rejected",
    "rejected",
  ]);
  expect(await client.run(Q.query(Q.field("a").skip(true)))).toEqual({});
});

test("a search field that Shopify ignores is an error, and its rows are withheld", async () => {
  const search = [{ path: ["products"], warnings: [{ field: "tga", code: "invalid_field" }] }];
  const { client } = clientWith(() =>
    reply({ data: { products: { edges: [{ node: { id: 1 } }] } }, extensions: { search } }),
  );
  const op = Q.query(Q.field("products").args({ first: 5, query: "tga:old" }).nodes("id"));
  await expect(client.run(op)).rejects.toThrow('products: The search has no field "tga"');
  expect(await client.run(op, {}, { onError() {} })).toEqual({ products: null });
});
