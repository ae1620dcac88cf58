import type { Operation } from "@querent/builder";
import {
  createClient,
  HttpError,
  NetworkError,
  TimeoutError,
  type Client,
  type Reply,
} from "@querent/client";

import { Failure } from "../failure";

const TIMEOUT_MS = 60_000;
/** These say nothing about the query. Some servers do answer 500 to a field that they lack. */
const BUSY_STATUSES = [408, 429, 502, 503, 504];

/** The client, with its failures in words for someone at a command line. */
export class Endpoint {
  /** Only the origin, since the path or the query string may hold a key. */
  readonly shown: string;
  readonly #client: Client;

  constructor(address: string, headerLines: readonly string[]) {
    const url = parseURL(address);
    this.shown = url.origin;
    this.#client = createClient({
      url,
      headers: parseHeaders(headerLines),
      fetch: lenientFetch,
      timeoutMs: TIMEOUT_MS,
      maxResponseBytes: Infinity,
      retry: { attempts: 3, maxWaitMs: 10_000 },
    });
  }

  /** Returns a reply that is about the query, and throws a `Failure` for any other. */
  async ask(operation: Operation<unknown>): Promise<Reply> {
    const reply = await this.#client.send(operation).catch((error: unknown) => {
      throw this.#explain(error);
    });
    const isAboutIntrospection = reply.errors?.some(({ message }) =>
      /introspection/i.test(message),
    );
    const failure = !isAboutIntrospection && this.#explainStatus(reply.status);
    if (failure) throw failure;
    return reply;
  }

  #explain(error: unknown): unknown {
    const { shown } = this;
    if (error instanceof NetworkError) {
      return new Failure(`${error.message}. Check the URL and the network.`);
    }
    if (error instanceof TimeoutError) {
      return new Failure(`${shown} took more than ${TIMEOUT_MS / 1000} s. Try again later.`);
    }
    if (!(error instanceof HttpError)) return error;
    // The client has hidden any key in it.
    const target = error.status === 307 && error.headers.get("location")?.replace(/[?#].*/s, "");
    if (target) {
      return new Failure(
        `${shown} redirects to ${target}. If you trust that address, pass it instead.`,
      );
    }
    const kind = error.sample.startsWith("<") ? "HTML, not GraphQL" : "no GraphQL result";
    return (
      this.#explainStatus(error.status) ??
      new Failure(
        `${shown} answered ${error.status} with ${kind}. Check that this is the API's GraphQL endpoint.`,
      )
    );
  }

  #explainStatus(status: number): Failure | undefined {
    const answered = `${this.shown} answered ${status}`;
    if (BUSY_STATUSES.includes(status)) {
      return new Failure(`${answered}: it is busy or down. Try again later.`);
    }
    if (status !== 401 && status !== 403) return undefined;
    return new Failure(
      `${answered}. Pass valid credentials, such as --header "Authorization: Bearer TOKEN".`,
    );
  }
}

/** Introspection changes nothing, so any redirect may be posted again. A stored schema may lack its `data`. */
async function lenientFetch(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  const { status, headers } = response;
  const text = await response.text();
  const location = status >= 300 && status < 400 && headers.get("location");
  if (location && URL.canParse(location, url)) return new Response(null, { status: 307, headers });
  const body = /^\s*\{\s*"__schema"/.test(text) ? `{"data":${text}}` : text;
  return new Response(body || null, { status, headers });
}

function parseURL(address: string): URL {
  if (!URL.canParse(address)) throw new Failure("The URL is not valid. Check its spelling.");
  const url = new URL(address);
  if (url.username || url.password) {
    throw new Failure(
      'The URL holds credentials. Pass them with --header "Authorization: …" instead.',
    );
  }
  return url;
}

function parseHeaders(lines: readonly string[]): Headers {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name.trim(), value);
    } catch {
      // The line may hold a token, so it is counted rather than shown.
      throw new Failure(`--header number ${index + 1} is not valid. Write it as "Name: value".`);
    }
  }
  if (!headers.has("user-agent")) headers.set("user-agent", "querent");
  return headers;
}
