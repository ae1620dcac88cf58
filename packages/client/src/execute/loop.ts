// The loop behind `run`, `batch`, `pages` and `subscribe`: collect what is due, fit, send, decide.

import { BuildError, type GraphQLRequest } from "@querent/builder";
import { fullSize } from "@querent/paging";

import { countWrites } from "../http/at-most-once";
import { hasRun, isServerError, type Outcome } from "../http/outcome";
import { fit } from "../limits/fit";
import { learnAccepted, learnFailed, learnRejected } from "../limits/learn";
import { canShrink, type MergedRequest } from "../limits/merged-request";
import type { Options } from "../types";
import { isInvalidRequest } from "../vendors/invalid-request";
import { tooLarge } from "../vendors/reading";
import { decide } from "./decide";
import { Diagnosis, type Finding } from "./diagnose";
import type { Engine } from "./engine";
import type { Execution } from "./execution";
import { contextOf, mergedRequestFor } from "./merge";
import { isBisected, Queue, type PendingQuery } from "./queue";
import { repliesFor } from "./split-reply";

type Request = MergedRequest<PendingQuery>;

const DEFAULT_BATCH_SIZE = 50;
/** After so many queries in a row have failed alone, the server may be rejecting everything. */
const MAX_FAILURES_IN_A_ROW = 3;
/** Nulled queries are bisected only above this many, since each half ends in a request of its own. */
const MOST_NULLED_TOGETHER = 8;
const EMPTY_QUERY: GraphQLRequest = { query: "query{__typename}", variables: {} };

/** Sends what some executions have due, many queries to a request, until nothing is due. */
export class Loop {
  readonly #queue = new Queue();
  readonly #diagnosis = new Diagnosis();
  #inFlight = 0;
  /** While a request of untested size is in flight, no other such request leaves: all would be rejected together. */
  #isTestingSize = false;
  #failuresInARow = 0;

  constructor(
    private readonly engine: Engine,
    private readonly options: Options,
    /** Whether the text of the first queries is likely to be sent again, and so worth persisting. */
    private readonly isRecurring = false,
  ) {}

  /** A round waits for all its answers, so that their follow-ups can share requests. */
  async run(executions: readonly Execution[]): Promise<void> {
    for (let active = executions; active.length > 0;) {
      const due = active.flatMap(pendingOf);
      active = [...new Set(due.map(({ execution }) => execution))];
      this.#queue.addToFront(due);
      await this.#emptyQueue();
      if (this.options.onError) for (const execution of active) await execution.report();
    }
  }

  /** Starts as many requests as may leave now, and more as each ends. */
  async #emptyQueue(): Promise<void> {
    const { concurrency, limits } = this.engine.settings;
    const { size = DEFAULT_BATCH_SIZE } = this.options;
    const started: Promise<void>[] = [];
    while (this.#inFlight < concurrency) {
      const request = fit(this.#queue, this.#failuresInARow > 0 ? 1 : Math.floor(size), limits);
      if (!request || (this.#isTestingSize && !request.isKnownToFit)) break;
      this.#queue.remove(request.entries.length);
      started.push(this.#handle(request).then(() => this.#emptyQueue()));
    }
    await Promise.all(started);
  }

  async #handle(request: Request): Promise<void> {
    this.#inFlight++;
    if (!request.isKnownToFit) this.#isTestingSize = true;
    try {
      await this.#act(request, await this.#send(request));
    } catch (error) {
      this.options.signal?.throwIfAborted();
      for (const { query, written } of request.entries) query.execution.fail(() => error, written);
    } finally {
      this.#inFlight--;
      if (!request.isKnownToFit) this.#isTestingSize = false;
    }
  }

  async #act(request: Request, outcome: Outcome, finding?: Finding): Promise<void> {
    switch (decide(request, outcome, !!this.engine.settings.retry, finding)) {
      case "deliver":
        return this.#deliver(request, outcome);
      case "shrink":
        return this.#shrink(request, outcome, finding);
      case "bisect":
        return this.#queue.addHalves(rejectedIn(request));
      case "diagnose":
        return this.#diagnose(request, outcome);
      case "fail":
        return this.#fail(request, outcome);
      case "fail-all":
        for (const { query, written } of request.entries) query.execution.accept(outcome, written);
        return this.#failWaiting(outcome);
    }
  }

  /** One failure proves nothing, so the request first goes again as it was. */
  async #diagnose(request: Request, failed: Outcome): Promise<void> {
    if (!this.#diagnosis.hasSuspect(request, failed)) return this.#act(request, failed, "not size");
    if (request.trial?.isLarger) return this.#act(request, failed, "cost");
    // The transport has repeated a server's error already.
    const mayBeChance =
      this.engine.settings.retry && !isServerError(failed) && !isInvalidRequest(failed.reply, "");
    const outcome = mayBeChance ? await this.#send(request) : failed;
    const isUnknown = !outcome.classification && (!outcome.reply || outcome.reply.errors);
    const finding = isUnknown
      ? await this.#diagnosis.find(request, outcome, (test) => this.#send(test))
      : undefined;
    return this.#act(request, outcome, finding);
  }

  #deliver(request: Request, outcome: Outcome): void {
    const replies = repliesFor(request.entries.length, outcome.reply);
    const nulled: PendingQuery[] = [];
    for (const [index, { query, written }] of request.entries.entries()) {
      const reply = replies[index];
      if (reply && !reply.data && !reply.errors) nulled.push(query);
      else query.execution.accept({ ...outcome, reply }, written);
    }
    learnAccepted(request);
    this.#failuresInARow = 0;

    // A server may report only the first null that spreads to the root. With many such queries, each would resend all the rest.
    const areMany =
      nulled.length > MOST_NULLED_TOGETHER && nulled.some((query) => query.wasNulledBySibling);
    for (const query of nulled) query.wasNulledBySibling = true;
    if (areMany) this.#queue.addHalves(nulled);
    else this.#queue.addToFront(nulled, true);
  }

