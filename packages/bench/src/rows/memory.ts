// client.pages holds one page at a time, and a client nothing for a token. So ten times as many should need no more memory.
import { interleave } from "../measure.js";
import type { Comparison } from "../report.js";
import { startServer } from "../server.js";
import { node } from "../setup.js";

const ROUNDS = 3;
const READ_PAGES = new URL("../processes/read-pages.js", import.meta.url);
const USE_TOKENS = new URL("../processes/use-tokens.js", import.meta.url);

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
  const afterTokens = (count: number): number => Number(node("--expose-gc", USE_TOKENS, count));
  const bound = { unit: "bytes", must: 1.1 } as const;
  return [
    {
      work: "Live heap at the last page of 1,000,000 nodes",
      beside: "100,000 nodes",
      ...medians,
      ...bound,
    },
    {
      work: "Live heap after 100,000 tokens",
      beside: "10,000 tokens",
      ours: afterTokens(100_000),
      theirs: afterTokens(10_000),
      ...bound,
    },
  ];
}
