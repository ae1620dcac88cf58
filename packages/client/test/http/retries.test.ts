import { Q } from "querent";
import { createClient, HttpError } from "querent/client";

import { cutBody, failure, json, plain, reset, scripted } from "../../../support/http";

const ok = json({ data: { a: 1 } });
const quick = { retry: { attempts: 3, maxWaitMs: 1 } };
const query = Q.query("a");
const mutation = Q.mutation("a");

const github = (type, headers) =>
  json({ errors: [{ type, message: "API rate limit exceeded" }] }, 200, headers);

/** The first wait that an answer causes. The call is aborted during it. */
async function waitAfter(answer) {
  const controller = new AbortController();
  let wait;
  const onEvent = (event) =>
    event.type === "wait" && ((wait = event), setTimeout(() => controller.abort("stop")));
  const client = createClient({
    url: (await scripted(answer)).url,
    retry: { maxWaitMs: Infinity },
    onEvent,
  });
  await expect(client.run(query, {}, { signal: controller.signal })).rejects.toBe("stop");
  return wait;
}

const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000);

const throttled = (extensions = undefined) =>
  json({ errors: [{ message: "Throttled", extensions: { code: "THROTTLED" } }], extensions });

const transient: any = [
  ["a reset", reset],
  ["a cut body", cutBody],
  ["JSON that just ends", plain('{"data":{"a"', 200)],
  ...[408, 500, 502, 503, 504].map((status) => [status, plain("", status)]),
];

test.each(transient)("after %s, a query is sent again and a mutation is not", async (_, answer) => {
  const { url, requests } = await scripted(answer, ok, answer, ok);
  const client = createClient({ url, ...quick });
  expect(await client.run(query)).toEqual({ a: 1 });
  await failure(client.run(mutation));
  expect(requests).toHaveLength(3);
});

test.each([
  plain("", 400),
  plain("", 403),
  plain("", 400, { "retry-after": "1" }),
  plain("", 400, { "x-contentful-ratelimit-reset": "1" }),
  plain("secondary rate", 400),
  plain("<html>", 200),
  plain('{"message":"No"}', 200),
  plain('{"message":', 400),
  json({ errors: [{ message: "No such field" }] }, 200, { "x-ratelimit-remaining": "0" }),
  json({ errors: [{ message: "Bad limit", path: ["a"] }] }, 200, { "x-ratelimit-remaining": "0" }),
  json({ data: {}, errors: [{ message: "Bad limit" }] }, 200, { "x-ratelimit-remaining": "0" }),
  json({ errors: [{ message: "x" }] }, 500),
  json({ errors: [{ message: "x", extensions: { code: "MAX_COST_EXCEEDED" } }] }),
])("what waiting cannot mend is not retried", async (answer) => {
  const { url, requests } = await scripted(answer);
  await failure(createClient({ url }).run(query));
  expect(requests).toHaveLength(1);
});

test("attempts are bounded, and the backoff grows, with jitter", async () => {
  const { url, requests } = await scripted(plain("", 503));
  const events = [];
  await expect(
    createClient({ url, retry: { attempts: 3 }, onEvent: (event) => events.push(event) }).run(
      query,
    ),
  ).rejects.toThrow(HttpError);
  expect(requests).toHaveLength(3);
  expect(events.map(({ type, attempt }) => attempt ?? type)).toEqual([1, "wait", 2, "wait", 3]);
  expect(events[1].ms).toBeLessThanOrEqual(200);
  expect(events[3].ms).toBeGreaterThanOrEqual(200);
  const firsts = await Promise.all(
    Array.from({ length: 6 }, async () => (await waitAfter(plain("", 503))).ms),
  );
  expect(new Set(firsts).size).toBeGreaterThan(1);
});

const linear = (more, headers) =>
  json({ errors: [{ message: "No", extensions: { code: "RATELIMITED" }, ...more }] }, 400, headers);

