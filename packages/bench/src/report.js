import { availableParallelism, cpus, totalmem } from "node:os";

/**
 * One line of the table. `ours` and `theirs` are medians, in milliseconds unless there is a `unit`.
 * `must` and `aim` are the highest ratios that pass; a line with neither is there for scale.
 *
 * @typedef {object} Comparison
 * @property {string} work
 * @property {string} beside
 * @property {number} ours
 * @property {number} theirs
 * @property {"bytes" | "requests"} [unit]
 * @property {number} [must]
 * @property {number} [aim]
 */

const HEADINGS = ["Work", "Beside", "Ratio", "Must reach", "Aim", "Met", "Querent", "Other"];

const round = (number) => Number(number.toPrecision(3));

function amount(value, unit) {
  if (unit === "bytes") return `${round(value / 2 ** 20)} MiB`;
  if (unit === "requests") return `${value} requests`;
  if (value >= 1000) return `${round(value / 1000)} s`;
  return value >= 1 ? `${round(value)} ms` : `${round(value * 1000)} µs`;
}

function verdict(ratio, must, aim) {
  if (must === undefined) return aim === undefined ? "" : ratio <= aim ? "aim met" : "aim missed";
  if (ratio > must) return "**no**";
  return ratio <= aim ? "yes, and the aim" : "yes";
}

function cells({ work, beside, ours, theirs, unit, must, aim }) {
  const ratio = ours / theirs;
  const targets = [must ?? "", aim ?? "", verdict(ratio, must, aim)];
  return [work, beside, round(ratio), ...targets, amount(ours, unit), amount(theirs, unit)];
}

/**
 * A Markdown table, and the machine that it was measured on.
 *
 * @param {Comparison[]} comparisons
 */
export function report(comparisons) {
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
