// How the second release behaved with tokens and limits. It must go on compiling and passing, so never edit it to suit a change.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

import { Q } from "querent";
import { createClient, type ClientOptions } from "querent/client";

const url = "http://localhost/graphql";
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

// Twenty calls with an expired token cause one refresh, however the function takes its argument.
let [token, refreshes] = ["", 0];
async function authorize({ rejected }: { rejected: boolean }) {
  if (rejected) token = await setTimeout(10, `new ${++refreshes}`);
  return { authorization: token };
}
const forms: ClientOptions["headers"][] = [
  authorize,
  ({ rejected }) => authorize({ rejected }),
  (...args) => authorize(...args),
  (last = { rejected: false }) => authorize(last),
];
for (const headers of forms) {
  [token, refreshes] = ["old", 0];
  const client = createClient({
    url,
    headers,
    fetch: async (_, init) => {
      const a = new Headers(init.headers).get("authorization");
      return a === "old" ? new Response("", { status: 401 }) : Response.json({ data: { a } });
    },
  });
  const calls = times(20, (index) => client.run(index % 2 ? Q.query("a") : Q.mutation("a")));
  assert.deepEqual(await Promise.all(calls), Array(20).fill({ a: "new 1" }));
}

// A batch gets past a limit in any words, and a query that breaks the server fails alone, with or without retries.
const echo = Q.query(Q.field("echo").args({ n: Q.var("n", "Int!") }));
for (const retry of [false, { maxWaitMs: 1 }] as const) {
  const client = createClient({
    url,
    retry,
    async fetch(_, { body }) {
      const values = Object.entries(JSON.parse(String(body)).variables);
      if (values.length > 4) return Response.json({ errors: [{ message: "Zu viel" }] });
      if (values.some(([, n]) => n === 13)) return new Response("Oops", { status: 500 });
      return Response.json({
        data: Object.fromEntries(values.map(([name, n]) => [name.replace(/n$/, "echo"), n])),
      });
    },
  });
  const results = await client.batch(times(30, (n) => [echo, { n }] as const));
  assert.deepEqual(
    results.map((result) =>
      result.status === "fulfilled" ? result.value.echo : result.reason.status,
    ),
    times(30, (n) => (n === 13 ? 500 : n)),
  );
}

// A large integer keeps its digits.
const exact = createClient({
  url,
  fetch: async () => new Response('{"data":{"a":[9007199254740993,1152921504606846976]}}'),
});
assert.deepEqual(await exact.run(Q.query("a")), { a: ["9007199254740993", "1152921504606846976"] });
