// Runs one case of the growth row at its usual size and at ten times that, and prints the figures.
import assert from "node:assert/strict";
import { CASES } from "../growth-cases.js";
import { cpuTime, interleave } from "../measure.js";

const BUDGET_MS = 2000;

const growing = CASES[Number(process.argv[2])];
assert.ok(growing);
const { size, prepare } = growing;

/** The first run, which confirms the output and sets the peak of memory. */
async function start(count: number): Promise<{ run: () => unknown; ms: number; bytes: number }> {
  const { run, outline = (output) => output, expected } = await prepare(count);
  let output: unknown;
  const ms = await cpuTime(async () => (output = await run()));
  const bytes = process.resourceUsage().maxRSS * 1024;
  assert.deepEqual(await outline(output), expected);
  return { run, ms, bytes };
}

const usual = await start(size);
const large = await start(10 * size);

/** Ten runs, so that both sizes pay for the same amount of garbage. */
async function tenRuns(): Promise<void> {
  for (let turn = 0; turn < 10; turn++) await usual.run();
}

const rounds = Math.min(41, Math.max(3, Math.floor(BUDGET_MS / large.ms) | 1));
const cpu = await interleave(
  { ours: () => cpuTime(large.run), theirs: async () => (await cpuTime(tenRuns)) / 10 },
  rounds,
);
console.log(JSON.stringify({ cpu, memory: { ours: large.bytes, theirs: usual.bytes } }));
