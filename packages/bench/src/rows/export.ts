// The client's CPU time for a nested export of 100,000 nodes, whose replies were recorded beforehand.
import assert from "node:assert/strict";
import { createClient } from "querent/client";
import { fakeServer } from "querent/testing";
import { cpuTime, interleave, times } from "../measure.js";
import type { Comparison } from "../report.js";
import { issue } from "../server.js";
import { loadQ } from "../setup.js";

const WARM_UP_ROUNDS = 3;
const ROUNDS = 21;

// 10,000 issues. Most have 5 comments, and one in fifty has 205.
const issues = times(10_000, (number) => ({
  ...issue(number),
  comments: times(number % 50 === 0 ? 205 : 5, (index) => ({
    id: `IC_${number}_${index}`,
    body: `I see this too, on page ${index}.`,
  })),
}));

export default async function measure(): Promise<Comparison[]> {
  const Q = await loadQ();
  const comments = Q.field("comments").all().nodes("id", "body");
  const operation = Q.query(
    Q.field("repository")
      .args({ owner: "github", name: "docs" })
      .select(Q.field("issues").all().nodes("number", "title", "url", "id", comments)),
  );

  const { options } = fakeServer(Q, { repository: { issues } });
  const replies = new Map<unknown, string>();
  async function fetch(url: string, init: RequestInit): Promise<Response> {
    const text = replies.get(init.body) ?? (await (await options.fetch(url, init)).text());
    replies.set(init.body, text);
    return new Response(text);
  }
  // One request at a time, so that each run merges the same queries.
  const run = (): Promise<unknown> =>
    createClient({ ...options, fetch, concurrency: 1 }).run(operation);
  assert.deepEqual(await run(), { repository: { issues } });

  const texts = [...replies.values()];
  const samplers = {
    ours: () => cpuTime(run),
    theirs: () => cpuTime(() => texts.map((text): unknown => JSON.parse(text))),
  };
  await interleave(samplers, WARM_UP_ROUNDS);
  const medians = await interleave(samplers, ROUNDS);
  assert.equal(replies.size, texts.length, "A timed run sent a request that was not recorded");
  const work = "Client CPU for a nested export of 100,000 nodes";
  return [{ work, beside: "`JSON.parse` of its replies", ...medians, must: 3 }];
}
