/**
 * How hard the tests try. The default keeps `npm test` quick. At 1, which CI uses, property tests run all their
 * seeds, and every version of TypeScript and the slow servers are tested too. Higher values run more seeds.
 */
const EFFORT = Number(process.env.TEST_EFFORT ?? 0.25);
if (!(EFFORT >= 0.25)) throw new Error("TEST_EFFORT must be a number from 0.25 up.");

export const isThorough = EFFORT >= 1;

/** How many seeds to run, of a test that runs `full` in CI. */
export const runs = (full) => Math.ceil(full * EFFORT);

/** All these cases in CI, and every third in a quick run. */
export const sample = (cases: string[]) =>
  cases.filter((_, index) => isThorough || index % 3 === 0);

export const describeIfThorough = isThorough ? describe : describe.skip;

export const testIfThorough = isThorough ? test : test.skip;
