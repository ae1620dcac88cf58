import { parseJSON, type Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { HttpError, NetworkError, ResponseError, TimeoutError } from "../errors";
import type { CallOptions, Settings } from "../options";
import { toReply, type Reply } from "../reply";
import { exchange, shownURL, type Answer } from "./exchange";
import { Gate } from "./gate";
import { mergeHeaders } from "./headers";
import { PersistedQueries } from "./persisted";
import { Secrets } from "./secrets";
import { backoffMs, setbackIn, type Setback } from "./setbacks";
import { sleep } from "./sleep";
import { filesIn, toMultipart } from "./uploads";

export interface Delivery extends CallOptions {
  readonly isMutation: boolean;
  /** A text that will not be sent again is not worth persisting. */
  readonly isOneOff?: boolean;
}

/** A GraphQL response, and when to come back if it is a rate limit that was not waited out. */
export interface Received {
  readonly reply: Reply<Data>;
  readonly retryAt?: Date | undefined;
}

/** How one try ended. */
interface Outcome {
  readonly reply?: Reply<Data> | undefined;
  readonly retryAt?: Date | undefined;
  readonly setback?: Setback | undefined;
  /** What to throw without a reply, and what other calls throw during a pause that is too long. */
  readonly error: () => Error;
}

/** The latest time that a `Date` can hold. */
const END_OF_TIME = 8.64e15;

/** Gets one request answered: through the gate, and again after each setback that allows it. */
export class Transport {
  readonly #gate: Gate;
  readonly #persisted: PersistedQueries | undefined;

  constructor(readonly settings: Settings) {
    this.#gate = new Gate(settings.concurrency, settings.retry ? settings.retry.maxWaitMs : 0);
    this.#persisted = settings.persisted ? new PersistedQueries() : undefined;
  }

  async send(request: GraphQLRequest, delivery: Delivery): Promise<Received> {
    for (let attempt = 1; ; attempt++) {
      const { reply, retryAt, setback, error } = await this.#gate.pass(
        () => this.#try(request, delivery, attempt),
        delivery.signal,
      );
      const ms = setback && this.#waitBeforeRetry(setback, delivery, attempt);
      if (!setback || ms === undefined) {
        if (!reply) throw error();
        return { reply, retryAt };
      }
      this.settings.onEvent?.({ type: "wait", ms, reason: setback.reason });
      await sleep(ms, delivery.signal);
    }
  }

  /** `undefined` if there is to be no retry. */
  #waitBeforeRetry(
    { askedMs = 0, didNotRun }: Setback,
    { isMutation }: Delivery,
    attempt: number,
  ): number | undefined {
    const { retry } = this.settings;
    if (
      !retry ||
      attempt >= retry.attempts ||
      (isMutation && !didNotRun) ||
      askedMs > retry.maxWaitMs
    ) {
      return undefined;
    }
    return askedMs > 0 ? askedMs : Math.min(backoffMs(attempt), retry.maxWaitMs);
  }

  async #try(request: GraphQLRequest, delivery: Delivery, attempt: number): Promise<Outcome> {
    const { headers: common, retry } = this.settings;
    const headers = mergeHeaders(
      typeof common === "function" ? await common() : common,
      delivery.headers,
    );
    let posted: Posted;
    try {
      posted = await this.#post(request, headers, delivery, attempt);
    } catch (error) {
      if (
        delivery.signal?.aborted ||
        !(error instanceof NetworkError || error instanceof TimeoutError)
      ) {
        throw error;
      }
      return {
        error: () => error,
        setback: { reason: error instanceof TimeoutError ? "timeout" : "network" },
      };
    }

    const outcome = this.#judge(
      posted,
      attempt,
      () => new Secrets(this.settings.url, headers, request),
    );
    // This happens inside the gate, so that no queued request slips out first.
    const { setback, error } = outcome;
    if (retry && setback && (setback.askedMs || setback.reason === "rate-limit")) {
      this.#gate.pause(setback.askedMs || Math.min(backoffMs(attempt), retry.maxWaitMs), error);
    }
    return outcome;
  }

  #post(
    request: GraphQLRequest,
    headers: Record<string, string>,
    delivery: Delivery,
    attempt: number,
  ): Promise<Posted> {
    const post = async (body: string | FormData, sent = headers): Promise<Posted> => {
      delivery.signal?.throwIfAborted();
      this.settings.onEvent?.({ type: "request", operationName: request.operationName, attempt });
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

  #judge({ answer, reply }: Posted, attempt: number, findSecrets: () => Secrets): Outcome {
    if (reply && !reply.errors) return { reply, error: () => new ResponseError(reply) };
    const setback = setbackIn(answer, reply, attempt);
    const retryAt = setback?.askedMs
      ? new Date(Math.min(Date.now() + setback.askedMs, END_OF_TIME))
      : undefined;
    const secrets = findSecrets();
    const headers = secrets.hideInHeaders(answer.headers);
    if (reply) {
      const safe = {
        ...reply,
        headers,
        errors: secrets.hideIn(reply.errors),
        extensions: secrets.hideIn(reply.extensions),
      };
      return {
        reply: safe,
        retryAt,
        setback,
        error: () => new ResponseError({ ...safe, data: undefined }, retryAt),
      };
    }
    const { status, text, refusal } = answer;
    const sample = secrets.hide(text.slice(0, 20_000)).replace(/\s+/g, " ").trim().slice(0, 200);
    const what = refusal
      ? secrets.hide(refusal)
      : sample
        ? `no GraphQL response: ${JSON.stringify(sample)}`
        : "an empty body";
    const message = `${shownURL(this.settings.url)} answered ${status} with ${what}.`;
    return { setback, error: () => new HttpError(message, { status, headers, sample }, retryAt) };
  }
}

interface Posted {
  readonly answer: Answer;
  readonly reply: Reply<Data> | undefined;
}
