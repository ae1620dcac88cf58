import type { Transport } from "../http/transport";
import type { CallOptions } from "../options";
import { sendParts } from "../send-parts";
import type { Connection } from "./connection";
import type { Job } from "./job";

/** Why each job that failed did so. */
export type Failures = Map<Job, unknown>;

/** Fetches one more page of each connection, many to a request. */
async function advance(
  transport: Transport,
  connections: readonly (readonly [Job, Connection])[],
  options: CallOptions,
  failures: Failures,
): Promise<void> {
  const requests = connections.map(([job, connection]) => ({
    job,
    connection,
    part: job.followUp(connection),
  }));
  const results = await sendParts(
    transport,
    requests.map(({ part }) => part),
    options,
  );
  for (const { job, connection, part } of requests) {
    const result = results.get(part);
    if (failures.has(job)) continue;
    try {
      if (result?.status !== "fulfilled") throw result?.reason;
      job.advance(connection, result.value);
    } catch (error) {
      failures.set(job, error);
    }
  }
}

/** Follows up the jobs' connections until none is unfinished. One job's failure does not stop the others. */
export async function finishAll(
  transport: Transport,
  jobs: readonly Job[],
  options: CallOptions,
): Promise<Failures> {
  const failures: Failures = new Map();
  for (;;) {
    const round = jobs
      .filter((job) => !failures.has(job))
      .flatMap((job) => job.unfinished.splice(0).map((connection) => [job, connection] as const));
    if (round.length === 0) return failures;
    await advance(transport, round, options, failures);
  }
}

export async function finish(transport: Transport, job: Job, options: CallOptions): Promise<void> {
  for (const error of (await finishAll(transport, [job], options)).values()) throw error;
}

export async function advanceOne(
  transport: Transport,
  job: Job,
  connection: Connection,
  options: CallOptions,
): Promise<void> {
  const failures: Failures = new Map();
  await advance(transport, [[job, connection]], options, failures);
  for (const error of failures.values()) throw error;
}
