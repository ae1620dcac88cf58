// Build, check and print the example from scratch, with the Q generated from GitHub's schema.
import { variables, withGenql, withQuerent } from "../example.js";
import { raceWithPeers } from "../peers.js";
import { genqlModule, querentModule } from "../setup.js";

export default async function measure() {
  const { Q } = await import(querentModule());
  const { generateQueryOp } = await import(await genqlModule());
  const { medians, ranking } = await raceWithPeers({
    querent: (serial) => ({ query: withQuerent(Q, serial).toString(), variables }),
    genql: (serial) => withGenql(generateQueryOp, serial),
  });

  const [fastest] = ranking;
  const querent = { work: "Build the example, GitHub's `Q`", ours: medians.querent };
  return [
    { ...querent, beside: fastest, theirs: medians[fastest], must: 1, aim: 0.6 },
    { ...querent, beside: "genql", theirs: medians.genql },
  ];
}
