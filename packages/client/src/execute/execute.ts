import { fullSize } from "@querent/paging";

import { Courier } from "./courier";
import type { Engine } from "./engine";
import type { Pack } from "../limits/merged-request";
import { Queue } from "./queue";
import { countWrites } from "../http/at-most-once";
import type { Execution } from "./execution";
import { requestFor } from "./merge";
import type { BatchOptions } from "../types";

const DEFAULT_BATCH_SIZE = 50;

/** Sends what the executions have due, many queries to a request, until nothing is. */
export async function execute(
  engine: Engine,
  executions: readonly Execution[],
  options: BatchOptions,
  isOneOff: boolean,
): Promise<void> {
  const [only] = executions;
  if (only && !only.pager && executions.length === 1)
    return runPlain(engine, only, options, isOneOff);

  const { limits, concurrency } = engine.settings;
  const queue = new Queue(limits, options.size ?? DEFAULT_BATCH_SIZE);
  const courier = new Courier(engine, queue, options, isOneOff);
  const inFlight = new Map<Pack, Promise<void>>();

  /** A request larger than any that was taken scouts for the others, which would all be refused with it. */
  function launch(): void {
    while (inFlight.size < (courier.isWary ? 1 : concurrency)) {
      const hasScout = [...inFlight.keys()].some((pack) => !queue.isProven(pack));
      const pack = queue.take({ onlyProven: hasScout, onlyOneQuery: courier.hasStrikes });
      if (!pack) return;
      inFlight.set(
        pack,
        courier.deliver(pack).finally(() => inFlight.delete(pack)),
      );
    }
  }

  // A round waits for all its answers, so that their follow-ups can share requests.
  for (;;) {
    queue.startRound(executions.flatMap((execution) => execution.due()));
    if (queue.isEmpty) return;
    for (launch(); inFlight.size > 0; launch()) await Promise.race(inFlight.values());
    for (const execution of executions) if (options.onError) await execution.report();
  }
}

/** One operation without `.all()` has nothing to merge or to cut. */
async function runPlain(
  { transport }: Engine,
  execution: Execution,
  { signal, headers, onError }: BatchOptions,
  isOneOff: boolean,
): Promise<void> {
  const [due] = execution.due();
  if (!due) return;
  const request = due.request ?? requestFor(due.write(fullSize));
  const writes = countWrites(execution.call.prepared.node);
  try {
    due.accept(await transport.send(request, { signal, headers, writes, isOneOff }), fullSize);
  } catch (error) {
    signal?.throwIfAborted();
    execution.fail(error);
  }
  if (onError) await execution.report();
}
