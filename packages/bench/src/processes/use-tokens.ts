// Makes one call with each of so many tokens, and prints the live heap after the last.
import assert from "node:assert/strict";
import { Q } from "querent";
import { createClient } from "querent/client";

const headers = { "x-ratelimit-remaining": "4999", "x-ratelimit-reset": "3600" };
const fetch = (): Promise<Response> =>
  Promise.resolve(Response.json({ data: { a: 1 } }, { headers }));
const client = createClient({ url: "http://localhost/graphql", fetch });
const op = Q.query("a");
const call = (token: number): Promise<unknown> =>
  client.run(op, {}, { headers: { authorization: `Bearer ${token}` } });

for (let token = 0; token < Number(process.argv[2]); token++) await call(token);
assert.ok(globalThis.gc, "Run with --expose-gc.");
for (let round = 0; round < 4; round++) {
  await new Promise(setImmediate);
  globalThis.gc();
}
console.log(process.memoryUsage().heapUsed);
// The client is still in use, so all that it holds was counted.
assert.deepEqual(await call(0), { a: 1 });
