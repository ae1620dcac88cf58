import {
  createClient,
  HttpError,
  NetworkError,
  ResponseError,
  TimeoutError,
} from "@querent/client";
import { askForSchema, Failure, firstErrorIn, readSchema, type Warn } from "@querent/loader";
import type { GraphQLSchema } from "graphql";

import { readBytes } from "../files";

const TIMEOUT_MS = 60_000;
const BUSY_STATUSES = [408, 429, 502, 503, 504];
const SIGNED_OUT_STATUSES = [401, 403];
const LOG_IN = 'Pass valid credentials, such as --header "Authorization: Bearer TOKEN"';

export async function schemaFromURL(
  address: string,
  headerLines: readonly string[],
  descriptions: boolean,
  warn: Warn,
): Promise<GraphQLSchema> {
  const url = parseURL(address);
  // The path or the query string may hold a key.
  const { origin } = url;
  const name = `The answer of ${origin}`;
  const stop = new AbortController();
  const client = createClient({
    url,
    headers: parseHeaders(headerLines),
    fetch: (target, init) =>
      lenientFetch(name, target, init).catch((error: unknown) => {
        // The client would take it for a fault of the network, and ask again.
        if (error instanceof Failure) stop.abort(error);
        throw error;
      }),
    timeoutMs: TIMEOUT_MS,
    maxResponseBytes: Infinity,
    retry: { attempts: 3, maxWaitMs: 10_000 },
  });

  const { result, untold } = await askForSchema(
    client,
    { signal: stop.signal },
    descriptions,
  ).catch((error: unknown) => {
    throw explainError(origin, error);
  });
  const schema = readSchema(result, name, warn);
  if (untold.length > 0) {
    warn(
      `${origin} does not tell of ${untold.join(", or of ")}, so the module has none. If the schema has any, pass it as SDL.`,
    );
  }
  return schema;
}

function explainError(origin: string, error: unknown): unknown {
  if (error instanceof ResponseError) {
    const advice = SIGNED_OUT_STATUSES.includes(error.status) ? LOG_IN : "Try again later";
    return new Failure(
      `${origin} answered ${error.status}: "${firstErrorIn(error) ?? ""}" ${advice}, or pass the schema as a file.`,
    );
  }
  if (error instanceof NetworkError) {
    return new Failure(`${error.message}. Check the URL and the network.`);
  }
  if (error instanceof TimeoutError) {
    return new Failure(`${origin} took more than ${TIMEOUT_MS / 1000} s. Try again later.`);
  }
  if (!(error instanceof HttpError)) return error;
  const { status, headers, sample } = error;
  // The client has hidden any key in it.
  const target = status === 307 && headers.get("location")?.replace(/[?#].*/s, "");
  if (target) {
    return new Failure(
      `${origin} redirects to ${target}. If you trust that address, pass it instead.`,
    );
  }
  const answered = `${origin} answered ${status}`;
  if (BUSY_STATUSES.includes(status)) {
    return new Failure(`${answered}: it is busy or down. Try again later.`);
  }
  if (SIGNED_OUT_STATUSES.includes(status)) return new Failure(`${answered}. ${LOG_IN}.`);
  const kind = sample.startsWith("<") ? "HTML, not GraphQL" : "no GraphQL result";
  return new Failure(`${answered} with ${kind}. Check that this is the API's GraphQL endpoint.`);
}

/** Introspection changes nothing, so any redirect may be posted again. A stored schema may lack its `data`. */
async function lenientFetch(name: string, url: string, init: RequestInit): Promise<Response> {
  const { status, headers, body } = await fetch(url, init);
  const text = body ? new TextDecoder().decode(await readBytes(name, body)) : "";
  const location = status >= 300 && status < 400 && headers.get("location");
  if (location && URL.canParse(location, url)) return new Response(null, { status: 307, headers });
  const result = /^\s*\{\s*"__schema"/.test(text) ? `{"data":${text}}` : text;
  return new Response(result || null, { status, headers });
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
