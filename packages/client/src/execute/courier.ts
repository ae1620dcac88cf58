import { BuildError, type GraphQLRequest } from "@querent/builder";
import { fullSize } from "@querent/paging";

import type { Engine } from "./engine";
import { Pack } from "../limits/merged-request";
import { smallestPart, type Waiting } from "../limits/fit";
import type { Queue } from "./queue";
import { countWrites } from "../http/at-most-once";
import { hasRun, isServerError, type Outcome } from "../http/outcome";
import type { SendOptions } from "../http/transport";
import type { CallOptions, Smaller } from "../options";
import { tooLarge } from "../vendors/reading";
import type { ExceededLimit } from "../vendors/vendor";
import { repliesFor, straysIn } from "./split-reply";
import { gistsOf, suspectIn } from "./diagnose";

/** After so many queries in a row have been refused alone, the server may be refusing everything. */
const STRIKES = 3;
/** Wiped-out queries are halved only above this many, since each half ends in a request of its own. */
const FEW = 8;
const EMPTY_QUERY: GraphQLRequest = { query: "query{__typename}", variables: {} };

/** Sends one call's requests, and deals with each outcome: hands it to the queries, or puts them back to go smaller. */
export class Courier {
  /** Whether the last request was refused, so that the next should go alone. */
  isWary = false;
  #strikes = 0;
  /** The gists of failures in unknown words that a minimal request got past, and of those that it met too. */
  readonly #cured = new Set<string>();
  readonly #uncured = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly queue: Queue,
    private readonly options: CallOptions,
    private readonly isOneOff: boolean,
  ) {}

  get hasStrikes(): boolean {
    return this.#strikes > 0;
  }

  async deliver(pack: Pack): Promise<void> {
    try {
      await this.#settle(pack, await this.#send(pack));
    } catch (error) {
      this.options.signal?.throwIfAborted();
      for (const { due } of pack.items) due.execution.fail(error);
    }
  }

  async #settle(pack: Pack, outcome: Outcome): Promise<void> {
    const { reply, classification } = outcome;
    if (reply && !reply.errors) return this.#share(pack, outcome);
    const cause = classification?.cause;
    if ((cause === "rate-limit" || cause === "signed-out") && !hasRun(outcome)) {
      return this.#failEvery([...pack.items, ...this.queue.takeAll()], outcome);
    }

    // Without retries, a timeout is final.
    const exceeded =
      cause === "too-large" || this.engine.settings.retry ? classification?.exceeded : undefined;
    if (
      exceeded &&
      this.#shrink(pack, exceeded, exceeded.of === "time" ? "timeout" : "too-large")
    ) {
      return;
    }
    if (!classification && pack.canShrink && (await this.#lookInto(pack, outcome))) return;

    const isStray = !reply || straysIn(reply, pack.parts.length).length > 0;
    const mayBeOnesFault = cause === "too-large" || (isStray && (!cause || cause === "final"));
    if (mayBeOnesFault && pack.isMerged) return this.#halve(pack.items);
    if (isStray || exceeded) return this.#giveUp(pack, outcome);
    this.#share(pack, outcome);
  }

  /** Partial data is dropped, as all of it will come again. */
  #shrink(pack: Pack, exceeded: ExceededLimit, reason: Smaller): boolean {
    if (!pack.noteRefused(exceeded, reason)) return false;
    for (const waiting of pack.items) waiting.cuts++;
    this.queue.putBack(pack.items);
    this.isWary = true;
    return true;
  }

  #halve(items: readonly Waiting[]): void {
    for (const waiting of items) waiting.cuts++;
    this.queue.putBackInHalves(items);
    this.isWary = true;
  }

  /** Tries one query alone with the smallest pages, to see if size is to blame. `true` if the pack has been dealt with. */
  async #lookInto(pack: Pack, outcome: Outcome): Promise<boolean> {
    const suspect = suspectIn(pack, outcome);
    if (!suspect) return false;
    const { part, gist, isStray } = suspect;
    // A message that names its row is new each time, and is not worth a request each time.
    if (!this.#cured.has(gist) && (this.#uncured.has(gist) || this.#uncured.size > 1) && !isStray) {
      return false;
    }

    if (!this.#cured.has(gist)) {
      this.isWary = true;
      const minimal = new Pack([smallestPart(part.waiting)]);
      const answer = await this.#send(minimal);
      if (gistsOf(answer).includes(gist)) {
        this.#uncured.add(gist);
        if (!isStray) return false;
        part.waiting.cuts++;
        if (pack.isMerged) this.#halve(pack.items.filter((other) => other !== part.waiting));
        await this.#giveUp(minimal, answer);
        return true;
      }
      this.#cured.add(gist);
    }
    // If as many queries have been taken before, some other query is more likely at fault.
    if (!pack.isMerged || !(pack.isHalf || pack.isProven)) {
      return this.#shrink(pack, { of: "cost" }, "refused");
    }
    if (!pack.isHalf) pack.doubt();
    this.#halve(pack.items);
    return true;
  }

  /** Hands each query its own answer. */
  #share(pack: Pack, outcome: Outcome): void {
    const replies = outcome.reply ? repliesFor(pack.parts.length, outcome.reply) : [];
    const wiped: Waiting[] = [];
    for (const [index, { waiting, sizes }] of pack.parts.entries()) {
      const reply = replies[index];
      if (reply && !reply.data && !reply.errors) wiped.push(waiting);
      else waiting.due.accept({ ...outcome, reply }, sizes);
    }
    this.queue.noteTaken(pack);
    this.isWary = false;
    this.#strikes = 0;

    // A server may report only the first null that wipes out an answer. Many would each resend all the rest.
    if (wiped.length > FEW && wiped.some(({ wasWiped }) => wasWiped)) {
      this.queue.putBackInHalves(wiped);
    } else this.queue.putBackTogether(wiped);
    for (const waiting of wiped) waiting.wasWiped = true;
  }

  /** Hands over a failure that nothing smaller can cure, and stops the rest if it would be theirs too. */
  async #giveUp(pack: Pack, outcome: Outcome): Promise<void> {
    const replies = outcome.reply ? repliesFor(pack.parts.length, outcome.reply) : [];
    for (const [index, { waiting, sizes }] of pack.parts.entries()) {
      waiting.due.accept({ ...outcome, reply: replies[index] }, sizes, pack.whatWasTried);
      if (!pack.canShrink) waiting.shape.operation.forget(waiting.shape);
    }
    this.isWary = true;

    // A passing failure has had its retries.
    const isOutage = outcome.classification?.cause === "passing";
    this.#strikes += isOutage || isServerError(outcome) ? STRIKES : 1;
    if (this.#strikes < STRIKES || this.queue.isEmpty) return;
    this.#strikes = 0;
    const answer = await this.#post(EMPTY_QUERY, {
      writes: 0,
      isOneOff: true,
      isOneTry: true,
      smaller: "refused",
    });
    const gists = gistsOf(outcome);
    const isAlike = isOutage
      ? answer.classification?.cause === "passing"
      : gistsOf(answer).some((gist) => gists.includes(gist));
    if (isAlike && !hasRun(answer)) this.#failEvery(this.queue.takeAll(), answer);
  }

  #failEvery(items: readonly Waiting[], outcome: Outcome): void {
    for (const { due } of items) due.accept(outcome, fullSize);
  }

  async #send(pack: Pack): Promise<Outcome> {
    let request: GraphQLRequest;
    try {
      request = pack.toRequest();
    } catch (error) {
      // Queries that are each within the serializer's own limits may be over them together.
      const isTooLarge =
        error instanceof BuildError && error.issues.some(({ code }) => code === "too-large");
      if (!isTooLarge) throw error;
      return { classification: tooLarge("breadth"), error: () => error };
    }
    const { canShrink, smaller } = pack;
    const writes = countWrites(pack.parts[0].query.node);
    const isOneOff = this.isOneOff || pack.parts[0].waiting.due.isFollowUp;
    return this.#post(request, { writes, canShrink, smaller, isOneOff });
  }

  #post(request: GraphQLRequest, delivery: SendOptions): Promise<Outcome> {
    const { signal, headers } = this.options;
    return this.engine.transport.send(request, { ...delivery, signal, headers });
  }
}