describe("the wait that a server asks for", () => {
  const reset = () => ({
    "x-ratelimit-reset": String(Math.round(inSeconds(900).getTime() / 1000)),
  });
  const secondary = "You have exceeded a secondary rate limit.";
  const date = "Sun, 06 Nov 1994 08:47:37 GMT";
  const cost = {
    requestedQueryCost: 752,
    throttleStatus: { currentlyAvailable: 52, restoreRate: 100 },
  };

  test.each([
    ["Retry-After in seconds", () => plain("", 429, { "retry-after": "30" }), 30],
    [
      "Retry-After as a date",
      () => plain("", 503, { "retry-after": inSeconds(300).toUTCString() }),
      300,
    ],
    [
      "an RFC 850 date, by the server's clock",
      () => plain("", 429, { date, "retry-after": "Sunday, 06-Nov-94 08:49:37 GMT" }),
      120,
    ],
    [
      "an asctime date",
      () => plain("", 429, { date, "retry-after": "Sun Nov  6 08:49:37 1994" }),
      120,
    ],
    [
      "a date with a zone",
      () => plain("", 429, { date, "retry-after": "Sun, 06 Nov 1994 10:49:37 +0200" }),
      120,
    ],
    ["a Retry-After that is neither", () => plain("", 429, { "retry-after": "2 9" }), 0],
    ["a Retry-After with a fraction", () => plain("", 429, { "retry-after": "2.0" }), 2],
    ["a Retry-After on a 500", () => plain("", 500, { "retry-after": "30" }), 30],
    ...[520, 522, 524].map((status): any => [
      `Cloudflare's ${status}`,
      () => plain("", status),
      0.15,
    ]),
    [
      "GitHub's primary limit",
      () => github("RATE_LIMITED", { ...reset(), "x-ratelimit-remaining": "0" }),
      900,
    ],
    [
      "the same with points left",
      () => github("RATE_LIMIT", { ...reset(), "x-ratelimit-remaining": "3" }),
      900,
    ],
    [
      "the same as a bare 403",
      () => plain("", 403, { ...reset(), "x-ratelimit-remaining": "0" }),
      900,
    ],
    [
      "Linear's, for the points that the query lacks",
      () =>
        linear(
          {},
          {
            "x-complexity": "5100",
            "x-ratelimit-complexity-limit": "250000",
            "x-ratelimit-complexity-remaining": "100",
            "x-ratelimit-complexity-reset": "3500",
          },
        ),
      72,
    ],
    [
      "the same for one field, which has nothing to do with the reset",
      () => linear({ path: ["a"] }, { "x-ratelimit-complexity-reset": "700" }),
      0.25,
    ],
    [
      "Cloudflare's, without its minutes",
      () => json({ errors: [{ message: "rate limiter budget depleted" }] }),
      0.25,
    ],
    [
      "a 403 with no points left and no reset",
      () => plain("", 403, { "x-ratelimit-remaining": "0" }),
      0.25,
    ],
    ["a reset that has passed", () => plain("", 429, { "ratelimit-reset": "1000000000" }), 0.25],
    ["a reset that is no number", () => plain("", 429, { "ratelimit-reset": "0x99" }), 0.25],
    ["GitHub's secondary limit", () => json({ message: secondary }, 403, reset()), 60],
    [
      "the same inside a 200",
      () => json({ errors: [{ message: secondary }] }, 200, { "retry-after": "45" }),
      45,
    ],
    [
      "the same with no points left",
      () => json({ message: secondary }, 403, { ...reset(), "x-ratelimit-remaining": "0" }),
      900,
    ],
    ["Shopify's throttle", () => throttled({ cost }), 7],
    ["the same without a cost", () => throttled(), 1],
    [
      "the same with a bucket that never refills",
      () => throttled({ cost: { ...cost, throttleStatus: { currentlyAvailable: 52 } } }),
      1,
    ],
  ])("%s", async (_, answer, seconds) => {
    const { ms } = await waitAfter(answer());
    expect(Math.abs(ms / 1000 - seconds)).toBeLessThan(seconds < 100 ? 0.3 : 5);
  });
});

test("a wait holds back all of the client's calls", async () => {
  const cost = {
    requestedQueryCost: 30,
    throttleStatus: { currentlyAvailable: 0, restoreRate: 100 },
  };
  const { url, requests } = await scripted(throttled({ cost }), ok);
  const client = createClient({ url, concurrency: 1 });
  await Promise.all([client.run(query), client.run(query), client.run(mutation)]);
  expect(requests).toHaveLength(4);
  expect(requests[1].at - requests[0].at).toBeGreaterThanOrEqual(299);
});

test("a wait past maxWaitMs fails at once, for later calls too, and says when to come back", async () => {
  const { url, requests } = await scripted(plain("", 429, { "retry-after": "3600" }));
  const client = createClient({ url });
  for (const error of [await failure(client.run(query)), await failure(client.run(query))]) {
    expect(error.retryAt.getTime() / 60_000).toBeCloseTo(inSeconds(3600).getTime() / 60_000, 0);
    expect(error.message).toContain(`Try again at ${error.retryAt.toISOString()}.`);
  }
  expect(requests).toHaveLength(1);
});

test.each([
  ["rate-limit", plain("", 429)],
  ["server", plain("", 503)],
  ["network", reset],
])("a wait's event gives the reason %s", async (reason, answer) => {
  expect((await waitAfter(answer)).reason).toBe(reason);
});

test("only a failure that waiting may mend says when to come back, however late that is", async () => {
  const retryAtAfter = async (status) => {
    const { url } = await scripted(plain("", status, { "retry-after": "9".repeat(20) }));
    return (await failure(createClient({ url }).run(query))).retryAt?.getUTCFullYear();
  };
  expect(await Promise.all([429, 503, 401].map(retryAtAfter))).toEqual([275760, 275760, undefined]);
});

test("without retries, a lost connection is not tried again", async () => {
  const { url, requests } = await scripted(reset);
  await failure(createClient({ url, retry: false }).run(query));
  expect(requests).toHaveLength(1);
});
