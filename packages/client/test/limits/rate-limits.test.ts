// Only a real rate limit holds other calls back, and for as long as the server says.
import { inspect } from "node:util";

import { Q } from "querent";
import { HttpError, ResponseError } from "querent/client";

import { failure } from "../../../support/http";
import { delay, finish, useFakeClock } from "../clock";
import { clientWith, NULLS, refusal, reply, times } from "../in-memory";
import { sizesIn } from "../tracker";

const SECONDARY = "You have exceeded a secondary rate limit";

const quota = () => ({
  "x-ratelimit-remaining": "4000",
  "x-ratelimit-reset": String(Math.floor(Date.now() / 1000) + 3000),
});

const user = Q.query(Q.field("user").args({ login: Q.var("login", "String!") }));
const query = Q.query("a");

/** How long another call is held after one has got this reply, and how often that one is sent. */
async function afterReply(login, error, status, options = {}) {
  const answer = ({ variables }) => variables && reply({ errors: [error] }, status, quota());
  const { client, requests } = clientWith(answer, options);
  const failed = failure(client.run(user, { login }));
  const start = Date.now() + 10;
  await finish(Promise.all([failed, delay(10).then(() => client.run(query))]));
  return {
    heldMs: requests.find(({ variables }) => !variables).at - start,
    sent: requests.length - 1,
  };
}

async function waitAfter(headers) {
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "x-ratelimit-remaining": "0", ...headers }),
  );
  await finish(client.run(query));
  return requests[1].at - requests[0].at;
}

const pausing = (seconds) => (_, number) =>
  number === 1 && reply("", 429, { "retry-after": String(seconds) });

const numbered = Q.query(Q.field("a").args({ n: Q.var("n", "Int") }));

useFakeClock();

test.each([
  [
    "GitHub's",
    "secondary rate",
    {
      type: "NOT_FOUND",
      path: ["user"],
      message: "Could not resolve to a User with the login of 'secondary rate'.",
    },
    200,
  ],
  ["stored text", "x", { path: ["user"], message: SECONDARY }, 403],
  [
    "a bad variable",
    SECONDARY,
    { message: `Variable "$login" got invalid value "${SECONDARY}"` },
    400,
  ],
  ["no path, at the start", SECONDARY, { message: `${SECONDARY} is no login` }, 200],
  ["no path, from stored text", "x", { message: `Duplicate: ${SECONDARY}` }, 200],
  [
    "Cloudflare's words",
    "Rate limiter budget depleted",
    { message: "rate limiter budget depleted is no login" },
    200,
  ],
])("an echo is no rate limit: %s", async (_, login, error, status) => {
  expect(await afterReply(login, error, status)).toEqual({ heldMs: 0, sent: 1 });
});

describe("a field's own rate limit", () => {
  const limit = (code) => ({ message: "Not so fast", path: ["user"], extensions: { code } });

  test.each([
    ["RATE_LIMITED", 200],
    ["THROTTLED", 200],
    ["RATELIMITED", 400],
    ["SLOW", 429],
  ])("delays only its own query: %s under %i", async (code, status) => {
    expect(await afterReply("x", limit(code), status)).toEqual({ heldMs: 0, sent: 5 });
  });

  test("holds no other call though an error of another kind has no path", async () => {
    const errors = [limit("RATE_LIMITED"), { message: "Deprecated" }];
    const { client, requests } = clientWith(({ variables }) => variables && reply({ errors }));
    const calls = [
      failure(client.run(user, { login: "x" })),
      delay(1).then(() => client.run(query)),
    ];
    await finish(Promise.all(calls));
    expect(requests[1].at - requests[0].at).toBe(1);
  });

  test("gives its code to other calls that fail on a wait that classify names", async () => {
    const classify = () => ({ cause: "rate-limit", waitMs: 3_600_000 });
    const { client } = clientWith(() => reply({ errors: [limit("SLOW")] }), { classify });
    await failure(client.run(query));
    expect((await failure(client.run(query))).errors).toMatchObject([
      { extensions: { code: "SLOW" } },
    ]);
  });

  test("holds all calls if classify says so", async () => {
    const classify = () => ({ cause: "rate-limit", waitMs: 1000 });
    expect((await afterReply("x", limit("SLOW"), 200, { classify })).heldMs).toBeGreaterThan(900);
  });
});

test("an echo in a 403 that is no GraphQL response is no rate limit", async () => {
  const { client } = clientWith(({ variables }) => reply(`Blocked: ${variables.login}`, 403));
  expect(await finish(failure(client.run(user, { login: SECONDARY })), 0)).toMatchObject({
    retryAt: undefined,
  });
});

test("a limit that names no wait holds other calls for a few seconds at a time", async () => {
  const limited = { errors: [{ message: "No", extensions: { code: "RATE_LIMITED" } }] };
  const { client } = clientWith(({ variables }) => variables && reply(limited));
  const failed = failure(client.run(user, { login: "x" }));
  await finish(
    delay(1000).then(() => client.run(query)),
    5000,
  );
  await finish(failed);
  await finish(client.run(query), 2000);
});

test("an echo of a page limit does not shrink later pages", async () => {
  const rows = Q.query(
    Q.field("rows")
      .args({ q: Q.var("q", "String") })
      .all()
      .nodes("id"),
  );
  const { client, requests } = clientWith(({ variables: { q } }) =>
    q ? refusal(`Bad search: ${q}`) : NULLS,
  );
  for (const q of ["first cannot exceed 1", "first cannot exceed 2"]) {
    await failure(client.run(rows, { q }));
    await client.run(rows, { q: "" });
    expect(sizesIn(requests.at(-1))).toEqual(sizesIn(requests[0]));
  }
});

