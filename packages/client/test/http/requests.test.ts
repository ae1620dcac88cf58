// What goes to the server, and when it is given up.
import { Q } from "querent";
import { createClient, HttpError, TimeoutError } from "querent/client";

import { failure, json, plain, proxy, scripted } from "../../../support/http";

const ok = json({ data: { a: 1 } });
const op = Q.query("a");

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

test("the client's headers may be a Headers object", async () => {
  const { url, requests } = await scripted(ok);
  await createClient({ url, headers: new Headers({ "x-id": "7" }) }).run(op);
  expect(requests[0].headers["x-id"]).toBe("7");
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

test("a timeout too long for a timer does not fire at once", async () => {
  const slow = (response) => setTimeout(() => ok(response), 20);
  const headers = () => new Promise((resolve) => setTimeout(resolve, 20, {}));
  expect(await run(slow, { timeoutMs: 2 ** 32, headers })).toEqual({ a: 1 });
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

test.each([{ "x y": "1" }, { "x-id": "1\n2" }])(
  "the headers %j are refused, and nothing is sent",
  async (headers) => {
    const { url, requests } = await scripted(ok);
    await expect((async () => createClient({ url, headers }).run(op))()).rejects.toThrow(/header/i);
    expect(requests).toEqual([]);
  },
);

const TOKEN = "ghp_0123456789";
const headers = { Authorization: `Bearer ${TOKEN}`, "X-Shopify-Access-Token": "shpat_42" };

test("follows a redirect within the origin, and never to another", async () => {
  const same = await proxy(
    undefined,
    () => (response) =>
      (response.req.url === "/moved" ? ok : plain("", 308, { location: "/moved" }))(response),
  );
  const client = createClient({ url: same.url, headers });
  for (const one of [Q.mutation("a"), op, op]) expect(await client.run(one)).toEqual({ a: 1 });
  expect(same.requests.filter(({ url }) => url === "/moved")).toHaveLength(3);

  const other = await scripted(ok);
  await expect(run(plain("", 307, { location: other.url }), { headers })).rejects.toThrow(
    `a redirect to ${new URL(other.url).origin}.`,
  );
  expect(other.requests).toEqual([]);
});

test.each([
  ["that never ends", plain("", 307, { location: "/graphql" }), true],
  ["to no valid address", plain("", 307, { location: "http://" }), false],
  ["beside a 201", plain("", 201, { location: "/made" }), false],
  ["beside a 404", plain("", 404, { location: "/lost" }), false],
])("a location %s ends in an HttpError", async (_, answer, isFollowed) => {
  const { url, requests } = await scripted(answer);
  const error = await failure(createClient({ url }).run(Q.mutation("a")));
  expect(error).toBeInstanceOf(HttpError);
  expect([error.message.includes("redirect"), requests.length > 1]).toEqual([
    isFollowed,
    isFollowed,
  ]);
  expect(requests.length).toBeLessThanOrEqual(6);
});
