import { brandError } from "@querent/ast";
import { QuerentError, type GraphQLRequest } from "@querent/builder";

import type { UserClassification } from "./options";
import type { GraphQLErrorEntry, Reply } from "./reply";
import { fullMessageOf } from "./vendors/directus";

export interface ErrorDetails extends ErrorOptions {
  readonly kind?: UserClassification["cause"] | undefined;
  readonly retryAt?: Date | undefined;
  readonly request?: GraphQLRequest | undefined;
  /** It ends the message. */
  readonly note?: string | undefined;
}

/** What each error was made from. No logger finds it here. */
const sources = new WeakMap<object, readonly [subject: unknown, details: ErrorDetails]>();

function summarize(errors: readonly GraphQLErrorEntry[]): string {
  const lines = errors
    .slice(0, 5)
    .map((error) => (error.path?.length ? `${error.path.join(".")}: ` : "") + fullMessageOf(error));
  if (errors.length > lines.length) lines.push(`and ${errors.length - lines.length} more`);
  return lines.join("\n");
}

/** A request has failed. */
abstract class RequestError extends QuerentError {
  /** What the client took the failure for, in the words of `classify`'s `cause`. */
  readonly kind: UserClassification["cause"];
  readonly operationName: string | undefined;
  /** When the server said to come back, if it did. */
  readonly retryAt: Date | undefined;

  constructor(message: string, details: ErrorDetails = {}, subject: unknown = message) {
    const { kind = "final", retryAt, request, note = "" } = details;
    super(message + (retryAt ? ` Try again at ${retryAt.toISOString()}.` : "") + note, details);
    this.kind = kind;
    this.operationName = request?.operationName;
    this.retryAt = retryAt;
    sources.set(this, [subject, details]);
  }

  /** The request as it was sent, or for an entry of `batch` or `mutateMany` that entry alone. It is not logged. */
  get request(): GraphQLRequest {
    return sources.get(this)?.[1].request as GraphQLRequest; // every call adds it, with `withRequest`
  }
}

/** The server answered with GraphQL errors. */
export class ResponseError extends RequestError {
  static {
    brandError(this, "ResponseError");
  }

  readonly errors: readonly GraphQLErrorEntry[];
  /** 200 for a subscription's event, which has no status of its own. */
  readonly status: number;
  readonly #reply: Reply;

  constructor(reply: Reply, details?: ErrorDetails) {
    super(summarize(reply.errors ?? []), details, reply);
    this.errors = reply.errors ?? [];
    this.status = reply.status;
    this.#reply = reply;
  }

  /** All that did arrive, unstripped. Its `.all()` lists may be incomplete. */
  get data(): unknown {
    return this.#reply.data;
  }

  get extensions(): Record<string, unknown> | undefined {
    return this.#reply.extensions;
  }

  get headers(): Headers {
    return this.#reply.headers;
  }
}

/** The server answered, but not with a GraphQL response. */
export class HttpError extends RequestError {
  static {
    brandError(this, "HttpError");
  }

  readonly status: number;
  /** The start of the body. */
  readonly sample: string;
  readonly #headers: Headers;

  constructor(
    message: string,
    details: ErrorDetails & Pick<HttpError, "status" | "headers" | "sample">,
  ) {
    super(message, details);
    this.status = details.status;
    this.sample = details.sample;
    this.#headers = details.headers;
  }

  get headers(): Headers {
    return this.#headers;
  }
}

/** No whole answer arrived: the connection failed, or was cut. */
export class NetworkError extends RequestError {
  static {
    brandError(this, "NetworkError");
  }
}

/** A request, with its body, took longer than `timeoutMs`. */
export class TimeoutError extends RequestError {
  static {
    brandError(this, "TimeoutError");
  }
}

/**
 * An error is made without a request, since one failure may end many entries, and each gets a copy with its own.
 * Anything else stays as it is, as does the error of another call that a `headers` function has let through.
 */
export function withRequest(error: unknown, request: () => GraphQLRequest, note?: string): unknown {
  if (!isOwn(error) || error.request) return error;
  try {
    return copyOf(error, { request: request(), note });
  } catch {
    return error; // a query that was never sent may be too large to write
  }
}

/** For the error of one entry that is to end others too. */
export function withoutRequest(error: unknown): unknown {
  return isOwn(error) ? copyOf(error, { request: undefined }) : error;
}

const isOwn = (error: unknown): error is RequestError => sources.has(Object(error) as object); // `Object` gives `any`

function copyOf(error: RequestError, changes: ErrorDetails): unknown {
  const [subject, details] = sources.get(error) ?? [];
  return Reflect.construct(error.constructor, [subject, { ...details, ...changes }]);
}
