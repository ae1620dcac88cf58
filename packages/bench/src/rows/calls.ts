// Ten times the calls, or the queries of one request, should take about ten times the CPU.
import assert from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { Q } from "querent";
import { createClient, type Client } from "querent/client";
import { cpuTime, interleave, times } from "../measure.js";
import type { Comparison } from "../report.js";

const ROUNDS = 5;
const op = Q.query(Q.field("echo").args({ n: Q.var("n", "Int!") }));

/** Its server answers each variable with its value, on a later turn of the event loop. */
function newClient(): Client {
  return createClient({
    url: "http://localhost/graphql",
    headers: () => Promise.resolve({ authorization: "Bearer token" }),
    async fetch(_, { body }) {
      await setImmediate();
      const { variables } = JSON.parse(body as string) as { variables: object }; // as the client sends it
      const answers = Object.entries(variables).map(
        ([name, n]: [string, unknown]) => [name.replace(/n$/, "echo"), n] as const,
      );
      return Response.json({ data: Object.fromEntries(answers) });
    },
  });
}

async function runAtOnce(count: number): Promise<void> {
  const client = newClient();
  const results = await Promise.all(times(count, (n) => client.run(op, { n })));
  assert.ok(results.every(({ echo }, n) => echo === n));
}

async function batchInOneRequest(count: number): Promise<void> {
  const results = await newClient().batch(
    times(count, (n) => [op, { n }] as const),
    { size: count },
  );
  assert.ok(results.every((result, n) => result.status === "fulfilled" && result.value.echo === n));
}

async function tenTimes(
  work: (count: number) => Promise<void>,
  count: number,
): Promise<Record<"ours" | "theirs", number>> {
  await work(count);
  return interleave(
    { ours: () => cpuTime(() => work(10 * count)), theirs: () => cpuTime(() => work(count)) },
    ROUNDS,
  );
}

export default async function measure(): Promise<Comparison[]> {
  return [
    {
      work: "CPU for 100,000 calls started at once",
      beside: "10,000",
      ...(await tenTimes(runAtOnce, 10_000)),
      must: 12,
    },
    {
      work: "CPU for a batch of 30,000 in one request",
      beside: "3,000",
      ...(await tenTimes(batchInOneRequest, 3000)),
      must: 20,
    },
  ];
}
