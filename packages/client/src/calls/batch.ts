import { isList, refuse } from "@querent/ast";
import { PREPARED } from "@querent/serializer";

import { toCall, toOperation } from "../execute/call";
import type { Engine } from "../execute/engine";
import { Execution } from "../execute/execution";
import { execute } from "../execute/execute";
import type { BatchOptions } from "../types";

/** Runs a step for one query, and keeps its failure to itself. */
function settle<T>(step: () => T): PromiseSettledResult<T> {
  try {
    return { status: "fulfilled", value: step() };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

export async function batch(
  engine: Engine,
  queries: unknown,
  options: BatchOptions,
): Promise<PromiseSettledResult<unknown>[]> {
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

  const entries = queries.map((query, index) => {
    const [op, variables] = isList(query) ? query : [query];
    refuseAllButQueries(op, index);
    return settle(() => new Execution(toCall(op, variables), engine, options));
  });
  const executions = entries.flatMap((entry) =>
    entry.status === "fulfilled" ? [entry.value] : [],
  );
  await execute(engine, executions, { ...options, isOneOff: true });
  return entries.map((entry) =>
    entry.status === "fulfilled" ? settle(() => entry.value.result()) : entry,
  );
}

/** Sorting out a merged request's errors can mean sending a part again, which a mutation must never be. */
function refuseAllButQueries(op: unknown, index: number): void {
  const kind = settle(() => toOperation(op)[PREPARED].node.operation);
  if (kind.status === "rejected" || kind.value === "query") return;
  refuse({
    code: "invalid-call",
    problem: `batch() takes only queries, but item ${index} is a ${kind.value}. Send it on its own.`,
  });
}
