import type { GraphQLRequest } from "@querent/builder";

import { NetworkError, TimeoutError } from "../errors";
import type { Settings } from "../options";
import { Admission } from "./admission";
import { Credentials } from "./credentials";
import { exchange, type Outgoing } from "./exchange";
import { copyCallHeaders, copyHeaders, type HeaderRecord } from "./headers";
import { outcomeOf, outcomeOfLoss, type Outcome, type SentRequest } from "./outcome";
import { PersistedQueries } from "./persisted";
import { reportResponse } from "./report-response";
import type { RequestLimiter } from "./request-limiter";
import { mayRepeat, shouldRetry, waitAfter, type SendOptions } from "./retry";
import { sleep } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

/** Gets one request answered: waits for its turn, sends it, and retries it where that is allowed. */
export class Transport {
  readonly #credentials: Credentials;
  readonly #admission: Admission;
  readonly #persisted: PersistedQueries | undefined;

  constructor(private readonly settings: Settings) {
    this.#credentials = new Credentials(settings);
    this.#admission = new Admission(settings, this.#credentials);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, options: SendOptions): Promise<Outcome> {
    const { retry, onEvent } = this.settings;
    const { signal } = options;
    const call = copyCallHeaders(options.headers);
    const turn = this.#admission.turnOf(request, signal);
    const { refreshesEnded } = this.#credentials;
    let refreshed: HeaderRecord | undefined;
    let heldBy: RequestLimiter | undefined;

    for (let attempt = 1; ;) {
      const clearance = await this.#admission.admit(turn, { call, refreshed }, heldBy);
      const { release, clientHeaders, headers, limiter } = clearance;
      let outcome: Outcome, waitMs: number | undefined;
      try {
        outcome = await this.#post({ request, headers, attempt }, options);
        waitMs = waitAfter(outcome, attempt, retry);
        heldBy = this.#admission.holdBack(limiter, turn, outcome, waitMs) ? limiter : undefined;
      } finally {
        release();
      }

      const cause = outcome.classification?.cause;
      if (cause === "signed-out" && !refreshed) {
        refreshed = await this.#credentials.replace({
          clientHeaders,
          callHeaders: copyHeaders(call),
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
      if (heldBy) turn.onDelay = undefined;
      else await sleep(waitMs, signal);
      attempt++;
    }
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
