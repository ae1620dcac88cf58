// client.pages holds one page at a time, so ten times the nodes should need no more memory.
import { interleave } from "../measure.js";
import { startServer } from "../server.js";
import { node } from "../setup.js";

const ROUNDS = 3;
const READ_PAGES = new URL("../processes/read-pages.js", import.meta.url);

async function readPages(total) {
  const server = await startServer(total);
  const memory = JSON.parse(node("--expose-gc", READ_PAGES, server.url, total));
  server.stop();
  return memory;
}

export default async function measure() {
  const { many, few } = await interleave(
    { many: () => readPages(1_000_000), few: () => readPages(100_000) },
    ROUNDS,
  );
  const compare = (key) => ({
    beside: "100,000 nodes",
    ours: many[key],
    theirs: few[key],
    unit: "bytes",
  });
  return [
    { work: "Peak memory of `pages`, 1,000,000 nodes", ...compare("peak"), must: 1.2 },
    // V8 lets more garbage pile up the longer a process runs. This line tells that from a leak.
    { work: "Live heap at its last page", ...compare("live") },
  ];
}
