// A three-level export on each server with limits, beside the best fixed sizes that could be picked by hand.
import assert from "node:assert/strict";
import type { Item, Operation } from "querent";
import { createClient } from "querent/client";
import type { Comparison } from "../report.js";
import { generateFrom, loadQ, loadServers } from "../setup.js";

const SIZES = [100, 70, 50, 35, 25, 15, 10, 7, 5, 3, 2, 1];
const QUERIES = [50, 35, 24, 16, 12, 8, 6, 4, 3, 2, 1];
const URL = "http://localhost/graphql";

const { ISSUES, LEVELS, LIMITED, shopify, trackerSDL, trackerWith } = await loadServers();
const Q = await loadQ(generateFrom("tracker", trackerSDL()));

type Rows = typeof ISSUES;
type Server = ReturnType<typeof trackerWith>;

function exportWith(sizes: number[] = []): Operation<unknown, object> {
  const level = (depth: number): Item =>
    depth < LEVELS.length &&
    Q.field(String(LEVELS[depth]))
      .args({ first: sizes[depth] })
      .all(sizes.length > 0 ? { id: false } : {}) // `roundsWith` counts pages that do not overlap
      .nodes("text", level(depth + 1));
  return Q.query(level(0));
}

function truthOf(rows: Rows, depth = 0): object {
  const list = rows.map((row) => ({
    text: row.text,
    ...(depth < 2 && truthOf(row.rows, depth + 1)),
  }));
  return { [String(LEVELS[depth])]: list };
}

/** A `fetch` that tells `note` whether each request was rejected. */
function watched(server: Server, note: (isRejected: boolean) => unknown): Server {
  return async (url, init) => {
    const response = await server(url, init);
    note(!response.ok || "errors" in Object(await response.clone().json()));
    return response;
  };
}

/** For each round of an export with fixed sizes, how many queries are due in it. */
function roundsWith(sizes: number[]): number[] {
  const due = [1];
  const visit = (rows: Rows, depth: number, round: number): void => {
    const size = sizes[depth] ?? 1;
    for (let page = 1; page * size < rows.length; page++) {
      due[round + page] = (due[round + page] ?? 0) + 1;
    }
    if (depth === 2) return;
    rows.forEach((row, index) => visit(row.rows, depth + 1, round + Math.floor(index / size)));
  };
  visit(ISSUES, 0, 0);
  return due;
}

/** Every choice of fixed sizes, those that would need the fewest requests first. */
const CHOICES = SIZES.flatMap((a) => SIZES.flatMap((b) => SIZES.map((c) => [a, b, c])))
  .flatMap((sizes) => {
    const rounds = roundsWith(sizes);
    const requestsWith = (queries: number): number =>
      rounds.reduce((sum, due) => sum + Math.ceil(due / queries), 0);
    return QUERIES.map((queries) => ({ sizes, queries, requests: requestsWith(queries) }));
  })
  .sort((a, b) => a.requests - b.requests);

/** The requests of the first choice that the server never rejects. */
async function fewestByHand(server: Server): Promise<number> {
  const failAtOnce = new Set();
  for (const { sizes, queries, requests } of CHOICES) {
    if (failAtOnce.has(sizes)) continue;
    const stop = new AbortController();
    let taken = 0;
    const fetch = watched(server, (isRejected) => (isRejected ? stop.abort() : taken++));
    const client = createClient({
      url: URL,
      fetch,
      concurrency: 1,
      limits: { queries, nodes: Infinity },
    });
    try {
      await client.run(exportWith(sizes), {}, { signal: stop.signal });
    } catch (error) {
      if (!stop.signal.aborted) throw error;
      if (taken === 0) failAtOnce.add(sizes);
      continue;
    }
    assert.equal(taken, requests);
    return taken;
  }
  throw new Error("No fixed sizes get through.");
}

async function measureExport(name: string, server: Server): Promise<Comparison> {
  const count = { taken: 0, rejected: 0 };
  const client = createClient({
    url: URL,
    fetch: watched(server, (isRejected) => count[isRejected ? "rejected" : "taken"]++),
  });
  assert.deepEqual(await client.run(exportWith()), truthOf(ISSUES));
  const { taken, rejected } = count;
  await client.run(exportWith());
  return {
    work: `Export under ${name}: ${rejected} rejected, and ${count.rejected - rejected} the second time`,
    beside: "The best fixed sizes",
    unit: "requests",
    ours: taken,
    theirs: await fewestByHand(server),
    must: 2,
  };
}

async function measureBucket(): Promise<Comparison> {
  const [count, capacity, perSecond] = [2000, 2000, 100];
  const client = createClient({ url: URL, fetch: trackerWith(shopify({ capacity, perSecond })) });
  const comments = Q.field("comments").args({ first: 1 }).nodes("text");
  const lookUp = Q.query(
    Q.field("issue")
      .args({ number: Q.var("n", "Int!") })
      .select("text", comments),
  );
  const start = performance.now();
  const results = await client.batch(
    Array.from({ length: count }, (_, n) => [lookUp, { n }] as const),
  );
  const ours = performance.now() - start;
  assert.ok(results.every(({ status }) => status === "fulfilled"));
  // An object, and a connection of one.
  const cost = 1 + 3;
  const theirs = ((count * cost - capacity) / perSecond) * 1000;
  return {
    work: "2,000 look-ups in Shopify's bucket",
    beside: "Its refill rate",
    ours,
    theirs,
    must: 1.15,
  };
}

export default async function measure(): Promise<Comparison[]> {
  const rows = [];
  for (const [name, start] of Object.entries(LIMITED)) {
    rows.push(await measureExport(name, start()));
  }
  return [...rows, await measureBucket()];
}
