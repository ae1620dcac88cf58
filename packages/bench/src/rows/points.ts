// GitHub's points and requests for a sync of 49 pull requests, with no page sizes and with sizes that were picked by hand.
import assert from "node:assert/strict";

import { createClient } from "querent/client";
import type { Comparison } from "../report.js";
import { loadQ, loadServers, ROOT } from "../setup.js";

const { PULL_REQUEST_IDS, pullRequestQuery, pullRequestServer } = await loadServers();

const BY_HAND = { reviewThreads: 10, comments: 10, commits: 10, checkSuites: 5, checkRuns: 10 };
const LENGTHS = {
  small: { reviewThreads: 3, comments: 2, commits: 3, checkSuites: 2, checkRuns: 4 },
  large: { reviewThreads: 40, comments: 6, commits: 30, checkSuites: 4, checkRuns: 12 },
};

export default async function measure(): Promise<Comparison[]> {
  const Q = await loadQ();
  process.chdir(ROOT);
  const comparisons: Comparison[] = [];
  for (const [name, lengths] of Object.entries(LENGTHS)) {
    const spend = async (
      sizes: Partial<typeof BY_HAND>,
    ): Promise<Record<"points" | "requests", number>> => {
      const { fetch, spent, truth } = pullRequestServer(lengths);
      const op = pullRequestQuery(Q, sizes);
      const client = createClient({ url: "http://localhost/graphql", fetch, timeoutMs: Infinity });
      for (const result of await client.batch(PULL_REQUEST_IDS.map((id) => [op, { id }]))) {
        assert.deepEqual(result, { status: "fulfilled", value: truth });
      }
      return spent;
    };
    const [ours, theirs] = [await spend({}), await spend(BY_HAND)];
    for (const unit of ["points", "requests"] as const) {
      const work = `Sync 49 ${name} pull requests`;
      comparisons.push({
        work,
        beside: "Sizes picked by hand",
        unit,
        ours: ours[unit],
        theirs: theirs[unit],
      });
    }
  }
  return comparisons;
}
