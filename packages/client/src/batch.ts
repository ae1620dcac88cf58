import { isList, refuse } from "@querent/ast";
import { PREPARED } from "@querent/serializer";

import { dataOrThrow, toCall, toRunnable, type Call, type Part } from "./call";
import type { Transport } from "./http/transport";
import { finishAll } from "./paging/finish";
import { Job } from "./paging/job";
import { sendParts } from "./send-parts";
import type { BatchOptions } from "./types";

type Settled<T> = PromiseSettledResult<T>;

interface Entry {
  readonly call: Call;
  readonly part: Part;
  readonly job: Job | undefined;
}

/** Runs a step for a query that has not failed yet, and keeps its failure to itself. */
function andThen<T, U>(settled: Settled<T>, step: (value: T) => U): Settled<U> {
  if (settled.status === "rejected") return settled;
  try {
    return { status: "fulfilled", value: step(settled.value) };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

function fulfilled<T>(all: readonly Settled<T>[]): T[] {
  return all.flatMap((settled) => (settled.status === "fulfilled" ? [settled.value] : []));
}

export async function batch(
  transport: Transport,
  queries: unknown,
  options: BatchOptions,
): Promise<Settled<unknown>[]> {
  const { size } = options;
  if (!isList(queries)) {
    refuse({
      code: "invalid-call",
      problem: "batch() takes a list of queries, each op or [op, variables].",
    });
  }
  if (size !== undefined && !(size >= 1)) {
    refuse({ code: "invalid-call", problem: "batch()'s size must be 1 or more." });
  }
  options.signal?.throwIfAborted();

  const entries = queries.map((query) =>
    andThen({ status: "fulfilled", value: query }, (given) => toEntry(given, transport)),
  );
  for (const [index, query] of queries.entries()) {
    refuseAllButQueries(isList(query) ? query[0] : query, index);
  }
  const answers = await sendParts(
    transport,
    fulfilled(entries).map(({ part }) => part),
    options,
    size,
  );

  const started = entries.map((settled) =>
    andThen(settled, (entry) => {
      const answer = answers.get(entry.part);
      if (answer?.status !== "fulfilled") throw answer?.reason;
      entry.job?.start(answer.value);
      return { ...entry, data: dataOrThrow(answer.value) };
    }),
  );
  const failures = await finishAll(
    transport,
    fulfilled(started).flatMap(({ job }) => job ?? []),
    options,
  );
  return started.map((settled) =>
    andThen(settled, ({ call, job, data }) => {
      if (job && failures.has(job)) throw failures.get(job);
      return call.op.parse(data, options);
    }),
  );
}

function toEntry(query: unknown, transport: Transport): Entry {
  const call = isList(query) ? toCall(query[0], query[1]) : toCall(query, undefined);
  const { node, paged } = call.prepared;
  const job = paged ? new Job(call, transport.settings.onEvent) : undefined;
  return { call, job, part: job?.part ?? { node, variables: call.variables } };
}

/** Sorting out a merged request's errors can mean sending a part again, which a mutation must never be. */
function refuseAllButQueries(op: unknown, index: number): void {
  const kind = andThen(
    { status: "fulfilled", value: op },
    (given) => toRunnable(given)[PREPARED].node.operation,
  );
  if (kind.status === "rejected" || kind.value === "query") return;
  refuse({
    code: "invalid-call",
    problem: `batch() takes only queries, but item ${index} is a ${kind.value}. Send it on its own.`,
  });
}
