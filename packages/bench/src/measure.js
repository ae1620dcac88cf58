const WARM_UP_MS = 500;
// Long enough that a sample pays for its own garbage, short enough that all meet the same noise.
const SAMPLE_MS = 30;
const ROUNDS = 41;

export function mapValues(object, map) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

/** Samples that are objects get a median for each key. */
function median(samples) {
  if (typeof samples[0] === "object") {
    return mapValues(samples[0], (_, key) => median(samples.map((sample) => sample[key])));
  }
  const sorted = samples.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Takes one sample from each contender in every round, and returns their medians by name. Taking
 * turns spreads the machine's drift over all of them, and a different one goes first each time.
 */
export async function interleave(samplers, rounds) {
  const names = Object.keys(samplers);
  const samples = mapValues(samplers, () => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      samples[name].push(await samplers[name]());
    }
  }
  return mapValues(samples, median);
}

/** Results end up here, so that the optimiser cannot drop the work that makes them. */
const sink = { result: undefined };

/** Warms `work` up, and returns a function that gives its milliseconds per call over one batch. */
function sampler(work) {
  let serial = 0;
  const time = (calls) => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) sink.result = work(serial++);
    return (performance.now() - start) / calls;
  };

  let calls = 1;
  const warmAt = performance.now() + WARM_UP_MS;
  while (performance.now() < warmAt) calls = Math.ceil(SAMPLE_MS / time(calls));
  return () => time(calls);
}

/** The median milliseconds per call of each function. No function gets the same number twice. */
export function race(contenders) {
  return interleave(mapValues(contenders, sampler), ROUNDS);
}

/** V8 puts off joining concatenated strings until one is read. Sending a query would read it. */
export function consume(text) {
  return text.charCodeAt(text.length >> 1);
}

/** `race`, for functions that return `{ query }`: reading the text is part of the work. */
export function raceBuilders(builders) {
  return race(mapValues(builders, (build) => (serial) => consume(build(serial).query)));
}
