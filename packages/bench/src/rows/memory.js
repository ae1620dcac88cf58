// client.pages holds one page at a time, so ten times the nodes should need no more memory.
import { interleave } from "../measure.js";
import { startServer } from "../server.js";
import { node } from "../setup.js";

const ROUNDS = 3;
const READ_PAGES = new URL("../processes/read-pages.js", import.meta.url);

async function peakMemory(total) {
  const server = await startServer(total);
  const bytes = Number(node(READ_PAGES, server.url, String(total)));
  server.stop();
  return bytes;
}

export default async function measure() {
  const medians = await interleave(
    { ours: () => peakMemory(1_000_000), theirs: () => peakMemory(100_000) },
    ROUNDS,
  );
  const work = "Peak memory of `pages`, 1,000,000 nodes";
  return [{ work, beside: "100,000 nodes", ...medians, unit: "bytes", must: 1.2 }];
}
