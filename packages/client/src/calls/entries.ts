import { isList, refuseCall } from "@querent/ast";
import { PREPARED } from "@querent/serializer";

import { toCall, toOperation, type Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import type { Options } from "../types";

/** Runs a step for one entry, and keeps its failure to itself. */
export function settle<T>(step: () => T): PromiseSettledResult<T> {
  try {
    return { status: "fulfilled", value: step() };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

export const fulfilledIn = <T>(results: readonly PromiseSettledResult<T>[]): T[] =>
  results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));

/**
 * Checks the arguments of `batch` or `mutateMany`, and starts each entry that can be built. An operation of
 * the wrong kind fails the whole call, since `batch` may send an entry again, which a mutation must never be.
 */
export function startEach<Started>(
  method: "batch" | "mutateMany",
  engine: Engine,
  entries: unknown,
  options: Options,
  Entry: new (call: Call, engine: Engine, options: Options) => Started,
): PromiseSettledResult<Started>[] {
  const [kind, plural] = method === "batch" ? ["query", "queries"] : ["mutation", "mutations"];
  const { size = 1, signal } = options;
  signal?.throwIfAborted();
  if (!isList(entries)) {
    refuseCall(`${method}() takes a list of ${plural}, each op or [op, variables].`);
  }
  if (!(size >= 1)) refuseCall(`${method}()'s size must be 1 or more.`);

  return Array.from(entries, (entry, index) => {
    const [op, variables, ...more] = isList(entry) ? entry : [entry];
    const found = settle(() => toOperation(op, engine.settings)[PREPARED].node.operation);
    if (found.status === "fulfilled" && found.value !== kind) {
      refuseCall(
        `${method}() takes only ${plural}, but item ${index} is a ${found.value}. Send it on its own.`,
      );
    }
    return settle(() => {
      if (more.some((element) => element !== undefined)) {
        refuseCall(
          `An entry of ${method}() is op or [op, variables], and this one has a third element. Options go after the list, so make one call for each set of headers.`,
        );
      }
      return new Entry(toCall(engine.settings, op, variables, "all"), engine, options);
    });
  });
}
