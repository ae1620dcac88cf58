// The loop behind `run`, `batch`, `pages` and `subscribe`: collect what is due, fit, send, decide.

import type { GraphQLRequest } from "@querent/builder";

import { countWrites } from "../http/at-most-once";
import { hasRun, isServerError, type Outcome } from "../http/outcome";
import { fit } from "../limits/fit";
import { canShrink, type MergedRequest } from "../limits/merged-request";
import { resizablesIn } from "../limits/page-sizes";
import type { BatchOptions } from "../types";
import { isInvalidRequest } from "../vendors/invalid-request";
import { decide } from "./decide";
import { Diagnosis, type Finding } from "./diagnose";
import type { Engine } from "./engine";
import type { Execution, PendingQuery } from "./execution";
import { Queue } from "./queue";
import { sendRequest } from "./send-request";
import { repliesFor } from "./split-reply";

const DEFAULT_BATCH_SIZE = 50;
/** After so many queries in a row have failed alone, the server may be rejecting everything. */
const MAX_FAILURES_IN_A_ROW = 3;
/** Nulled queries are bisected only above this many, since each half ends in a request of its own. */
const MOST_NULLED_TOGETHER = 8;
const EMPTY_QUERY: GraphQLRequest = { query: "query{__typename}", variables: {} };

/** Sends what the executions have due, many queries to a request, until nothing is due. */
export async function execute(
  engine: Engine,
  executions: readonly Execution[],
  options: BatchOptions & { readonly isOneOff: boolean },
): Promise<void> {
  const [only, another] = executions;
  const plain = another ? undefined : only?.plainRequest;
  if (!only || !plain) return new Loop(engine, options).run(executions);

  // One operation without `.all()` has nothing to fit, and must not push other operations out of the learned limits.
  try {
    only.accept(
      await engine.transport.send(plain, {
        ...options,
        writes: countWrites(only.call.prepared.node),
      }),
    );
  } catch (error) {
    options.signal?.throwIfAborted();
    only.fail(error);
  }
  if (options.onError) await only.report();
}

export class Loop {
  readonly #queue = new Queue();
  readonly #diagnosis = new Diagnosis();
  #inFlight = 0;
  /** While a request of untested size is in flight, no other such request leaves: all would be rejected together. */
  #isTestingSize = false;
  #failuresInARow = 0;

  constructor(
    private readonly engine: Engine,
    private readonly options: BatchOptions & { readonly isOneOff: boolean },
  ) {}

  /** A round waits for all its answers, so that their follow-ups can share requests. */
  async run(executions: readonly Execution[]): Promise<void> {
    for (let active = executions; active.length > 0;) {
      const due = active.flatMap((execution) => execution.due());
      active = [...new Set(due.map(({ execution }) => execution))];
      this.#queue.addToFront(due);
      await this.#emptyQueue();
      if (this.options.onError) for (const execution of active) await execution.report();
    }
  }

  /** Starts as many requests as may leave now, and more as each ends. */
  async #emptyQueue(): Promise<void> {
    const { concurrency, limits } = this.engine.settings;
    const started: Promise<void>[] = [];
    while (this.#inFlight < concurrency) {
      const size =
        this.#failuresInARow > 0 ? 1 : Math.floor(this.options.size ?? DEFAULT_BATCH_SIZE);
      const request = fit(this.#queue, size, limits);
      if (!request || (this.#isTestingSize && !request.isKnownToFit)) break;
      this.#queue.remove(request.entries.length);
      started.push(this.#handle(request).then(() => this.#emptyQueue()));
    }
    await Promise.all(started);
  }

  async #handle(request: MergedRequest<PendingQuery>): Promise<void> {
    this.#inFlight++;
    if (!request.isKnownToFit) this.#isTestingSize = true;
    try {
      await this.#act(request, await this.#send(request));
    } catch (error) {
      this.options.signal?.throwIfAborted();
      for (const { query, sizes } of request.entries) query.execution.fail(error, query, sizes);
    } finally {
      this.#inFlight--;
      if (!request.isKnownToFit) this.#isTestingSize = false;
    }
  }

  async #act(
    request: MergedRequest<PendingQuery>,
    outcome: Outcome,
    finding?: Finding,
  ): Promise<void> {
    switch (decide(request, outcome, { mayRetry: !!this.engine.settings.retry, finding })) {
      case "deliver":
        return this.#deliver(request, outcome);
      case "shrink":
        return this.#shrink(request, outcome, finding);
      case "bisect":
        return this.#requeueRejected(halves(queriesOf(request)));
      case "diagnose":
        return this.#diagnose(request, outcome);
      case "fail":
        return this.#fail(request, outcome);
      case "fail-all":
        for (const { query, sizes } of request.entries) {
          query.execution.accept(outcome, query, sizes);
        }
        return failAll(this.#queue.removeAll(), outcome);
    }
  }

  /** One failure proves nothing, so the request first goes again as it was. */
  async #diagnose(request: MergedRequest<PendingQuery>, failed: Outcome): Promise<void> {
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

  #deliver(request: MergedRequest<PendingQuery>, outcome: Outcome): void {
    const replies = repliesFor(request.entries.length, outcome.reply);
    const nulled: PendingQuery[] = [];
    for (const [index, { query, sizes }] of request.entries.entries()) {
      const reply = replies[index];
      if (reply && !reply.data && !reply.errors) nulled.push(query);
      else query.execution.accept({ ...outcome, reply }, query, sizes);
    }
    this.engine.learned.accepted(request);
    this.#failuresInARow = 0;

    // A server may report only the first null that spreads to the root. With many such queries, each would resend all the rest.
    const areMany =
      nulled.length > MOST_NULLED_TOGETHER && nulled.some((query) => query.wasNulledBySibling);
    for (const query of nulled) query.wasNulledBySibling = true;
    this.#queue.addToFront(areMany ? halves(nulled) : inGroup(nulled, {}));
  }

  /** Any partial data is dropped, since all of it will come again. */
  #shrink(request: MergedRequest<PendingQuery>, outcome: Outcome, finding?: Finding): void {
    const named = outcome.classification?.exceeded;
    const reason = !named ? "refused" : named.of === "time" ? "timeout" : "too-large";
    this.engine.learned.rejected(
      request,
      named ?? { of: finding === "page" ? finding : "cost" },
      reason,
    );
    this.#requeueRejected(inGroup(queriesOf(request), undefined));
  }

