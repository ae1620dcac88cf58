import type { GraphQLRequest } from "@querent/builder";

import { NetworkError, TimeoutError } from "../errors";
import type { CallOptions, Settings, Smaller } from "../options";
import { MAX_RESET_MS } from "../vendors/waits";
import { mayResend } from "./at-most-once";
import { Credentials } from "./credentials";
import { exchange, type Outgoing } from "./exchange";
import { copyHeaders, DEFAULT_HEADERS, type HeaderRecord } from "./headers";
import { Leases } from "./leases";
import { outcomeOf, outcomeOfLoss, type Outcome, type SentRequest } from "./outcome";
import { pauseError } from "./pause-error";
import { PersistedQueries } from "./persisted";
import { RateLimitBudget } from "./rate-limit-budget";
import { RequestLimiter, type Release, type Turn } from "./request-limiter";
import { resendReasonOf, shouldRetry, waitAfter, type RetryOptions } from "./retry";
import { PENDING, sleep, within } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

export interface SendOptions extends CallOptions, RetryOptions {
  /** A text that will not be sent again is not worth persisting. */
  readonly isOneOff?: boolean;
  readonly smaller?: Smaller | undefined;
}

/** What a call holds is taken back this long after its request must have timed out. */
const LEASE_MARGIN_MS = 1000;
/** How long a request keeps its slot while it waits for the `headers` function. */
const HEADERS_GRACE_MS = 500;

/** Gets one request answered: waits for its turn, sends it, and retries it where that is allowed. */
export class Transport {
  readonly #limiter: RequestLimiter;
  readonly #budget: RateLimitBudget;
  readonly #credentials: Credentials;
  readonly #persisted: PersistedQueries | undefined;
  /** The calls of the `headers` function that have outlasted their grace. */
  readonly #slowHeaders: Leases;
  readonly #maxWaitMs: number;
  #tickets = 0;

  constructor(private readonly settings: Settings) {
    this.#maxWaitMs = settings.retry ? settings.retry.maxWaitMs : 0;
    const leaseMs = settings.timeoutMs + LEASE_MARGIN_MS;
    this.#limiter = new RequestLimiter(settings.concurrency, this.#maxWaitMs, leaseMs);
    this.#budget = new RateLimitBudget(leaseMs);
    this.#slowHeaders = new Leases(leaseMs);
    this.#credentials = new Credentials(settings);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, options: SendOptions): Promise<Outcome> {
    const { retry, onEvent } = this.settings;
    const { signal, writes } = options;
    const callHeaders = copyHeaders(options.headers);
    const turn = this.#turnOf(request, signal);
    const since = this.#credentials.refreshesEnded;
    let refreshed: HeaderRecord | undefined;

    for (let attempt = 1; ;) {
      const { release, clientHeaders } = await this.#waitForTurn(turn, refreshed);
      let outcome: Outcome, waitMs: number | undefined, isHeldInLine: boolean;
      try {
        const headers = { ...DEFAULT_HEADERS, ...clientHeaders, ...callHeaders };
        outcome = await this.#post({ request, headers, attempt }, options);
        waitMs = waitAfter(outcome, attempt, retry);
        // Before the slot is freed, so that no waiting request leaves first.
        isHeldInLine = this.#slowDown(request, outcome, waitMs);
      } finally {
        release();
      }

      const cause = outcome.classification?.cause;
      if (cause === "signed-out" && !refreshed) {
        refreshed = await this.#credentials.replace({ clientHeaders, callHeaders, since, signal });
        if (refreshed && mayResend(writes, resendReasonOf(outcome), outcome.response)) continue;
      }
      if (waitMs === undefined || !shouldRetry(outcome, { attempt, waitMs }, options, retry)) {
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
        if (!turn.hasAnnouncedWait)
          this.settings.onEvent?.({ type: "wait", ms, reason: "rate-limit" });
        turn.hasAnnouncedWait = true;
        return ms;
      },
    };
    return turn;
  }

  /** Takes a slot, and only then reads the client's headers, so that a token does not expire in the queue. */
  async #waitForTurn(
    turn: Turn,
    refreshed: HeaderRecord | undefined,
  ): Promise<{ release: Release; clientHeaders: HeaderRecord }> {
    const slot = this.#limiter.acquire(turn);
    const release = typeof slot === "function" ? slot : await slot;
    let pending: Promise<HeaderRecord>;
    try {
      turn.signal?.throwIfAborted();
      const given = refreshed ?? this.#credentials.current(turn.signal);
      if (!(given instanceof Promise)) return { release, clientHeaders: given };
      pending = given;
      const early = await within(pending, this.#slowHeaders.total > 0 ? 0 : HEADERS_GRACE_MS);
      if (early !== PENDING) return { release, clientHeaders: early };
    } catch (error) {
      release();
      throw error;
    }

    // The function may be waiting for a call of its own on this client, which needs a slot.
    release();
    const clientHeaders = await pending.finally(this.#slowHeaders.take(1));
    return this.#waitForTurn(turn, clientHeaders);
  }

  /**
   * Only a real limit holds other calls back: `scope` tells it from one field's error. Returns whether
   * the limiter will make a retry wait.
   */
  #slowDown(request: GraphQLRequest, outcome: Outcome, waitMs: number | undefined): boolean {
    if (outcome.reply) this.#budget.read(request, outcome.reply);
    const { cause, scope, waitMs: askedMs } = outcome.classification ?? {};
    if (waitMs === undefined || scope === "request") {
      this.#limiter.widen();
      return false;
    }
    // A refund may end this wait early, so it is left to the budget.
    if (scope === "bucket" && this.#budget.delayMs(request, this.#maxWaitMs) > 0) return true;
    if (cause !== "rate-limit" && !askedMs) return false;
    this.#limiter.pause(Math.min(waitMs, MAX_RESET_MS), pauseError(outcome));
    if (cause === "rate-limit") this.#limiter.narrow();
    return true;
  }

  async #post(sent: SentRequest, options: SendOptions): Promise<Outcome> {
    const { request, headers } = sent;
    const files = filesIn(request);
    if (files.size > 0) {
      const multipart = await toMultipart(request, files, headers, !!this.settings.fetch);
      return this.#exchange({ ...multipart, writes: options.writes }, sent, options);
    }
    const postJSON = (body: object, writes: number): Promise<Outcome> =>
      this.#exchange({ headers, body: JSON.stringify(body), writes }, sent, options);
    if (!this.#persisted || options.isOneOff) return postJSON(request, options.writes);
    return this.#persisted.send(request, options.writes, postJSON);
  }

  #exchange(
    outgoing: Outgoing,
    sent: SentRequest,
    { signal, smaller }: SendOptions,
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
    return exchange(this.settings, outgoing, signal).then(
      (response) => outcomeOf(response, sent, this.settings),
      (error: unknown) => {
        const isLoss = error instanceof NetworkError || error instanceof TimeoutError;
        if (!isLoss || signal?.aborted) throw error;
        return outcomeOfLoss(error);
      },
    );
  }
}
