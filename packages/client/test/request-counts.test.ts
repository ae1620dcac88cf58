// Every rule for fitting requests is there to save requests, so the counts are pinned.
import { LIMITED } from "@querent/servers";
import { createClient } from "querent/client";

import { sample } from "../../support/effort";
import { exportOf, recorded, trackerQ, truthOf } from "./tracker";

/** For an export of three levels: the requests of the first run, the rejections among them, and those of a second run. */
const PINNED = {
  "GitHub's nodes": [10, 0, 0],
  "GitHub's timeout": [42, 4, 1],
  "GitHub's resources": [62, 8, 0],
  Shopify: [10, 0, 0],
  Linear: [19, 1, 0],
  GitLab: [10, 0, 0],
  "Hot Chocolate": [58, 5, 0],
  "graphql-armor": [313, 6, 0],
  "graphql-armor, limits hidden": [509, 13, 0],
  Pothos: [27, 3, 0],
};

test.each(sample(Object.keys(LIMITED)))(
  "an export under %s takes the pinned requests, and the client remembers",
  async (name) => {
    const op = exportOf(await trackerQ());
    const { fetch, requests, refusals } = recorded(LIMITED[name]());
    const client = createClient({ url: "http://localhost/graphql", fetch });
    expect(await client.run(op)).toEqual(truthOf());
    const [sent, rejected] = [requests.length, refusals()];
    expect(await client.run(op)).toEqual(truthOf());
    expect([sent, rejected, refusals() - rejected]).toEqual(PINNED[name]);
  },
);
