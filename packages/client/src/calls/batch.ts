import type { Engine } from "../execute/engine";
import { execute } from "../execute/execute";
import { Execution } from "../execute/execution";
import type { BatchOptions } from "../types";
import { settle, startEach } from "./entries";

export async function batch(
  engine: Engine,
  queries: unknown,
  options: BatchOptions,
): Promise<PromiseSettledResult<unknown>[]> {
  options.signal?.throwIfAborted();
  const entries = startEach(
    "batch",
    engine.settings,
    queries,
    options.size,
    (call) => new Execution(call, engine, options),
  );
  const executions = entries.flatMap((entry) =>
    entry.status === "fulfilled" ? [entry.value] : [],
  );
  await execute(engine, executions, { ...options, isOneOff: true });
  return entries.map((entry) =>
    entry.status === "fulfilled" ? settle(() => entry.value.result()) : entry,
  );
}
