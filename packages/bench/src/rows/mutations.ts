// Ten times the entries of mutateMany should take about ten times the CPU and the memory.
import { interleave } from "../measure.js";
import type { Comparison } from "../report.js";
import { node } from "../setup.js";

const ROUNDS = 3;
const WRITE_MANY = new URL("../processes/write-many.js", import.meta.url);

function tenTimes(figure: "ms" | "bytes"): Promise<Record<"ours" | "theirs", number>> {
  const take = (count: number): number =>
    (JSON.parse(node("--expose-gc", WRITE_MANY, count)) as Record<typeof figure, number>)[figure]; // as it prints them
  return interleave({ ours: () => take(100_000), theirs: () => take(10_000) }, ROUNDS);
}

export default async function measure(): Promise<Comparison[]> {
  const row = { beside: "10,000", must: 12 };
  return [
    { work: "CPU for `mutateMany` of 100,000 entries", ...row, ...(await tenTimes("ms")) },
    { work: "Live heap at its last result", ...row, ...(await tenTimes("bytes")), unit: "bytes" },
  ];
}
