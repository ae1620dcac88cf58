// How the first release behaved under load and concurrency. It must go on compiling and passing, so never edit it to suit a change.
import assert from "node:assert/strict";
import { setImmediate, setTimeout } from "node:timers/promises";

import { Q } from "querent";
import { createClient, HttpError, type ClientOptions } from "querent/client";
import * as z from "zod";

const [query, mutation] = [Q.query("a"), Q.mutation("a")];
const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Without an `answer`, the server echoes the token. */
function clientWith(options: Partial<ClientOptions>, answer?: () => Response | undefined) {
  const flight = { now: 0, most: 0, all: 0 };
  async function fetch(_: string, { headers }: RequestInit): Promise<Response> {
    flight.all++;
    flight.most = Math.max(flight.most, ++flight.now);
    await setImmediate();
    flight.now--;
    return answer?.() ?? Response.json({ data: { a: new Headers(headers).get("authorization") } });
  }
  return { client: createClient({ url: "http://localhost/graphql", fetch, ...options }), flight };
}

// One object of headers, changed between calls that are not awaited: a call's own, and the client's.
for (const isOwn of [true, false]) {
  const headers = { authorization: "" };
  const { client } = clientWith(isOwn ? {} : { headers });
  const calls = times(3, (index) => {
    headers.authorization = `token ${index}`;
    return client.run(query, {}, isOwn ? { headers } : {});
  });
  assert.deepEqual(
    await Promise.all(calls),
    times(3, (index) => ({ a: `token ${index}` })),
  );
}

// A headers function with an optional parameter of its own gets no argument, also after a 401.
{
  const forced: boolean[] = [];
  const headers = (force = false) => (forced.push(force), { authorization: "token" });
  await assert.rejects(
    clientWith({ headers }, () => new Response("", { status: 401 })).client.run(query),
    HttpError,
  );
  assert.deepEqual([...new Set(forced)], [false]);
}

// The function is called as each request leaves, and mutations leave in order.
{
  let sent = 0;
  const headers = async () => (await setTimeout(1), { authorization: `after ${flight.all}` });
  const { client, flight } = clientWith({ headers, concurrency: 1 });
  const results = await Promise.all(times(20, () => client.run(mutation)));
  assert.deepEqual(
    results,
    times(20, () => ({ a: `after ${sent++}` })),
  );
}

// 100,000 calls at once all end, within the concurrency.
{
  const { client, flight } = clientWith({});
  await Promise.all(times(100_000, () => client.run(query)));
  assert.deepEqual(flight, { now: 0, most: 8, all: 100_000 });
}

// A large double is a number to a rule that wants one.
{
  const { client } = clientWith({}, () => new Response('{"data":{"a":1152921504606846976}}'));
  assert.deepEqual(await client.run(query.returns(z.object({ a: z.number() }))), { a: 2 ** 60 });
}

// A rate limit is waited out, also by a mutation, and one that is too long fails later calls unsent.
{
  const waits = ["1", undefined, "3600"];
  const { client, flight } = clientWith({}, () => {
    const wait = waits.shift();
    return wait ? new Response("", { status: 429, headers: { "retry-after": wait } }) : undefined;
  });
  assert.deepEqual(await client.run(mutation), { a: null });
  for (const op of [query, query]) {
    await assert.rejects(
      client.run(op),
      (error) => error instanceof HttpError && error.status === 429 && !!error.retryAt,
    );
  }
  assert.equal(flight.all, 3);
}
