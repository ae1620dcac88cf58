// With prefetch, a loop whose body takes as long as a request should take no longer than its requests.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { Q } from "querent";
import { createClient } from "querent/client";
import { allIssues } from "../example.js";
import { elapsed, interleave } from "../measure.js";
import type { Comparison } from "../report.js";
import { startServer } from "../server.js";

const PAGES = 50;
const LATENCY_MS = 20;
const ROUNDS = 5;

export default async function measure(): Promise<Comparison[]> {
  const server = await startServer(PAGES * 100, LATENCY_MS);
  const client = createClient({ url: server.url });

  async function read(bodyMs: number, prefetch: boolean): Promise<void> {
    let seen = 0;
    for await (const { nodes } of client.pages(allIssues(Q), {}, { prefetch })) {
      seen += nodes.length;
      if (bodyMs > 0) await setTimeout(bodyMs);
    }
    assert.equal(seen, PAGES * 100);
  }

  const alone = (): Promise<number> => elapsed(() => read(0, false));
  const requestMs = (await interleave({ alone }, 3)).alone / PAGES;
  const medians = await interleave(
    { ours: () => elapsed(() => read(requestMs, true)), theirs: alone },
    ROUNDS,
  );
  server.stop();
  const work = "`pages` with `prefetch`, and a body as slow as a request";
  return [{ work, beside: "The requests alone", ...medians, must: 1.15 }];
}
