import { availableParallelism, cpus, totalmem } from "node:os";

/** One line of the table. `ours` and `theirs` are medians, in milliseconds unless there is a `unit`. */
export interface Comparison {
  readonly work: string;
  readonly beside: string;
  readonly ours: number;
  readonly theirs: number;
  readonly unit?: "bytes" | "requests" | "queries" | "points";
  /** The highest ratio that the project accepts. A line without one is there for scale. */
  readonly must?: number;
}

const HEADINGS = ["Work", "Beside", "Ratio", "Querent", "Other", "Must reach"];

const round = (number: number): number => Number(number.toPrecision(3));

function amount(value: number, unit: Comparison["unit"]): string {
  if (unit === "bytes") return `${round(value / 2 ** 20)} MiB`;
  if (unit) return `${value} ${unit}`;
  if (value >= 1000) return `${round(value / 1000)} s`;
  return value >= 1 ? `${round(value)} ms` : `${round(value * 1000)} µs`;
}

function cells({ work, beside, ours, theirs, unit, must }: Comparison): (string | number)[] {
  const ratio = ours / theirs;
  const bound = must === undefined ? "" : ratio > must ? `**${must}, not met**` : must;
  return [work, beside, round(ratio), amount(ours, unit), amount(theirs, unit), bound];
}

/** A Markdown table, and the machine that it was measured on. */
export function report(comparisons: readonly Comparison[]): string {
  const table = [HEADINGS, HEADINGS.map(() => "---"), ...comparisons.map(cells)];
  const machine = [
    cpus()[0]?.model ?? "Unknown CPU",
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${process.platform} ${process.arch}`,
    `Node ${process.versions.node}`,
  ];
  return [...table.map((row) => `| ${row.join(" | ")} |`), "", machine.join(", ")].join("\n");
}
