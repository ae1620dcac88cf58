// Every rule for fitting requests is there to save requests, so the counts are pinned.
import { LIMITED } from "@querent/servers";
import { createClient } from "querent/client";

import { exportOf, recorded, trackerQ, truthOf } from "./tracker";

/** For an export of three levels: the requests of the first run, and the rejections among them. */
const PINNED = {
  "GitHub's nodes": [10, 0],
  "GitHub's timeout": [47, 5],
  "GitHub's resources": [68, 7],
  Shopify: [10, 0],
  Linear: [14, 1],
  GitLab: [10, 0],
  "Hot Chocolate": [48, 4],
  "graphql-armor": [370, 3],
  "graphql-armor, limits hidden": [639, 5],
  Pothos: [22, 3],
};

test.each(Object.keys(LIMITED))(
  "an export under %s takes the pinned requests, and the client remembers",
  async (name) => {
    const op = exportOf(await trackerQ());
    const { fetch, requests, refusals } = recorded(LIMITED[name]());
    const client = createClient({ url: "http://localhost/graphql", fetch });
    expect(await client.run(op)).toEqual(truthOf());
    expect([requests.length, refusals()]).toEqual(PINNED[name]);
    expect(await client.run(op)).toEqual(truthOf());
    expect(refusals() - PINNED[name][1]).toBeLessThanOrEqual(1);
  },
);
