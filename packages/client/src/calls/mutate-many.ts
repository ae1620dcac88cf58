import { refuseCall } from "@querent/ast";

import { withoutRequest } from "../errors";
import type { Engine } from "../execute/engine";
import type { MutationResult, Options } from "../types";
import { Mutation } from "../write/mutation";
import { MutationSender } from "../write/sender";
import { fulfilledIn, startEach } from "./entries";

export async function mutateMany(
  engine: Engine,
  given: unknown,
  options: Options,
): Promise<unknown> {
  const { intervalMs = 0 } = options;
  if (!(Number.isFinite(intervalMs) && intervalMs >= 0)) {
    refuseCall("mutateMany()'s intervalMs must be a number from 0 up.");
  }
  const entries = startEach("mutateMany", engine, given, options, Mutation);
  const sender = new MutationSender(fulfilledIn(entries), engine, options);
  const sent = sender.results();

  const results: MutationResult[] = [];
  let { onResult } = options;
  for (const entry of entries) {
    // The sender has a result for each entry that could be built.
    const result =
      entry.status === "rejected" ? entry : ((await sent.next()).value as MutationResult);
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
