import { BuildError, type GraphQLRequest } from "@querent/builder";
import { requestOf } from "@querent/serializer";

import type { Engine } from "../execute/engine";
import { mergeQueries, requestFor } from "../execute/merge";
import { repliesFor } from "../execute/split-reply";
import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import { sleep } from "../http/sleep";
import type { MutateManyOptions, MutationResult } from "../types";
import type { ExceededLimit } from "../vendors/vendor";
import { isInvalidText, judge } from "./judge";
import type { Mutation } from "./mutation";

/** Sends the mutations of one `mutateMany`, one request at a time and in order, as their results are asked for. */
export class MutationSender {
  readonly #results = new Map<Mutation, MutationResult>();
  /** The index of the first mutation that is in no group yet. */
  #next = 0;
  /** The halves of groups that the server has refused, with the next to send at the end. */
  readonly #halves: (readonly Mutation[])[] = [];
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
      const result = this.#results.get(mutation);
      this.#results.delete(mutation);
      if (result) return result;
      if (this.#stop) return { status: "skipped", reason: this.#stop.reason };
      await this.#send(this.#halves.pop() ?? this.#nextGroup());
    }
  }

  /** No more requests will leave. */
  stop(reason: unknown): void {
    this.#stop ??= { reason };
  }

  #nextGroup(): Mutation[] {
    const size = Math.min(
      this.options.size ?? 1,
      this.engine.settings.limits.queries,
      this.#mostAccepted,
    );
    const [start, context] = [this.#next, this.mutations[this.#next]?.context];
    while (this.#next - start + 1 <= size && this.mutations[this.#next]?.context === context) {
      this.#next++;
    }
    return this.mutations.slice(start, this.#next);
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

    const verdict = judge(outcome, writes);
    if (verdict === "read") return this.#read(group, outcome);
    const exceeded = outcome.classification?.exceeded;
    if (verdict === "split" && group.length > 1 && !this.#stop) {
      return exceeded ? this.#shrink(group, exceeded) : this.#bisect(group);
    }
    // One mutation that is too large alone explains the refusals of the groups that it was in.
    if (exceeded && group.length === 1) this.#mostAccepted = Infinity;
    const isShared = verdict === "reject-and-stop" || (this.#haveOneText && isInvalidText(outcome));
    if (isShared) this.stop(outcome.error());
    this.#setAll(group, "rejected", (mutation) => mutation.errorOf(outcome));
  }

  /** The last outcome of the request. If the transport throws before there is one, this settles the group. */
  async #post(
    group: readonly Mutation[],
    request: GraphQLRequest,
    writes: number,
  ): Promise<Outcome | undefined> {
    const { signal, headers, intervalMs = 0 } = this.options;
    let attempt: { readonly outcome: Outcome | undefined } | undefined;
    try {
      const waitMs = this.#lastResponseAt + intervalMs - performance.now();
      if (waitMs > 0) await sleep(Math.ceil(waitMs), signal);
      const onAttempt = (outcome: Outcome | undefined): void => void (attempt = { outcome });
      return await this.engine.transport.send(request, {
        signal,
        headers,
        writes,
        isOneOff: group.length > 1,
        onAttempt,
      });
    } catch (error) {
      this.stop(error);
      if (!attempt?.outcome) this.#setAll(group, attempt ? "unknown" : "skipped", () => error);
      return attempt?.outcome;
    } finally {
      this.#lastResponseAt = performance.now();
    }
  }

  async #read(group: readonly Mutation[], outcome: Outcome): Promise<void> {
    const replies = repliesFor(group.length, outcome.reply);
    for (const [index, mutation] of group.entries()) {
      const result = await mutation.read({ ...outcome, reply: replies[index] }, this.options);
      this.#results.set(mutation, result);
      if (result.status === "unknown") this.stop(result.reason);
    }
  }

  /** Puts a group that was too large back, to be sent in smaller groups. */
  #shrink(group: readonly Mutation[], { max, actual }: ExceededLimit): void {
    const stated = max && actual ? Math.floor((group.length * max) / actual) : max;
    const isUseful = stated !== undefined && stated < group.length;
    this.#mostAccepted = isUseful ? Math.max(1, stated) : Math.ceil(group.length / 2);
    this.#next -= group.length + this.#halves.splice(0).flat().length;
  }

  /** Narrows down on the mutation that the server refuses. */
  #bisect(group: readonly Mutation[]): void {
    const middle = Math.ceil(group.length / 2);
    this.#halves.push(group.slice(middle), group.slice(0, middle));
  }

  #setAll(
    group: readonly Mutation[],
    status: "rejected" | "unknown" | "skipped",
    reasonOf: (mutation: Mutation) => unknown,
  ): void {
    for (const mutation of group) {
      this.#results.set(mutation, { status, reason: reasonOf(mutation) });
    }
  }
}

/** Mutations that are each within the serializer's own limits may be over them together. */
function requestOfGroup(group: readonly Mutation[]): GraphQLRequest | BuildError {
  const [only, another] = group;
  try {
    if (!only || another) return requestFor(mergeQueries(group.map(({ query }) => query)));
    const { prepared, variables } = only.call;
    return prepared.paged ? requestFor(only.query) : requestOf(prepared, variables);
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
}
