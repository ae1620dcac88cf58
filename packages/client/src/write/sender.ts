import { BuildError, type GraphQLRequest } from "@querent/builder";

import type { Engine } from "../execute/engine";
import { mergedRequestFor } from "../execute/merge";
import { repliesFor } from "../execute/split-reply";
import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import { sleep } from "../http/sleep";
import type { MutationResult, Options } from "../types";
import { isInvalidText } from "../vendors/invalid-request";
import type { ExceededLimit } from "../vendors/vendor";
import { isShared, mayHaveWritten } from "./judge";
import { errorOf, type Mutation } from "./mutation";

type Results = AsyncGenerator<MutationResult, void>;

/** Sends the mutations of one `mutateMany`, one request at a time and in order, as their results are asked for. */
export class MutationSender {
  /** How many mutations the server seems to accept in one request. */
  #mostAccepted = Infinity;
  #lastResponseAt = -Infinity;
  readonly #haveOneText: boolean;
  #stop: { readonly reason: unknown } | undefined;

  constructor(
    private readonly mutations: readonly Mutation[],
    private readonly engine: Engine,
    private readonly options: Options,
  ) {
    this.#haveOneText = new Set(mutations.map(({ call }) => call.prepared.text)).size === 1;
  }

  /** The result of each mutation, from requests of at most `size`. It never throws. */
  async *results(mutations = this.mutations, size = this.options.size ?? 1): Results {
    const { limits } = this.engine.settings;
    for (let start = 0, end = 1; start < mutations.length; start = end++) {
      const most = Math.floor(Math.min(size, limits.queries, this.#mostAccepted));
      while (end - start < most && mutations[end]?.context === mutations[start]?.context) end++;
      yield* this.#send(mutations.slice(start, end));
    }
  }

  /** No more requests will leave. */
  stop(reason: unknown): void {
    this.#stop ??= { reason };
  }

  async *#send(group: readonly Mutation[]): Results {
    const stop = this.#stop;
    if (stop) return yield* group.map((mutation) => mutation.failure("skipped", stop.reason));
    const half = Math.ceil(group.length / 2);
    const request = mergedRequestFor(group.map(({ query }) => query));
    if (request instanceof BuildError) {
      if (group.length > 1) return yield* this.results(group, half);
      return yield* group.map((mutation) => mutation.failure("rejected", request));
    }
    const writes = group.reduce((sum, { query }) => sum + countWrites(query.node), 0);
    const outcome = await this.#post(group, request, writes);
    if (Array.isArray(outcome)) return yield* outcome;

    const { query } = request;
    const mayHaveRun = mayHaveWritten(outcome, query, writes);
    const areAllInvalid = this.#haveOneText && isInvalidText(outcome.reply, query);
    const endsCall = areAllInvalid || isShared(outcome, !!this.engine.settings.retry);
    const exceeded = outcome.classification?.exceeded;
    if (!mayHaveRun && !endsCall && group.length > 1 && !this.#stop) {
      // After a group was too large, all later groups are smaller. Any other is bisected, to find the mutation at fault.
      if (exceeded) this.#mostAccepted = statedSize(group.length, exceeded) ?? half;
      return yield* this.results(group, exceeded ? Infinity : half);
    }
    // One mutation that is too large alone explains the rejections of the groups that it was in.
    if (!mayHaveRun && exceeded) this.#mostAccepted = Infinity;
    const results = mayHaveRun
      ? await this.#read(group, outcome)
      : group.map((mutation) => mutation.failure("rejected", errorOf(outcome)));
    if (endsCall) this.stop(outcome.error());
    yield* results;
  }

  /** The last outcome of the request, or the group's results if the transport throws before there is one. */
  async #post(
    group: readonly Mutation[],
    request: GraphQLRequest,
    writes: number,
  ): Promise<Outcome | MutationResult[]> {
    const { signal, intervalMs = 0 } = this.options;
    const attempts: (Outcome | undefined)[] = [];
    try {
      const waitMs = this.#lastResponseAt + intervalMs - performance.now();
      if (waitMs > 0) await sleep(Math.ceil(waitMs), signal);
      return await this.engine.transport.send(request, {
        ...this.options,
        writes,
        isOneOff: group.length > 1,
        onAttempt: (outcome) => void attempts.push(outcome),
        onRepeat: () => group.forEach((mutation) => (mutation.wasRepeated = true)),
      });
    } catch (error) {
      this.stop(error);
      const status = attempts.length > 0 ? "unknown" : "skipped";
      return attempts.at(-1) ?? group.map((mutation) => mutation.failure(status, error));
    } finally {
      this.#lastResponseAt = performance.now();
    }
  }

  async #read(group: readonly Mutation[], outcome: Outcome): Promise<MutationResult[]> {
    const replies = repliesFor(group.length, outcome.reply);
    const results: MutationResult[] = [];
    for (const [index, mutation] of group.entries()) {
      results.push(await mutation.read(outcome, replies[index], (reason) => this.stop(reason)));
    }
    return results;
  }
}

/** How many of so many mutations the server's own numbers allow, if that is fewer. */
function statedSize(count: number, { max, actual }: ExceededLimit): number | undefined {
  const stated = max && actual ? Math.floor((count * max) / actual) : max;
  return stated !== undefined && stated < count ? Math.max(1, stated) : undefined;
}
