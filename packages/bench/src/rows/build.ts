// Build, check and print the example from scratch, in a process that has run varied queries.
import { Q } from "querent";
import { expected, variables, withGenql, withQuerent } from "../example.js";
import { examplePeers, raceWithPeers } from "../peers.js";
import type { Comparison } from "../report.js";
import { loadGenql, loadQ } from "../setup.js";
import { runVariedQueries } from "../varied.js";

export default async function measure(): Promise<Comparison[]> {
  const [GitHub, generateQueryOp] = [await loadQ(), await loadGenql()];
  await runVariedQueries(Q, GitHub);
  const { medians, ranking } = await raceWithPeers(
    {
      plain: (serial) => ({ query: withQuerent(Q, serial).toString(), variables }),
      typed: (serial) => ({ query: withQuerent(GitHub, serial).toString(), variables }),
      genql: (serial) => withGenql(generateQueryOp, serial),
    },
    examplePeers,
    expected,
  );

  const [fastest, ...slower] = ranking;
  const plain = { work: "Build the example, plain `Q`", ours: medians.plain };
  const typed = { work: "Build the example, GitHub's `Q`", ours: medians.typed };
  return [
    { ...plain, beside: fastest, theirs: medians[fastest], must: 1 },
    ...slower.map((peer) => ({ ...plain, beside: peer, theirs: medians[peer] })),
    { ...typed, beside: fastest, theirs: medians[fastest] },
    { ...typed, beside: "genql", theirs: medians.genql },
  ];
}
