// client.pages holds one page at a time, so ten times the nodes should need no more memory.
import { interleave } from "../measure.js";
import type { Comparison } from "../report.js";
import { startServer } from "../server.js";
import { node } from "../setup.js";

const ROUNDS = 3;
const READ_PAGES = new URL("../processes/read-pages.js", import.meta.url);

async function liveHeap(total: number): Promise<number> {
  const server = await startServer(total);
  const bytes = Number(node("--expose-gc", READ_PAGES, server.url, total));
  server.stop();
  return bytes;
}

export default async function measure(): Promise<Comparison[]> {
  const medians = await interleave(
    { ours: () => liveHeap(1_000_000), theirs: () => liveHeap(100_000) },
    ROUNDS,
  );
  const work = "Live heap at the last page of 1,000,000 nodes";
  return [{ work, beside: "100,000 nodes", ...medians, unit: "bytes", must: 1.1 }];
}
