// Shopify takes a query's full cost first and refunds most of it, which should need no tuning.
import assert from "node:assert/strict";
import { Q } from "querent";
import { createClient } from "querent/client";
import { elapsed, times } from "../measure.js";
import type { Comparison } from "../report.js";
import { loadServers } from "../setup.js";

const CALLS = 200;
const BY_HAND = [1, 2, 3, 4, 6];

const { shopify, trackerWith } = await loadServers();

// It reserves 942 points of 2,000 and uses 18, since this issue has no comments.
const reactions = Q.field("reactions").args({ first: 250 }).nodes("text");
const comments = Q.field("comments").args({ first: 250 }).nodes(reactions);
const issue = Q.field("issue").args({ number: 0 }).select(comments);
const op = Q.query(times(6, (index) => issue.as(`i${index}`)));

function callsWith(concurrency?: number): Promise<number> {
  const fetch = trackerWith(shopify({ executionMs: 400 }));
  const client = createClient({ url: "http://localhost/graphql", fetch, concurrency });
  return elapsed(async () => {
    const replies = await Promise.all(times(CALLS, () => client.send(op)));
    assert.ok(replies.every(({ data, errors }) => data && !errors));
  });
}

export default async function measure(): Promise<Comparison[]> {
  // Each has its own bucket, and all mostly wait, so they run side by side.
  const [ours, byHand] = await Promise.all([callsWith(), Promise.all(BY_HAND.map(callsWith))]);
  const work = "200 calls to Shopify, each mostly refunded";
  return [{ work, beside: "The best `concurrency`", ours, theirs: Math.min(...byHand), must: 1.3 }];
}
