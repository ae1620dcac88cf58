// Runs many mutations against an in-memory server, and prints the CPU time and the growth of the live heap.
import assert from "node:assert/strict";
import { Q } from "querent";
import { createClient } from "querent/client";
import { cpuTime, times } from "../measure.js";

const op = Q.mutation(Q.field("echo").args({ n: Q.var("n", "Int!") }));
const client = createClient({
  url: "http://localhost/graphql",
  fetch(_, { body }) {
    const { variables } = JSON.parse(body as string) as { variables: object }; // as the client sends it
    const answers = Object.entries(variables).map(
      ([name, n]: [string, unknown]) => [name.replace(/n$/, "echo"), n] as const,
    );
    return Promise.resolve(Response.json({ data: Object.fromEntries(answers) }));
  },
});

function liveHeap(): number {
  assert.ok(globalThis.gc, "Run with --expose-gc.");
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function write(count: number, atLast: () => void): Promise<void> {
  const results = await client.mutateMany(
    times(count, (n) => [op, { n }] as const),
    { size: 10, onResult: (_, index) => index === count - 1 && atLast() },
  );
  assert.ok(results.every((result, n) => result.status === "fulfilled" && result.value.echo === n));
}

const count = Number(process.argv[2]);
await write(10_000, () => undefined);
const ms = await cpuTime(() => write(count, () => undefined));
const before = liveHeap();
let bytes = 0;
await write(count, () => (bytes = liveHeap() - before));
console.log(JSON.stringify({ ms, bytes }));
