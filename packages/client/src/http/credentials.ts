// Calls are isolated: each request gets its headers from its own call of the `headers` function.
// All that calls share is the knowledge that a token is being refreshed, never the new token.

import { TimeoutError } from "../errors";
import { LruMap } from "../lru-map";
import type { HeaderValues, Settings } from "../options";
import { copyHeaders, type HeaderRecord } from "./headers";
import { toHeadersFunction, type HeadersFunction } from "./headers-function";
import { PENDING, within } from "./sleep";

const REMEMBERED_REFRESHES = 1024;
const CREDENTIAL_NAME =
  /^(?!.*(?:idempoten|[cx]srf)).*(?:auth|token|key|secret|session|cookie|jwt)/;

/** One call of `headers({ rejected: true })`. */
interface Refresh {
  /** Whether it gave other headers. It never rejects: the error belongs to the call that refreshed. */
  readonly hasHelped: Promise<boolean>;
  /** When its call stops waiting for it. */
  readonly deadline: number;
  /** Its number among the refreshes that have ended, or `Infinity` until it has. */
  endedAs: number;
}

/** A request whose token the server has rejected. */
interface Rejected {
  readonly clientHeaders: HeaderRecord;
  readonly callHeaders: HeaderRecord;
  /** `refreshesEnded` when the request was queued. */
  readonly since: number;
  readonly signal: AbortSignal | undefined;
}

/** Gives the client's headers for each request, and has each rejected token refreshed once. */
export class Credentials {
  refreshesEnded = 0;
  readonly #source: HeaderValues | HeadersFunction | undefined;
  readonly #timeoutMs: number;
  /** By the token that they replace. */
  readonly #refreshes = new LruMap<Refresh>(REMEMBERED_REFRESHES);

  constructor({ headers, timeoutMs }: Settings) {
    this.#source = typeof headers === "function" ? toHeadersFunction(headers) : headers;
    this.#timeoutMs = timeoutMs;
  }

  /** It is synchronous if the user's function is. */
  current(signal: AbortSignal | undefined): HeaderRecord | Promise<HeaderRecord> {
    const source = this.#source;
    const given = typeof source === "function" ? source(false) : source;
    if (!isPromiseLike(given)) return copyHeaders(given);
    return this.#inTime(Promise.resolve(given).then(copyHeaders), signal);
  }

  /** The headers to send in place of the rejected ones, or `undefined` if the request would not change. */
  async replace(rejected: Rejected): Promise<HeaderRecord | undefined> {
    const source = this.#source;
    const { clientHeaders, callHeaders, since, signal } = rejected;
    if (typeof source !== "function" || hasOwnToken(rejected)) return undefined;
    const token = tokenIn(clientHeaders);
    const differs = (headers: HeaderRecord): boolean =>
      textOf({ ...headers, ...callHeaders }) !== textOf({ ...clientHeaders, ...callHeaders });

    const other = this.#refreshes.get(token);
    if (other && other.endedAs > since && !isAbandoned(other)) {
      const hasHelped = await within(other.hasHelped, other.deadline - Date.now(), signal);
      const headers = await this.current(signal);
      // If the refresh worked and yet this call's token is the same, it was made for another tenant.
      if (!hasHelped || tokenIn(headers) !== token) return differs(headers) ? headers : undefined;
    }

    const refreshing = (async () => copyHeaders(await source(true)))();
    this.#remember(token, refreshing.then(differs));
    const headers = await this.#inTime(refreshing, signal);
    return differs(headers) ? headers : undefined;
  }

  #remember(token: string, hasHelped: Promise<boolean>): void {
    const refresh: Refresh = {
      hasHelped: hasHelped
        .catch(() => false)
        .finally(() => (refresh.endedAs = ++this.refreshesEnded)),
      deadline: Date.now() + this.#timeoutMs,
      endedAs: Infinity,
    };
    this.#refreshes.set(token, refresh);
  }

  async #inTime(
    pending: Promise<HeaderRecord>,
    signal: AbortSignal | undefined,
  ): Promise<HeaderRecord> {
    const headers = await within(pending, this.#timeoutMs, signal);
    if (headers !== PENDING) return headers;
    throw new TimeoutError(
      `The headers function took more than ${this.#timeoutMs} ms. Find out what it waits for, or raise timeoutMs.`,
    );
  }
}

function isPromiseLike(value: unknown): value is PromiseLike<HeaderValues> {
  return typeof Reflect.get(Object(value), "then") === "function";
}

function isAbandoned({ endedAs, deadline }: Refresh): boolean {
  return endedAs === Infinity && deadline <= Date.now();
}

function credentialNames(headers: HeaderRecord): string[] {
  return Object.keys(headers).filter((name) => CREDENTIAL_NAME.test(name));
}

function textOf(headers: HeaderRecord, names = Object.keys(headers)): string {
  return JSON.stringify(names.sort().map((name) => [name, headers[name]]));
}

/** Equal for requests with the same token, even if each has a request id of its own. */
function tokenIn(headers: HeaderRecord): string {
  const names = credentialNames(headers);
  return names.length > 0 ? textOf(headers, names) : textOf(headers);
}

/** Whether the token came from the call's own `headers` option. */
function hasOwnToken({ clientHeaders, callHeaders }: Rejected): boolean {
  const [ofClient, ofCall] = [credentialNames(clientHeaders), credentialNames(callHeaders)];
  return ofCall.some((name) => ofClient.length === 0 || ofClient.includes(name));
}
