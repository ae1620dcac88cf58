import type { GraphQLRequest } from "querent";

const WARM_UP_MS = 500;
// Long enough that a sample pays for its own garbage, short enough that all meet the same noise.
const SAMPLE_MS = 30;
const ROUNDS = 41;

export function mapValues<Key extends string, From, To>(
  object: Record<Key, From>,
  map: (value: From, key: NoInfer<Key>) => To,
): Record<Key, To> {
  const entries = Object.entries(object) as [Key, From][]; // `Object`'s functions forget the keys
  return Object.fromEntries(entries.map(([key, value]) => [key, map(value, key)])) as Record<
    Key,
    To
  >;
}

export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Of an odd number of samples. */
const median = (samples: number[]): number =>
  samples.toSorted((a, b) => a - b)[samples.length >> 1] ?? NaN;

export type Sampler = () => number | Promise<number>;

/** Milliseconds on the clock. */
export async function elapsed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Milliseconds of user and system time on all threads, so garbage collection counts and waiting does not. */
export async function cpuTime(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/**
 * Takes one sample from each contender in every round, and returns their medians by name. Taking
 * turns spreads the machine's drift over all of them, and a different one goes first each time.
 */
export async function interleave<Name extends string>(
  samplers: Record<Name, Sampler>,
  rounds: number,
): Promise<Record<Name, number>> {
  const contenders = mapValues(samplers, (take) => ({ take, samples: new Array<number>() }));
  const order = Object.values<(typeof contenders)[Name]>(contenders);
  for (let round = 0; round < rounds; round++) {
    for (const { take, samples } of order) samples.push(await take());
    order.push(...order.splice(0, 1));
  }
  return mapValues(contenders, ({ samples }) => median(samples));
}

/** Results end up here, so that the optimiser cannot drop the work that makes them. */
const sink: { result: unknown } = { result: undefined };

type Work = (serial: number) => unknown;
export type Builder = (serial: number) => GraphQLRequest;

/** Warms `work` up, and returns a function that gives its milliseconds per call over one batch. */
function sampler(work: Work): Sampler {
  let serial = 0;
  const time = (calls: number): number => {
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
export function race<Name extends string>(
  contenders: Record<Name, Work>,
): Promise<Record<Name, number>> {
  return interleave(mapValues(contenders, sampler), ROUNDS);
}

/** V8 puts off joining concatenated strings until one is read. Sending a query would read it. */
export function consume(text: string): number {
  return text.charCodeAt(text.length >> 1);
}

/** `race`, for functions that return `{ query }`: reading the text is part of the work. */
export function raceBuilders<Name extends string>(
  builders: Record<Name, Builder>,
): Promise<Record<Name, number>> {
  return race(mapValues(builders, (build) => (serial: number) => consume(build(serial).query)));
}
