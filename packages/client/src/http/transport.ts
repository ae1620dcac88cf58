import type { GraphQLRequest } from "@querent/builder";

import { NetworkError, TimeoutError } from "../errors";
import type { CallOptions, Settings } from "../options";
import { MAX_RESET_MS } from "../vendors/waits";
import { Credentials } from "./credentials";
import { exchange, type Outgoing } from "./exchange";
import { copyCallHeaders, copyHeaders, headersFor, type HeaderRecord } from "./headers";
import { outcomeOf, outcomeOfLoss, type Outcome, type SentRequest } from "./outcome";
import { pauseError } from "./pause-error";
import { PendingHeaders } from "./pending-headers";
import { PersistedQueries } from "./persisted";
import { RateLimitBudget } from "./rate-limit-budget";
import { reportResponse } from "./report-response";
import { RequestLimiter, type Turn } from "./request-limiter";
import { mayRepeat, shouldRetry, waitAfter, type SendOptions } from "./retry";
import { PENDING, sleep, within } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

/** What a call holds is taken back this long after its request must have timed out. */
const LEASE_MARGIN_MS = 1000;
/** How long a request waits before it takes a stalled `headers` function for its own caller. */
const STALL_MS = 1000;
/** A wait that the server did not name is a guess, so it holds other calls back only this long. */
const MAX_GUESSED_PAUSE_MS = 2000;

/** What a request needs in order to leave. */
interface Clearance {
  readonly release: () => void;
  readonly clientHeaders: HeaderRecord;
}

/** Gets one request answered: waits for its turn, sends it, and retries it where that is allowed. */
export class Transport {
  readonly #limiter: RequestLimiter;
  readonly #budget: RateLimitBudget;
  readonly #credentials: Credentials;
  readonly #persisted: PersistedQueries | undefined;
  readonly #pendingHeaders: PendingHeaders;
  readonly #maxWaitMs: number;
  #tickets = 0;

