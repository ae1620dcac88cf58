import { isList, refuse } from "@querent/ast";
import { PREPARED } from "@querent/serializer";

import { toCall, toOperation, type Call } from "../execute/call";
import type { Settings } from "../options";

const KINDS = {
  batch: { kind: "query", plural: "queries" },
  mutateMany: { kind: "mutation", plural: "mutations" },
};

/** Runs a step for one entry, and keeps its failure to itself. */
export function settle<T>(step: () => T): PromiseSettledResult<T> {
  try {
    return { status: "fulfilled", value: step() };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

/**
 * Checks the arguments of `batch` or `mutateMany`, and starts each entry that can be built. An operation of
 * the wrong kind fails the whole call, since `batch` may send an entry again, which a mutation must never be.
 */
export function startEach<Started>(
  method: keyof typeof KINDS,
  settings: Settings,
  entries: unknown,
  size: number | undefined,
  start: (call: Call) => Started,
): PromiseSettledResult<Started>[] {
  const { kind, plural } = KINDS[method];
  const fail = (problem: string): never => refuse({ code: "invalid-call", problem });
  if (!isList(entries)) {
    return fail(`${method}() takes a list of ${plural}, each op or [op, variables].`);
  }
  if (size !== undefined && !(size >= 1)) fail(`${method}()'s size must be 1 or more.`);

  return Array.from(entries, (entry, index) => {
    const [op, variables, ...more] = isList(entry) ? entry : [entry];
    const found = settle(() => toOperation(op, settings)[PREPARED].node.operation);
    if (found.status === "fulfilled" && found.value !== kind) {
      fail(
        `${method}() takes only ${plural}, but item ${index} is a ${found.value}. Send it on its own.`,
      );
    }
    return settle(() => {
      if (more.some((element) => element !== undefined)) {
        fail(
          `An entry of ${method}() is op or [op, variables], and this one has a third element. Options go after the list, so make one call for each set of headers.`,
        );
      }
      return start(toCall(settings, op, variables, "all"));
    });
  });
}
