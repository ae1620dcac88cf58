import type { GraphQLRequest } from "@querent/builder";

import type { Settings } from "../options";
import { Admission } from "./admission";
import { Credentials } from "./credentials";
import { exchange } from "./exchange";
import type { HeaderRecord } from "./headers";
import type { Outcome, SentRequest } from "./outcome";
import { PersistedQueries } from "./persisted";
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
    const { signal, writes, headers: call = {} } = options;
    const turn = this.#admission.turnOf(request, signal);
    const { refreshesEnded } = this.#credentials;
    let refreshed: HeaderRecord | undefined;
    let heldBy: RequestLimiter | undefined;

    for (let attempt = 1; ;) {
      const clearance = await this.#admission.admit(turn, { call, refreshed }, heldBy);
      const { release, clientHeaders, headers, limiter } = clearance;
      let outcome: Outcome, waitMs: number | undefined;
      try {
        outcome = await this.#post({ request, headers, writes, attempt }, options);
        waitMs = waitAfter(outcome, attempt, retry);
        heldBy = this.#admission.holdBack(limiter, turn, outcome, waitMs) ? limiter : undefined;
      } finally {
        release();
      }

      const cause = outcome.classification?.cause;
      if (cause === "signed-out" && !refreshed) {
        refreshed = await this.#credentials.replace(clientHeaders, call, refreshesEnded, signal);
        if (refreshed && mayRepeat(outcome, options)) continue;
      }
      if (waitMs === undefined) return outcome;
      const isWorthIt = shouldRetry(outcome, attempt, waitMs, options, retry);
      if (!isWorthIt || !mayRepeat(outcome, options)) return outcome;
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
      return this.#exchange({ ...sent, headers: multipart.headers }, multipart.body, options);
    }
    const postJSON = (body: object, writes: number): Promise<Outcome> =>
      this.#exchange({ ...sent, writes }, JSON.stringify(body), options);
    if (!this.#persisted || options.isOneOff) return postJSON(request, sent.writes);
    return this.#persisted.send(request, sent.writes, postJSON);
  }

  async #exchange(sent: SentRequest, body: string | Blob, options: SendOptions): Promise<Outcome> {
    const { signal, smaller } = options;
    const onAttempt = sent.writes > 0 ? options.onAttempt : undefined;
    const { onEvent, onResponse } = this.settings;
    const { attempt, request } = sent;
    const { operationName } = request;
    onEvent?.({ type: "request", operationName, attempt, ...(smaller && { smaller }) });
    signal?.throwIfAborted();
    onAttempt?.(undefined);
    const start = performance.now();
    const outcome = await exchange(this.settings, sent, body, signal);
    onAttempt?.(outcome);

    const { response, reply, secrets } = outcome;
    if (!response || !secrets) return outcome;
    onResponse?.({
      operationName,
      status: response.status,
      headers: secrets().hideInHeaders(response.headers),
      extensions: secrets().hideIn(reply?.extensions),
      durationMs: performance.now() - start,
    });
    return outcome;
  }
}