  constructor(private readonly settings: Settings) {
    this.#maxWaitMs = settings.retry ? settings.retry.maxWaitMs : 0;
    const leaseMs = settings.timeoutMs + LEASE_MARGIN_MS;
    this.#limiter = new RequestLimiter(settings.concurrency, this.#maxWaitMs, leaseMs);
    this.#budget = new RateLimitBudget(leaseMs);
    this.#pendingHeaders = new PendingHeaders(() => this.#tickets, leaseMs);
    this.#credentials = new Credentials(settings);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, options: SendOptions): Promise<Outcome> {
    const { retry, onEvent } = this.settings;
    const { signal } = options;
    const callHeaders = copyCallHeaders(options.headers);
    const turn = this.#turnOf(request, signal);
    const { refreshesEnded } = this.#credentials;
    let refreshed: HeaderRecord | undefined;

    for (let attempt = 1; ;) {
      const { release, clientHeaders } = await this.#waitForTurn(turn, refreshed);
      let outcome: Outcome, waitMs: number | undefined, isHeldInLine: boolean;
      try {
        const headers = headersFor(clientHeaders, callHeaders);
        outcome = await this.#post({ request, headers, attempt }, options);
        waitMs = waitAfter(outcome, attempt, retry);
        // Before the slot is freed, so that no waiting request leaves first.
        if (outcome.reply) this.#budget.read(request, outcome.reply);
        isHeldInLine = this.#holdBack(request, outcome, waitMs);
      } finally {
        release();
      }

      const cause = outcome.classification?.cause;
      if (cause === "signed-out" && !refreshed) {
        refreshed = await this.#credentials.replace({
          clientHeaders,
          callHeaders: copyHeaders(callHeaders),
          refreshesEnded,
          signal,
        });
        if (refreshed && mayRepeat(outcome, options)) continue;
      }
      if (
        waitMs === undefined ||
        !shouldRetry(outcome, { attempt, waitMs }, options, retry) ||
        !mayRepeat(outcome, options)
      ) {
        return outcome;
      }
      const reason = outcome.lost ?? (cause === "rate-limit" ? cause : "server");
      onEvent?.({ type: "wait", ms: waitMs, reason });
      turn.hasAnnouncedWait ||= isHeldInLine;
      if (!isHeldInLine) await sleep(waitMs, signal);
      attempt++;
    }
  }

  #turnOf(
    request: GraphQLRequest,
    signal: CallOptions["signal"],
  ): Turn & { hasAnnouncedWait: boolean } {
    const turn = {
      ticket: this.#tickets++,
      signal,
      hasAnnouncedWait: false,
      reserve: () => this.#budget.reserve(request),
      delayMs: (): number => {
        const ms = this.#budget.delayMs(request, this.#maxWaitMs);
        if (ms === 0) return 0;
        if (!turn.hasAnnouncedWait) {
          this.settings.onEvent?.({ type: "wait", ms, reason: "rate-limit" });
        }
        turn.hasAnnouncedWait = true;
        return ms;
      },
    };
    return turn;
  }

  /** Takes a slot, and only then reads the client's headers, so that a token does not expire in the queue. */
  async #waitForTurn(turn: Turn, refreshed: HeaderRecord | undefined): Promise<Clearance> {
    const slot = this.#limiter.acquire(turn);
    if (slot instanceof Promise && this.#pendingHeaders.mayHaveMade(turn.ticket)) {
      const clearance = await this.#passStalledHeaders(turn, slot, refreshed);
      if (clearance) return clearance;
    }
    const release = slot instanceof Promise ? await slot : slot;
    try {
      turn.signal?.throwIfAborted();
      const clientHeaders =
        refreshed ??
        (await this.#pendingHeaders.watch(() => this.#credentials.current(turn.signal)));
      return { release, clientHeaders };
    } catch (error) {
      release();
      throw error;
    }
  }

  /**
   * If every slot has long been waiting for the `headers` function, the function may be waiting for this
   * request. The request then leaves out of turn, provided that its own headers need no wait.
   */
  async #passStalledHeaders(
    turn: Turn,
    slot: Promise<() => void>,
    refreshed: HeaderRecord | undefined,
  ): Promise<Clearance | undefined> {
    const pending = this.#pendingHeaders;
    while ((await within(slot, STALL_MS)) === PENDING && pending.mayHaveMade(turn.ticket)) {
      const release = this.#limiter.borrow(turn, pending.count);
      if (!release) continue;
      const asking = (async () => refreshed ?? this.#credentials.current(turn.signal))();
      const clientHeaders = await within(asking, 0).catch((): typeof PENDING => PENDING);
      if (clientHeaders === PENDING) return void release();
      slot.then(
        (free) => free(),
        () => undefined,
      );
      return { release, clientHeaders };
    }
    return undefined;
  }

  /**
   * Only a real limit holds other calls back: `scope` tells it from one field's error. Returns whether
   * the limiter will make a retry wait.
   */
  #holdBack(request: GraphQLRequest, outcome: Outcome, waitMs: number | undefined): boolean {
    const { cause, scope, waitMs: askedMs } = outcome.classification ?? {};
    if (waitMs === undefined || scope === "request") {
      this.#limiter.widen();
      return false;
    }
    // A refund may end this wait early, so it is left to the budget.
    if (scope === "bucket" && this.#budget.delayMs(request, this.#maxWaitMs) > 0) return true;
    if (cause !== "rate-limit" && !askedMs) return false;
    const pauseMs = Math.min(waitMs, askedMs ? MAX_RESET_MS : MAX_GUESSED_PAUSE_MS);
    this.#limiter.pause(pauseMs, pauseError(outcome));
    if (cause === "rate-limit") this.#limiter.narrow();
    return pauseMs === waitMs;
  }

  async #post(sent: SentRequest, options: SendOptions): Promise<Outcome> {
    const { request, headers } = sent;
    const files = filesIn(request);
    if (files.size > 0) {
      const multipart = await toMultipart(request, files, headers);
      return this.#exchange({ ...multipart, writes: options.writes }, sent, options);
    }
    const postJSON = (body: object, writes: number): Promise<Outcome> =>
      this.#exchange({ headers, body: JSON.stringify(body), writes }, sent, options);
    if (!this.#persisted || options.isOneOff) return postJSON(request, options.writes);
    return this.#persisted.send(request, options.writes, postJSON);
  }

  async #exchange(
    outgoing: Outgoing,
    sent: SentRequest,
    { signal, smaller, onAttempt }: SendOptions,
  ): Promise<Outcome> {
    signal?.throwIfAborted();
    const {
      attempt,
      request: { operationName },
    } = sent;
    this.settings.onEvent?.({
      type: "request",
      operationName,
      attempt,
      ...(smaller && { smaller }),
    });
    const onWrite = outgoing.writes > 0 ? onAttempt : undefined;
    onWrite?.(undefined);
    const start = performance.now();
    const outcome = await exchange(this.settings, outgoing, signal).then(
      (response) => outcomeOf(response, sent, this.settings),
      (error: unknown) => {
        const isLoss = error instanceof NetworkError || error instanceof TimeoutError;
        if (!isLoss || signal?.aborted) throw error;
        return outcomeOfLoss(error);
      },
    );
    onWrite?.(outcome);
    reportResponse(this.settings, sent, outcome, performance.now() - start);
    return outcome;
  }
}
