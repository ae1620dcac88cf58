import { BuildError, type GraphQLRequest } from "@querent/builder";

import { withoutRequest, withRequest } from "../errors";
import type { Engine } from "../execute/engine";
import { mergeQueries, requestFor } from "../execute/merge";
import { repliesFor } from "../execute/split-reply";
import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import { sleep } from "../http/sleep";
import type { MutateManyOptions, MutationResult } from "../types";
import { isInvalidText } from "../vendors/invalid-request";
import type { ExceededLimit } from "../vendors/vendor";
import { judge } from "./judge";
import type { Mutation } from "./mutation";

/** Sends the mutations of one `mutateMany`, one request at a time and in order, as their results are asked for. */
export class MutationSender {
  readonly #results = new Map<Mutation, MutationResult>();
  /** Those that were sent again under `idempotent`, after an attempt that may have run. */
  readonly #repeated = new Set<Mutation>();
  /** The index of the first mutation that has no result yet. */
  #next = 0;
  /** The sizes of the next groups, while a rejected group is being bisected. The next is at the end. */
  readonly #halves: number[] = [];
  /** How many mutations the server seems to accept in one request. */
  #mostAccepted = Infinity;
  #lastResponseAt = -Infinity;
  readonly #haveOneText: boolean;
  #stop: { readonly reason: unknown } | undefined;

  constructor(
    private readonly mutations: readonly Mutation[],
    private readonly engine: Engine,
    private readonly options: MutateManyOptions,
  ) {
    const text = mutations[0]?.call.prepared.text;
    this.#haveOneText = mutations.every(({ call }) => call.prepared.text === text);
  }

  /** Sends requests until this mutation has a result. Ask for each result once, in order. It never throws. */
  async resultOf(mutation: Mutation): Promise<MutationResult> {
    for (;;) {
      const result =
        this.#results.get(mutation) ?? (this.#stop && { status: "skipped", ...this.#stop });
      this.#results.delete(mutation);
      const wasRepeated = !!result && this.#repeated.delete(mutation);
      if (result?.status === "fulfilled") return result;
      if (result) {
        const reason = withRequest(result.reason, mutation.request);
        return { status: wasRepeated ? "unknown" : result.status, reason };
      }
      await this.#send(this.#nextGroup());
    }
  }

  /** No more requests will leave. */
  stop(reason: unknown): void {
    this.#stop ??= { reason };
  }

  #nextGroup(): Mutation[] {
    const { size = 1 } = this.options;
    const most =
      this.#halves.pop() ?? Math.min(size, this.engine.settings.limits.queries, this.#mostAccepted);
    const context = this.mutations[this.#next]?.context;
    let end = this.#next + 1;
    while (end - this.#next < Math.floor(most) && this.mutations[end]?.context === context) end++;
    return this.mutations.slice(this.#next, end);
  }

  async #send(group: readonly Mutation[]): Promise<void> {
    const request = requestOfGroup(group);
    if (request instanceof BuildError) {
      return group.length > 1
        ? this.#bisect(group)
        : this.#setAll(group, "rejected", () => request);
    }
    const writes = group.reduce((sum, { query }) => sum + countWrites(query.node), 0);
    const outcome = await this.#post(group, request, writes);
    if (!outcome) return;

    const { query } = request;
    const mayWait = !!this.engine.settings.retry;
    const { mayHaveRun, isShared } = judge(outcome, { query, writes, mayWait });
    const endsCall = isShared || (this.#haveOneText && isInvalidText(outcome.reply, query));
    const exceeded = outcome.classification?.exceeded;
    if (mayHaveRun) await this.#read(group, outcome);
    else if (!endsCall && group.length > 1 && !this.#stop) {
      return exceeded ? this.#shrink(group, exceeded) : this.#bisect(group);
    } else {
      // One mutation that is too large alone explains the rejections of the groups that it was in.
      if (exceeded) this.#mostAccepted = Infinity;
      this.#setAll(group, "rejected", (mutation) => mutation.errorOf(outcome));
    }
    if (endsCall) this.stop(outcome.error());
  }

  /** The last outcome of the request. If the transport throws before there is one, this settles the group. */
  async #post(
    group: readonly Mutation[],
    request: GraphQLRequest,
    writes: number,
  ): Promise<Outcome | undefined> {
    const { signal, headers, idempotent, intervalMs = 0 } = this.options;
    const progress: { hasLeft: boolean; outcome?: Outcome | undefined } = { hasLeft: false };
    try {
      const waitMs = this.#lastResponseAt + intervalMs - performance.now();
      if (waitMs > 0) await sleep(Math.ceil(waitMs), signal);
      const onAttempt = (outcome: Outcome | undefined): void =>
        void Object.assign(progress, { hasLeft: true, outcome });
      return await this.engine.transport.send(request, {
        signal,
        headers,
        idempotent,
        writes,
        isOneOff: group.length > 1,
        onAttempt,
        onRepeat: () => group.forEach((mutation) => this.#repeated.add(mutation)),
      });
    } catch (error) {
      this.stop(error);
      if (!progress.outcome) {
        this.#setAll(group, progress.hasLeft ? "unknown" : "skipped", () => error);
      }
      return progress.outcome;
    } finally {
      this.#lastResponseAt = performance.now();
    }
  }

  async #read(group: readonly Mutation[], outcome: Outcome): Promise<void> {
    const replies = repliesFor(group.length, outcome.reply);
    for (const [index, mutation] of group.entries()) {
      const own = { ...outcome, reply: replies[index] };
      const { result, goesOn } = await mutation.read(own, outcome.reply, this.options);
      this.#settle(mutation, result);
      if (!goesOn && result.status !== "fulfilled") this.stop(withoutRequest(result.reason));
    }
  }

  /** After a group was too large, all later groups are smaller. */
  #shrink(group: readonly Mutation[], { max, actual }: ExceededLimit): void {
    const stated = max && actual ? Math.floor((group.length * max) / actual) : max;
    const isUseful = stated !== undefined && stated < group.length;
    this.#mostAccepted = isUseful ? Math.max(1, stated) : Math.ceil(group.length / 2);
    this.#halves.length = 0;
  }

  /** Narrows down on the mutation that the server refuses. */
  #bisect(group: readonly Mutation[]): void {
    const middle = Math.ceil(group.length / 2);
    this.#halves.push(group.length - middle, middle);
  }

  #settle(mutation: Mutation, result: MutationResult): void {
    this.#results.set(mutation, result);
    this.#next++;
  }

  #setAll(
    group: readonly Mutation[],
    status: "rejected" | "unknown" | "skipped",
    reasonOf: (mutation: Mutation) => unknown,
  ): void {
    for (const mutation of group) {
      this.#settle(mutation, { status, reason: reasonOf(mutation) });
    }
  }
}

/** Mutations that are each within the serializer's own limits may be over them together. */
function requestOfGroup(group: readonly Mutation[]): GraphQLRequest | BuildError {
  const [only, another] = group;
  try {
    if (only && !another) return only.request();
    return requestFor(mergeQueries(group.map(({ query }) => query)));
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
}