describe.each(["x-ratelimit-reset", "ratelimit-reset", "retry-after"])("%s", (name) => {
  test.each([
    ["epoch milliseconds", () => Date.now() + 36_000],
    ["epoch seconds", () => Math.floor(Date.now() / 1000) + 36],
    ["seconds from now", () => 36],
  ])("is waited for in %s", async (_, value) => {
    expect(Math.abs((await waitAfter({ [name]: String(value()) })) - 36_000)).toBeLessThanOrEqual(
      1000,
    );
  });
});

test.each([() => 100_000, () => Date.now() * 1000, () => Date.now() + 2 * 86_400_000])(
  "a reset more than a day away is ignored",
  async (value) => {
    expect(await waitAfter({ "x-ratelimit-reset": String(value()) })).toBeLessThan(1000);
  },
);

test("a Retry-After of a week fails its call, and holds others for a day at most", async () => {
  const { client } = clientWith(
    (_, number) => number === 1 && reply("", 429, { "retry-after": "604800" }),
  );
  expect((await failure(client.run(query))).retryAt - Date.now()).toBe(604_800_000);
  jest.advanceTimersByTime(86_400_000);
  expect(await client.run(query)).toEqual({ a: 1 });
});

test("the default attempts outlast Hasura's window of a minute", async () => {
  const random = jest.spyOn(Math, "random").mockReturnValue(0);
  const opensAt = Date.now() + 61_000;
  const limited = {
    errors: [{ message: "No", extensions: { code: "rate-limit-exceeded", path: "$" } }],
  };
  const { client } = clientWith(() => Date.now() < opensAt && reply(limited));
  expect(await finish(client.run(query))).toEqual({ a: 1 });
  random.mockRestore();
});

test("Cloudflare's limit is waited out for the five minutes that it names", async () => {
  const message = "rate limiter budget depleted, try again after 5 minutes";
  const limited = { data: null, errors: [{ message, path: null, extensions: { code: "budget" } }] };
  const { client, requests } = clientWith((_, number) => number === 1 && reply(limited), {
    retry: { maxWaitMs: Infinity },
  });
  await finish(client.run(query));
  expect(requests[1].at - requests[0].at).toBe(300_000);
});

test("calls that wait for 100 s leave in order", async () => {
  const { client, requests } = clientWith(pausing(100), { concurrency: 1 });
  const calls = Promise.all(times(200, (n) => client.run(numbered, { n })));
  await finish(calls);
  expect(requests.slice(1).map(({ variables }) => variables.n)).toEqual(times(200, (n) => n));
});

test("calls that are aborted while they wait leave no timer, and block no other", async () => {
  const { client } = clientWith(pausing(10), { concurrency: 1 });
  const controller = new AbortController();
  const calls = times(20, (n) =>
    client.run(numbered, { n }, { signal: n < 19 ? controller.signal : undefined }),
  );
  void delay(100).then(() => controller.abort());
  const results = await finish(Promise.allSettled(calls), 10_000);
  expect(results.map(({ status }) => status)).toEqual([...Array(19).fill("rejected"), "fulfilled"]);
  expect(jest.getTimerCount()).toBe(0);
});

const wait = { "retry-after": "3600", "x-account": "acme" };

const limit = {
  message: "No quota for acme",
  type: "RATE_LIMITED",
  extensions: { code: "QUOTA", account: "acme" },
};

test.each<[any, any, any]>([
  [() => reply("No quota for acme", 429, wait), HttpError, { status: 429 }],
  [() => reply("acme is down", 503, wait), HttpError, { status: 503 }],
  [
    () =>
      reply({ data: { a: "acme" }, errors: [limit], extensions: { account: "acme" } }, 200, wait),
    ResponseError,
    { status: 200, errors: [{ type: "RATE_LIMITED", extensions: { code: "QUOTA" } }] },
  ],
  [
    () => reply({ errors: [{ message: "acme", path: ["a"], code: "acme" }, limit] }, 200, wait),
    ResponseError,
    { errors: [{ type: "RATE_LIMITED" }] },
  ],
])(
  "a call that fails on another's limit gets its kind, but none of its words: %#",
  async (answer, kind, same) => {
    const { client, requests } = clientWith(answer);
    const [first, second] = [
      await failure(client.run(Q.query("a"))),
      await failure(client.run(Q.query("a"))),
    ];
    expect(requests).toHaveLength(1);
    expect(first.message).toContain("acme");
    expect(second).toBeInstanceOf(kind);
    expect(second).toMatchObject({ ...same, retryAt: first.retryAt });
    expect(inspect([second, [...second.headers]], { depth: null })).not.toContain("acme");
  },
);

test("an entry's retryAt counts from its own reply, however long the rest of the batch takes", async () => {
  const errors = ["q0_a", "q1_a"].map((key) => ({
    message: "No",
    path: [key],
    extensions: { code: "THROTTLED" },
  }));
  const limited = () =>
    reply({ data: { q0_a: null, q1_a: null }, errors }, 200, { "retry-after": "10" });
  const { client } = clientWith((_, number) => (number === 1 ? limited() : delay(3000)), {
    retry: false,
  });
  const start = Date.now();
  const [{ reason }] = await finish(
    client.batch(
      times(3, () => Q.query("a")),
      { size: 2 },
    ),
  );
  expect([reason.retryAt - start, Date.now() - start]).toEqual([10_000, 3000]);
});
