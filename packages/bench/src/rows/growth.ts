// For every interface, ten times the input should take about ten times the CPU, and no more than ten times the memory.
import { CASES } from "../growth-cases.js";
import type { Comparison } from "../report.js";
import { node } from "../setup.js";

const GROW = new URL("../processes/grow.js", import.meta.url);

type Figures = Record<"cpu" | "memory", Pick<Comparison, "ours" | "theirs">>;

export default function measure(): Comparison[] {
  return CASES.flatMap(({ work, size }, index) => {
    const { cpu, memory } = JSON.parse(node(GROW, index)) as Figures; // as it prints them
    const [beside = "", large] = [size, 10 * size].map((count) => count.toLocaleString("en"));
    return [
      { work: work.replace("#", String(large)), beside, ...cpu, must: 15 },
      { work: "Its process's peak memory", beside, ...memory, unit: "bytes", must: 10 },
    ];
  });
}
