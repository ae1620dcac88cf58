// Build, check and print the example from scratch, with the plain Q.
import { Q } from "querent";
import { variables, withQuerent } from "../example.js";
import { raceWithPeers } from "../peers.js";

export default async function measure() {
  const { medians, ranking } = await raceWithPeers({
    querent: (serial) => ({ query: withQuerent(Q, serial).toString(), variables }),
  });

  const [fastest, ...slower] = ranking.map((peer) => ({
    work: "Build the example, plain `Q`",
    beside: peer,
    ours: medians.querent,
    theirs: medians[peer],
  }));
  return [{ ...fastest, must: 0.6, aim: 0.4 }, ...slower];
}
