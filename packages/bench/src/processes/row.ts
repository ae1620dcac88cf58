// Runs one row, and hands its comparisons to main.ts.
import type { Comparison } from "../report.js";

const row = (await import(`../rows/${process.argv[2]}.js`)) as {
  default: () => Comparison[] | Promise<Comparison[]>;
}; // as every row is
process.send?.(await row.default(), () => process.disconnect());