  /** Any partial data is dropped, since all of it will come again. */
  #shrink(request: Request, outcome: Outcome, finding?: Finding): void {
    const named = outcome.classification?.exceeded;
    const reason = !named ? "refused" : named.of === "time" ? "timeout" : "too-large";
    learnRejected(request, named ?? { of: finding === "page" ? finding : "cost" }, reason);
    this.#queue.addToFront(rejectedIn(request));
  }

  /** After several failures in a row, an empty query shows whether the waiting queries would all fail too. */
  async #fail(request: Request, outcome: Outcome): Promise<void> {
    const replies = repliesFor(request.entries.length, outcome.reply);
    for (const [index, { query, written }] of request.entries.entries()) {
      query.execution.accept({ ...outcome, reply: replies[index] }, written, whatWasTried(request));
    }
    if (!canShrink(request)) learnFailed(request.entries[0].query.kind);

    // A transient failure has had its retries already.
    const isOutage = outcome.classification?.cause === "passing";
    this.#failuresInARow += isOutage || isServerError(outcome) ? MAX_FAILURES_IN_A_ROW : 1;
    if (this.#failuresInARow < MAX_FAILURES_IN_A_ROW || this.#queue.isEmpty) return;
    this.#failuresInARow = 0;
    const once = { ...this.options, writes: 0, isOneOff: true, isOneTry: true };
    const answer = await this.engine.transport.send(EMPTY_QUERY, { ...once, smaller: "refused" });
    const failsAlike = isOutage
      ? answer.classification?.cause === "passing"
      : messagePatterns(answer).some((pattern) => messagePatterns(outcome).includes(pattern));
    if (failsAlike && !hasRun(answer)) this.#failWaiting(answer);
  }

  #failWaiting(outcome: Outcome): void {
    for (const { execution, write } of this.#queue.removeAll()) {
      execution.accept(outcome, write(fullSize));
    }
  }

  async #send(request: Request): Promise<Outcome> {
    const body = mergedRequestFor(request.entries.map(({ written }) => written));
    if (body instanceof BuildError) {
      return { classification: tooLarge("breadth"), error: () => body };
    }
    const [{ query, written }] = request.entries;
    return this.engine.transport.send(body, {
      ...this.options,
      writes: countWrites(written.node),
      canShrink: canShrink(request),
      smaller: request.smaller ?? (isBisected(query) ? "refused" : undefined),
      isOneOff: !this.isRecurring || written.isFollowUp,
    });
  }
}

function pendingOf(execution: Execution): PendingQuery[] {
  const { call, first, isMutation } = execution;
  return execution.due().map((query) => ({
    ...query,
    execution,
    kind: execution.limits.kindOf(query.lists),
    context: contextOf({ node: call.prepared.node, variables: call.variables }),
    writes: isMutation && query === first,
    rejections: 0,
  }));
}

/** The queries of a rejected request, with that rejection counted. */
function rejectedIn({ entries }: Request): PendingQuery[] {
  for (const { query } of entries) query.rejections++;
  return entries.map(({ query }) => query);
}

/** The messages without their numbers and ids, so that failures of one kind are equal. */
function messagePatterns({ reply, error }: Outcome): string[] {
  const errors = reply ? (reply.errors ?? []) : [error()];
  return errors.map(({ message }) => message.slice(0, 300).replace(/[\w,.+-]*\d[\w,.+-]*/g, "#"));
}

/** For the end of an error's message. */
function whatWasTried(request: Request): string {
  const [{ query, largestPage }] = request.entries;
  const { rejections } = query;
  if (rejections === 0 || canShrink(request)) return "";
  const pages = largestPage > 0 ? ", with the smallest pages that it could use" : "";
  return `\nAfter ${rejections} larger ${rejections === 1 ? "request" : "requests"}, this query was sent alone${pages}.`;
}
