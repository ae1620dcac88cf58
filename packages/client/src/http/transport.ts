import type { GraphQLRequest } from "@querent/builder";

import { NetworkError, TimeoutError } from "../errors";
import type { CallOptions, Settings, Smaller } from "../options";
import { RateLimitBudget } from "./rate-limit-budget";
import { Credentials, type Credential } from "./credentials";
import { exchange, type Outgoing } from "./exchange";
import { RequestLimiter, type Turn } from "./request-limiter";
import { mergeHeaders } from "./headers";
import { mayHaveRun, outcomeOf, outcomeOfLoss, type Outcome } from "./outcome";
import { PersistedQueries } from "./persisted";
import { Secrets } from "./secrets";
import { sleep } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

export interface SendOptions extends CallOptions {
  readonly isMutation: boolean;
  /** A text that will not be sent again is not worth persisting. */
  readonly isOneOff?: boolean;
  /** Whether the caller can answer a timeout with a smaller request, which beats the same one again. */
  readonly canShrink?: boolean;
  /** Whether a failure is all the answer that is needed. */
  readonly isOneTry?: boolean;
  readonly smaller?: Smaller | undefined;
}

/** What a call holds is taken back this long after its request must have timed out. */
const LEASE_MARGIN_MS = 1000;

/** Exponential, with jitter so that many clients do not come back together. */
function backoffMs(attempt: number): number {
  return Math.round(Math.min(200 * 2 ** (attempt - 1), 10_000) * (0.5 + Math.random() / 2));
}

interface Tried {
  readonly outcome: Outcome;
  readonly credential: Credential;
  /** How long to wait, if waiting may help. */
  readonly waitMs?: number | undefined;
  /** Whether the gate holds every request back for that long. */
  readonly isPaused?: boolean;
}

/** Gets one request answered: through the gate, and again after each failure that allows it. */
export class Transport {
  readonly #gate: RequestLimiter;
  readonly #budget: RateLimitBudget;
  readonly #credentials: Credentials;
  readonly #persisted: PersistedQueries | undefined;
  readonly #maxWaitMs: number;
  #tickets = 0;

  constructor(readonly settings: Settings) {
    this.#maxWaitMs = settings.retry ? settings.retry.maxWaitMs : 0;
    const leaseMs = settings.timeoutMs + LEASE_MARGIN_MS;
    this.#gate = new RequestLimiter(settings.concurrency, this.#maxWaitMs, leaseMs);
    this.#budget = new RateLimitBudget(leaseMs);
    this.#credentials = new Credentials(settings.headers, leaseMs);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, delivery: SendOptions): Promise<Outcome> {
    const turn = this.#turnOf(request, delivery);
    const since = this.#credentials.generation;
    let renewed: Credential | undefined;
    for (let attempt = 1; ;) {
      const { outcome, credential, waitMs, isPaused } = await this.#gate.pass(turn, () =>
        this.#try(request, delivery, attempt, renewed),
      );
      const cause = outcome.classification?.cause;
      if (cause === "signed-out" && !renewed) {
        renewed = await this.#credentials.renew(credential, since, delivery.headers);
        if (renewed && !(delivery.isMutation && mayHaveRun(outcome))) continue;
      }
      if (waitMs === undefined || !this.#mayRetry(outcome, delivery, attempt++, waitMs)) {
        return outcome;
      }
      const reason = outcome.lost ?? (cause === "rate-limit" ? cause : "server");
      this.settings.onEvent?.({ type: "wait", ms: waitMs, reason });
      if (!isPaused) await sleep(waitMs, delivery.signal);
    }
  }

  #turnOf({ query }: GraphQLRequest, { signal }: SendOptions): Turn {
    let isAnnounced = false;
    const delayMs = (): number => {
      const ms = this.#budget.delayMs(query);
      // It is only a forecast, so it never fails a call.
      if (ms <= 0 || ms > this.#maxWaitMs) return 0;
      if (!isAnnounced) this.settings.onEvent?.({ type: "wait", ms, reason: "rate-limit" });
      isAnnounced = true;
      return ms;
    };
    return { ticket: this.#tickets++, signal, delayMs };
  }

  #mayRetry(outcome: Outcome, delivery: SendOptions, attempt: number, waitMs: number): boolean {
    const { retry } = this.settings;
    if (!retry || attempt >= retry.attempts || waitMs > retry.maxWaitMs || delivery.isOneTry) {
      return false;
    }
    if (delivery.isMutation)
      return outcome.classification?.cause === "rate-limit" && !mayHaveRun(outcome);
    return !(delivery.canShrink && outcome.classification?.exceeded);
  }

  async #try(
    request: GraphQLRequest,
    delivery: SendOptions,
    attempt: number,
    given: Credential | undefined,
  ): Promise<Tried> {
    const settle = this.#budget.reserve(request.query);
    let outcome: Outcome | undefined;
    try {
      const credential = given ?? (await this.#credentials.current());
      const headers = mergeHeaders(credential.values, delivery.headers);
      outcome = await this.#post(request, headers, delivery, attempt);
      return { outcome, credential, ...this.#holdBack(outcome, attempt) };
    } finally {
      settle(outcome?.reply);
    }
  }

  /** This happens inside the gate, so that no queued request slips out first. */
  #holdBack(
    { classification, error }: Outcome,
    attempt: number,
  ): Pick<Tried, "waitMs" | "isPaused"> {
    const isRateLimit = classification?.cause === "rate-limit";
    if (!this.settings.retry || !(isRateLimit || classification?.cause === "passing")) {
      this.#gate.widen();
      return {};
    }
    const waitMs = classification.waitMs || Math.min(backoffMs(attempt), this.#maxWaitMs);
    const isPaused = isRateLimit || !!classification.waitMs;
    if (isPaused) this.#gate.pause(waitMs, error);
    if (isRateLimit) this.#gate.narrow();
    return { waitMs, isPaused };
  }

  async #post(
    request: GraphQLRequest,
    headers: Record<string, string>,
    { signal, smaller, isMutation, isOneOff }: SendOptions,
    attempt: number,
  ): Promise<Outcome> {
    const { settings } = this;
    const secrets = (): Secrets => new Secrets(settings.url, headers, request);
    const post = (body: Outgoing["body"], sent = headers): Promise<Outcome> => {
      signal?.throwIfAborted();
      const { operationName } = request;
      settings.onEvent?.({ type: "request", operationName, attempt, ...(smaller && { smaller }) });
      return exchange(settings, { headers: sent, body, isRepeatable: !isMutation }, signal).then(
        (answer) => outcomeOf(answer, settings, attempt, secrets),
        (error: unknown) => {
          const isLoss = error instanceof NetworkError || error instanceof TimeoutError;
          if (!isLoss || signal?.aborted) throw error;
          return outcomeOfLoss(error);
        },
      );
    };

    const files = filesIn(request);
    if (files.size > 0) {
      const multipart = await toMultipart(request, files, headers, !!settings.fetch);
      return post(multipart.body, multipart.headers);
    }
    if (!this.#persisted || isOneOff) return post(JSON.stringify(request));
    return this.#persisted.send(request, isMutation, (body) => post(JSON.stringify(body)));
  }
}