  #requeueRejected(queries: readonly PendingQuery[]): void {
    for (const query of queries) query.rejections++;
    this.#queue.addToFront(queries);
  }

  /** After several failures in a row, an empty query shows whether the waiting queries would all fail too. */
  async #fail(request: MergedRequest<PendingQuery>, outcome: Outcome): Promise<void> {
    const replies = repliesFor(request.entries.length, outcome.reply);
    for (const [index, { query, sizes }] of request.entries.entries()) {
      query.execution.accept(
        { ...outcome, reply: replies[index] },
        query,
        sizes,
        whatWasTried(request),
      );
    }
    if (!canShrink(request)) this.engine.learned.failed(request.entries[0].query.kind);

    // A transient failure has had its retries already.
    const isOutage = outcome.classification?.cause === "passing";
    this.#failuresInARow += isOutage || isServerError(outcome) ? MAX_FAILURES_IN_A_ROW : 1;
    if (this.#failuresInARow < MAX_FAILURES_IN_A_ROW || this.#queue.isEmpty) return;
    this.#failuresInARow = 0;
    const once = {
      ...this.options,
      writes: 0,
      isOneOff: true,
      isOneTry: true,
      smaller: "refused",
    } as const;
    const answer = await this.engine.transport.send(EMPTY_QUERY, once);
    const failsAlike = isOutage
      ? answer.classification?.cause === "passing"
      : messagePatterns(answer).some((pattern) => messagePatterns(outcome).includes(pattern));
    if (failsAlike && !hasRun(answer)) failAll(this.#queue.removeAll(), answer);
  }

  #send(request: MergedRequest<PendingQuery>): Promise<Outcome> {
    return sendRequest(request, this.engine.transport, this.options);
  }
}

function queriesOf({ entries }: MergedRequest<PendingQuery>): PendingQuery[] {
  return entries.map(({ query }) => query);
}

function inGroup(queries: PendingQuery[], closedGroup: object | undefined): PendingQuery[] {
  for (const query of queries) query.closedGroup = closedGroup;
  return queries;
}

function halves(queries: readonly PendingQuery[]): PendingQuery[] {
  const middle = Math.ceil(queries.length / 2);
  return [...inGroup(queries.slice(0, middle), {}), ...inGroup(queries.slice(middle), {})];
}

function failAll(queries: readonly PendingQuery[], outcome: Outcome): void {
  for (const query of queries) query.execution.accept(outcome, query);
}

/** The messages without their numbers and ids, so that failures of one kind are equal. */
function messagePatterns({ reply, error }: Outcome): string[] {
  const errors = reply ? (reply.errors ?? []) : [error()];
  return errors.map(({ message }) => message.slice(0, 300).replace(/[\w,.+-]*\d[\w,.+-]*/g, "#"));
}

/** For the end of an error's message. */
function whatWasTried(request: MergedRequest<PendingQuery>): string {
  const { rejections, lists } = request.entries[0].query;
  if (rejections === 0 || canShrink(request)) return "";
  const pages = resizablesIn(lists).length > 0 ? ", with the smallest pages that it could use" : "";
  return `\nAfter ${rejections} larger ${rejections === 1 ? "request" : "requests"}, this query was sent alone${pages}.`;
}
