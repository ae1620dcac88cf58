// Calls are isolated: each request gets its headers from its own call of the `headers` function.
// All that calls share is the knowledge that a token is being refreshed, never the new token.
// A request that was not rejected does not wait for a refresh, since it may be another tenant's.

import { canonicalJSON } from "@querent/styles";

import { TimeoutError } from "../errors";
import { LruMap } from "../lru-map";
import type { HeaderValues, Settings } from "../options";
import { copyHeaders, type CallHeaders, type HeaderRecord } from "./headers";
import { PENDING, within } from "./sleep";

const REMEMBERED_REFRESHES = 1024;
const CREDENTIAL_NAME =
  /^(?!.*(?:idempoten|[cx]srf)).*(?:auth|token|key|secret|session|cookie|jwt)/;

/** One call of `headers({ rejected: true })`. */
interface Refresh {
  /** The names of the headers that it changed. It never rejects: the error belongs to the call that refreshed. */
  readonly changed: Promise<readonly string[]>;
  /** When its call stops waiting for it. */
  readonly deadline: number;
  /** What `refreshesEnded` became when it ended, or `Infinity` until then. */
  endedAs: number;
}

/** Gives the client's headers for each request, and has each rejected token refreshed once. */
export class Credentials {
  refreshesEnded = 0;
  /** By the token that they replace. */
  readonly #refreshes = new LruMap<Refresh>(REMEMBERED_REFRESHES);

  constructor(private readonly settings: Settings) {}

  /** It is synchronous if the user's function is. */
  current(signal: AbortSignal | undefined): HeaderRecord | Promise<HeaderRecord> {
    const source = this.settings.headers;
    const given = typeof source === "function" ? source({ rejected: false }) : source;
    if (!isPromiseLike(given)) return copyHeaders(given);
    return this.#inTime(Promise.resolve(given).then(copyHeaders), signal);
  }

  /**
   * The headers to send in place of the client's rejected ones, or `undefined` if the request would not change.
   * `refreshesEnded` is as it was when the request was queued.
   */
  async replace(
    clientHeaders: HeaderRecord,
    call: CallHeaders,
    refreshesEnded: number,
    signal: AbortSignal | undefined,
  ): Promise<HeaderRecord | undefined> {
    const source = this.settings.headers;
    const callHeaders = copyHeaders(call);
    if (typeof source !== "function" || hasOwnToken(clientHeaders, callHeaders)) return undefined;
    // If no header is named like a token, any may be one.
    const token = (tokenNames(clientHeaders).length > 0 ? tokenIn : canonicalJSON)(clientHeaders);
    const changesIn = (headers: HeaderRecord): string[] =>
      Object.keys({ ...clientHeaders, ...headers }).filter(
        (name) => headers[name] !== clientHeaders[name] && !Object.hasOwn(callHeaders, name),
      );
    const ifChanged = (headers: HeaderRecord): HeaderRecord | undefined =>
      changesIn(headers).length > 0 ? headers : undefined;

    const other = this.#refreshes.get(token);
    if (other && other.endedAs > refreshesEnded && !isAbandoned(other)) {
      const changed = await within(other.changed, other.deadline - Date.now(), signal);
      const headers = await this.current(signal);
      // If the refresh changed a header for its own call but not for this call, it was for another tenant.
      const isForThisCall =
        changed === PENDING || changed.every((name) => headers[name] !== clientHeaders[name]);
      if (isForThisCall) return ifChanged(headers);
    }

    const refreshing = (async () => copyHeaders(await source({ rejected: true })))();
    const refresh: Refresh = {
      changed: refreshing
        .then(changesIn, () => [])
        .finally(() => (refresh.endedAs = ++this.refreshesEnded)),
      deadline: Date.now() + this.settings.timeoutMs,
      endedAs: Infinity,
    };
    this.#refreshes.set(token, refresh);
    return ifChanged(await this.#inTime(refreshing, signal));
  }

  async #inTime(
    pending: Promise<HeaderRecord>,
    signal: AbortSignal | undefined,
  ): Promise<HeaderRecord> {
    const { timeoutMs } = this.settings;
    const headers = await within(pending, timeoutMs, signal);
    if (headers !== PENDING) return headers;
    const message = `The headers function took more than ${timeoutMs} ms. Find out what it waits for, or raise timeoutMs.`;
    throw new TimeoutError(message, { kind: "passing" });
  }
}

function isPromiseLike(value: unknown): value is PromiseLike<HeaderValues> {
  return typeof Reflect.get(Object(value), "then") === "function";
}

function isAbandoned({ endedAs, deadline }: Refresh): boolean {
  return endedAs === Infinity && deadline <= Date.now();
}

function tokenNames(headers: HeaderRecord): string[] {
  if ("authorization" in headers) return ["authorization"];
  return Object.keys(headers).filter((name) => CREDENTIAL_NAME.test(name));
}

/** Equal for requests with the same token, even if each has a request id of its own, and for all that have none. */
export function tokenIn(headers: HeaderRecord): string {
  const names = tokenNames(headers).sort();
  return JSON.stringify(names.map((name) => headers[name]));
}

/** Whether the token came from the call's own `headers` option. */
function hasOwnToken(clientHeaders: HeaderRecord, callHeaders: HeaderRecord): boolean {
  const names = tokenNames(clientHeaders);
  return (names.length > 0 ? names : ["authorization"]).every((name) => name in callHeaders);
}
