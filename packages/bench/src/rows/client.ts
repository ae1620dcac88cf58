// The client's CPU time for one call of the example, which returns 20 issues.
import assert from "node:assert/strict";
import { GraphQLClient } from "graphql-request";
import { Q } from "querent";
import { createClient } from "querent/client";
import { withQuerent } from "../example.js";
import { cpuTime, interleave, mapValues, type Sampler } from "../measure.js";
import type { Comparison } from "../report.js";
import { issue, startServer } from "../server.js";

const CALLS_PER_SAMPLE = 200;
// Node's fetch takes thousands of calls to be fully compiled.
const WARM_UP_ROUNDS = 10;
const ROUNDS = 25;

type Caller = (variables: { repo: string }) => Promise<unknown>;

function createCallers(url: string): Record<"querent" | "graphqlRequest" | "bare", Caller> {
  const operation = withQuerent(Q, 0);
  const query = operation.toString();
  const querent = createClient({ url });
  // Without this option it parses the text on every call, to find the operation's name.
  const graphqlRequest = new GraphQLClient(url, { excludeOperationName: true });
  const headers = { "content-type": "application/json" };
  return {
    querent: (variables) => querent.run(operation, variables),
    graphqlRequest: (variables) => graphqlRequest.request(query, variables),
    async bare(variables) {
      const body = JSON.stringify({ query, variables });
      const response = await fetch(url, { method: "POST", headers, body });
      return ((await response.json()) as { data: unknown }).data; // checked before it is timed
    },
  };
}

function cpuSampler(call: Caller): Sampler {
  let serial = 0;
  async function callMany(): Promise<void> {
    for (let count = 0; count < CALLS_PER_SAMPLE; count++) await call({ repo: `repo${serial++}` });
  }
  return async () => (await cpuTime(callMany)) / CALLS_PER_SAMPLE;
}

export default async function measure(): Promise<Comparison[]> {
  const server = await startServer(20);
  const callers = createCallers(server.url);

  const nodes = Array.from({ length: 20 }, (_, index) => issue(index + 1));
  for (const [name, call] of Object.entries(callers)) {
    const issues = name === "querent" ? nodes : { edges: nodes.map((node) => ({ node })) };
    const data = await call({ repo: "docs" });
    assert.deepEqual(data, { repository: { issues } }, `${name} returned other data`);
  }

  const samplers = mapValues(callers, cpuSampler);
  await interleave(samplers, WARM_UP_ROUNDS);
  const medians = await interleave(samplers, ROUNDS);
  server.stop();

  const querent = { work: "`client.run`, CPU per call", ours: medians.querent };
  return [
    { ...querent, beside: "graphql-request", theirs: medians.graphqlRequest, must: 1 },
    { ...querent, beside: "Bare `fetch`", theirs: medians.bare },
  ];
}
