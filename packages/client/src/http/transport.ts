import { parseJSON } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { NetworkError, TimeoutError } from "../errors";
import type { CallOptions, Settings, Smaller } from "../options";
import { toReply } from "../reply";
import { Budget } from "./budget";
import { Credentials, type Credential } from "./credentials";
import { exchange } from "./exchange";
import { Gate, type Turn } from "./gate";
import { mergeHeaders } from "./headers";
import { hasRun, outcomeOf, outcomeOfLoss, type Outcome, type Posted } from "./outcome";
import { PersistedQueries } from "./persisted";
import { Secrets } from "./secrets";
import { sleep } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

export interface Delivery extends CallOptions {
  readonly isMutation: boolean;
  /** A text that will not be sent again is not worth persisting. */
  readonly isOneOff?: boolean;
  /** Whether the caller can answer a timeout with a smaller request, which beats the same one again. */
  readonly canShrink?: boolean;
  /** Whether a failure is all the answer that is needed. */
  readonly isOneTry?: boolean;
  readonly smaller?: Smaller | undefined;
}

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
  readonly #gate: Gate;
  readonly #budget = new Budget();
  readonly #credentials: Credentials;
  readonly #persisted: PersistedQueries | undefined;
  readonly #maxWaitMs: number;
  #tickets = 0;

  constructor(readonly settings: Settings) {
    this.#maxWaitMs = settings.retry ? settings.retry.maxWaitMs : 0;
    this.#gate = new Gate(settings.concurrency, this.#maxWaitMs);
    this.#credentials = new Credentials(settings.headers);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, delivery: Delivery): Promise<Outcome> {
    const turn = this.#turnOf(request, delivery);
    const since = this.#credentials.generation;
    let renewed: Credential | undefined;
    for (let attempt = 1; ;) {
      const { outcome, credential, waitMs, isPaused } = await this.#gate.pass(turn, () =>
        this.#try(request, delivery, attempt, renewed),
      );
      const cause = outcome.verdict?.cause;
      if (cause === "signed-out" && !renewed) {
        renewed = await this.#credentials.renew(credential, since, delivery.headers);
        if (renewed && !(delivery.isMutation && hasRun(outcome))) continue;
      }
      if (waitMs === undefined || !this.#mayRetry(outcome, delivery, attempt++, waitMs)) {
        return outcome;
      }
      const reason = outcome.lost ?? (cause === "rate-limit" ? cause : "server");
      this.settings.onEvent?.({ type: "wait", ms: waitMs, reason });
      if (!isPaused) await sleep(waitMs, delivery.signal);
    }
  }

  #turnOf({ query }: GraphQLRequest, { signal }: Delivery): Turn {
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

  #mayRetry(outcome: Outcome, delivery: Delivery, attempt: number, waitMs: number): boolean {
    const { retry } = this.settings;
    if (!retry || attempt >= retry.attempts || waitMs > retry.maxWaitMs || delivery.isOneTry) {
      return false;
    }
    if (delivery.isMutation) return outcome.verdict?.cause === "rate-limit" && !hasRun(outcome);
    return !(delivery.canShrink && outcome.verdict?.excess);
  }

  async #try(
    request: GraphQLRequest,
    delivery: Delivery,
    attempt: number,
    given: Credential | undefined,
  ): Promise<Tried> {
    const settle = this.#budget.reserve(request.query);
    let outcome: Outcome | undefined;
    try {
      const credential = given ?? (await this.#credentials.current());
      const headers = mergeHeaders(credential.values, delivery.headers);
      const secrets = (): Secrets => new Secrets(this.settings.url, headers, request);
      outcome = await this.#post(request, headers, delivery, attempt).then(
        (posted) => outcomeOf(posted, this.settings, attempt, secrets),
        (error: unknown) => {
          const isLoss = error instanceof NetworkError || error instanceof TimeoutError;
          if (!isLoss || delivery.signal?.aborted) throw error;
          return outcomeOfLoss(error);
        },
      );
      return { outcome, credential, ...this.#holdBack(outcome, attempt) };
    } finally {
      settle(outcome?.reply);
    }
  }

  /** This happens inside the gate, so that no queued request slips out first. */
  #holdBack({ verdict, error }: Outcome, attempt: number): Pick<Tried, "waitMs" | "isPaused"> {
    const isRateLimit = verdict?.cause === "rate-limit";
    if (!this.settings.retry || !(isRateLimit || verdict?.cause === "passing")) {
      this.#gate.widen();
      return {};
    }
    const waitMs = verdict.waitMs || Math.min(backoffMs(attempt), this.#maxWaitMs);
    const isPaused = isRateLimit || !!verdict.waitMs;
    if (isPaused) this.#gate.pause(waitMs, error);
    if (isRateLimit) this.#gate.narrow();
    return { waitMs, isPaused };
  }

  #post(
    request: GraphQLRequest,
    headers: Record<string, string>,
    delivery: Delivery,
    attempt: number,
  ): Promise<Posted> {
    const post = async (body: string | FormData, sent = headers): Promise<Posted> => {
      delivery.signal?.throwIfAborted();
      const { operationName } = request;
      const { smaller } = delivery;
      this.settings.onEvent?.({
        type: "request",
        operationName,
        attempt,
        ...(smaller && { smaller }),
      });
      const answer = await exchange(
        this.settings,
        { headers: sent, body, isRepeatable: !delivery.isMutation },
        delivery.signal,
      );
      return { answer, reply: toReply(parseJSON(answer.text), answer.status, answer.headers) };
    };

    const files = filesIn(request);
    if (files.size > 0) {
      // `fetch` writes the content type, with its boundary. Apollo's CSRF guard wants the other header.
      const multipart: Record<string, string> = { "apollo-require-preflight": "true", ...headers };
      delete multipart["content-type"];
      return post(toMultipart(request, files), multipart);
    }
    if (!this.#persisted || delivery.isOneOff) return post(JSON.stringify(request));
    return this.#persisted.send(request, (body) => post(JSON.stringify(body)));
  }
}
