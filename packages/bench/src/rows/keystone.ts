// Three levels on the real Keystone: with a cap on page size that it does not name, and with mostly short lists.
import assert from "node:assert/strict";

import { createClient, type ClientOptions } from "querent/client";
import type { Comparison } from "../report.js";
import { generateQuerentFromURL, loadQ, loadServers, ROOT } from "../setup.js";

const MAX_TAKE = 40;
const MOST_QUERIES = 200;

const { keystoneExport, keystoneTruth, startDatabase } = await loadServers();
process.chdir(ROOT);

/** The requests and queries of an export with each of these limits. */
async function measureOn(
  maxTake: string,
  ...choices: ClientOptions["limits"][]
): Promise<{ requests: number; queries: number }[]> {
  const database = await startDatabase("keystone", { MAX_TAKE: maxTake });
  const Q = await loadQ(generateQuerentFromURL(`keystone${maxTake}.js`, database.url));

  const op = keystoneExport(Q);
  const counts = [];
  for (const limits of choices) {
    const count = { requests: 0, queries: 0 };
    const client = createClient({
      url: database.url,
      limits,
      fetch(url, init) {
        count.requests++;
        count.queries += (init.body as string).match(/authors\(|author\(|post\(/g)?.length ?? 0; // the client sends text
        return fetch(url, init);
      },
    });
    assert.deepEqual(await client.run(op), await keystoneTruth(database));
    counts.push(count);
  }
  await database.close();
  return counts;
}

export default async function measure(): Promise<Comparison[]> {
  const [untuned, tuned] = await measureOn(String(MAX_TAKE), {}, { pageSize: MAX_TAKE });
  const [uncapped] = await measureOn("", {});
  assert.ok(untuned && tuned && uncapped);
  return [
    {
      work: "Export from Keystone with a cap",
      beside: "The best `limits.pageSize`",
      unit: "requests",
      ours: untuned.requests,
      theirs: tuned.requests,
      must: 2,
    },
    {
      work: `The same without a cap, in ${uncapped.requests} requests`,
      beside: "The most allowed",
      unit: "queries",
      ours: uncapped.queries,
      theirs: MOST_QUERIES,
      must: 1,
    },
  ];
}
