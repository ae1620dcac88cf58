import { refuse } from "@querent/ast";

import { withoutRequest } from "../errors";
import type { Engine } from "../execute/engine";
import type { MutateManyOptions, MutationResult } from "../types";
import { Mutation } from "../write/mutation";
import { MutationSender } from "../write/sender";
import { startEach } from "./entries";

export async function mutateMany(
  engine: Engine,
  mutations: unknown,
  options: MutateManyOptions,
): Promise<MutationResult[]> {
  const { size, intervalMs = 0, signal } = options;
  if (!(Number.isFinite(intervalMs) && intervalMs >= 0)) {
    refuse({
      code: "invalid-call",
      problem: "mutateMany()'s intervalMs must be a number from 0 up.",
    });
  }
  signal?.throwIfAborted();
  const entries = startEach(
    "mutateMany",
    engine.settings,
    mutations,
    size,
    (call) => new Mutation(call, engine, options),
  );
  const built = entries.flatMap((entry) => (entry.status === "fulfilled" ? [entry.value] : []));
  const sender = new MutationSender(built, engine, options);

  const results: MutationResult[] = [];
  let { onResult } = options;
  for (const entry of entries) {
    const result = entry.status === "fulfilled" ? await sender.resultOf(entry.value) : entry;
    results.push(result);
    try {
      await onResult?.(result, results.length - 1);
    } catch (error) {
      // It may be this entry's own error, which must not show its request to the others.
      const isOwn = result.status !== "fulfilled" && error === result.reason;
      sender.stop(isOwn ? withoutRequest(error) : error);
      onResult = undefined;
    }
  }
  return results;
}
