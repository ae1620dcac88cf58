// A mutation runs at most once.
import { Q } from "querent";

import { finish, useFakeClock } from "../clock";
import { clientWith, reply } from "../in-memory";

const data = { pay: { id: 1 } };
const moved = { location: "/graphql" };
const code = (code, more = {}) => ({ errors: [{ message: "No", extensions: { code }, ...more }] });

async function requestsFor(op, answer, options = {}) {
  let tokens = 0;
  const headers = () => ({ authorization: String(tokens++) });
  const { client, requests } = clientWith(
    (_, number) => number === 1 && reply(...(answer as [any])),
    { headers, ...options },
  );
  await finish(Promise.allSettled([client.run(op)]));
  return requests.length;
}

const ONE = Q.mutation("pay", "__typename");
const SEVERAL = Q.mutation(Q.field("pay").as("a"), Q.on("Mutation").select(Q.field("pay").as("b")));

useFakeClock();

const [NEVER, ALONE, ALWAYS] = [
  [1, 1],
  [2, 1],
  [2, 2],
];

const bucket = {
  cost: { requestedQueryCost: 10, throttleStatus: { currentlyAvailable: 0, restoreRate: 100 } },
};

test.each<[string, any, number[]]>([
  ["data under a 429", [{ data }, 429], NEVER],
  ["data under a 401", [{ data }, 401], NEVER],
  ["data under a redirect", [{ data }, 307, moved], NEVER],
  ["data that is cut, under a 429", ['{"data":{"pay"', 429], NEVER],
  ["a path under a 401", [code("UNAUTHENTICATED", { path: ["pay"] }), 401], NEVER],
  ["a path in errors that are no list", [{ errors: { message: "No", path: ["pay"] } }, 429], NEVER],
  ["null data under a 200", [{ data: null, ...code("RATE_LIMITED") }], NEVER],
  ["a rejected token beside null data", [{ data: null, ...code("UNAUTHENTICATED") }], NEVER],
  ["data beside a rate limit", [{ data, ...code("RATE_LIMITED") }], NEVER],
  ["a 500", ["", 500], NEVER],
  ["a 403 that names no wait", ["", 403], NEVER],
  ["a 403 that names a wait", ["", 403, { "retry-after": "1" }], ALWAYS],
  ["null data alone under a 429", [{ data: null }, 429], ALONE],
  ["an empty list of errors under a 429", [{ errors: [] }, 429], ALWAYS],
  ["a redirect with an error", [code("MOVED"), 307, moved], ALWAYS],
  [
    "GitHub's limit by its other name",
    [{ errors: [{ message: "No", type: "RATE_LIMIT" }] }],
    ALWAYS,
  ],
  [
    "GitLab's abort",
    [{ errors: [{ message: "This endpoint has been requested too many times" }] }, 429],
    ALONE,
  ],
  ["a Hasura Action's rate limit", [code("RATE_LIMITED")], ALONE],
  ["a Hasura Action's throttle", [code("THROTTLED")], ALONE],
  ["a Hasura Action's rejected token", [code("UNAUTHENTICATED")], ALONE],
  ["null data under a 429", [{ data: null, ...code("X") }, 429], ALONE],
  ["a 401", [code("UNAUTHENTICATED"), 401], ALWAYS],
  ["a 429 that is no GraphQL response", ["Slow down", 429], ALWAYS],
  ["a redirect", ["", 308, moved], ALWAYS],
  ["GitHub's primary limit", [{ errors: [{ message: "No", type: "RATE_LIMITED" }] }], ALWAYS],
  [
    "GitHub's secondary limit",
    [{ message: "You have exceeded a secondary rate limit" }, 403],
    ALWAYS,
  ],
  ["Shopify's throttle", [{ ...code("THROTTLED"), extensions: bucket }], ALWAYS],
  ["Linear's limit", [code("RATELIMITED"), 400], ALWAYS],
  ["Hasura's own limit", [code("rate-limit-exceeded")], ALWAYS],
  ["Hasura's own rejected token", [code("invalid-jwt")], ALWAYS],
  ["monday.com's limit", [code("COMPLEXITY_BUDGET_EXHAUSTED")], ALWAYS],
  ["Apollo Router's limit", [code("REQUEST_RATE_LIMITED"), 503], ALWAYS],
])(
  "after %s, %j, the requests for one root field and for several are %j",
  async (_, answer, expected) => {
    expect([await requestsFor(ONE, answer), await requestsFor(SEVERAL, answer)]).toEqual(expected);
  },
);

test("classify can vouch that a rejection comes before execution, but not against the reply's own data", async () => {
  const classify = () => ({ cause: "rate-limit" });
  expect(await requestsFor(SEVERAL, [code("EASY")], { classify })).toBe(2);
  expect(await requestsFor(SEVERAL, [{ data, ...code("EASY") }], { classify })).toBe(1);
});

test("a persisted mutation is not sent with its text beside data", async () => {
  jest.useRealTimers();
  const answer = () => reply({ data, errors: "PersistedQueryNotFound" }, 400);
  const { client, requests } = clientWith(answer, { persisted: true });
  await expect(client.run(ONE)).rejects.toThrow();
  expect(requests).toHaveLength(1);
});

test("a reply that is too long to read proves nothing, whatever its status", async () => {
  expect(await requestsFor(ONE, [{ data }, 307, moved], { maxResponseBytes: 5 })).toBe(1);
});
