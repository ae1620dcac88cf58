import { brandError } from "@querent/ast";
import { QuerentError } from "@querent/builder";

import type { GraphQLErrorEntry, Reply } from "./reply";
import { fullMessageOf } from "./vendors/directus";

function comeBack(retryAt: Date | undefined): string {
  return retryAt ? ` Try again at ${retryAt.toISOString()}.` : "";
}

function summarize(errors: readonly GraphQLErrorEntry[]): string {
  const lines = errors
    .slice(0, 5)
    .map((error) => (error.path?.length ? `${error.path.join(".")}: ` : "") + fullMessageOf(error));
  return (
    lines.join("\n") +
    (errors.length > lines.length ? `\nand ${errors.length - lines.length} more` : "")
  );
}

/** The server answered with GraphQL errors. */
export class ResponseError extends QuerentError {
  static {
    brandError(this, "ResponseError");
  }

  readonly errors: readonly GraphQLErrorEntry[];
  /** 200 for a subscription's event, which has no status of its own. */
  readonly status: number;
  /** When the server said to come back, if it did. */
  readonly retryAt: Date | undefined;
  readonly #reply: Reply;

  constructor(reply: Reply, retryAt?: Date, note = "") {
    super(summarize(reply.errors ?? []) + comeBack(retryAt) + note);
    this.errors = reply.errors ?? [];
    this.status = reply.status;
    this.retryAt = retryAt;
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
export class HttpError extends QuerentError {
  static {
    brandError(this, "HttpError");
  }

  readonly status: number;
  /** The start of the body. */
  readonly sample: string;
  /** When the server said to come back, if it did. */
  readonly retryAt: Date | undefined;
  readonly #headers: Headers;

  constructor(
    message: string,
    answer: Pick<HttpError, "status" | "headers" | "sample">,
    retryAt?: Date,
  ) {
    super(message + comeBack(retryAt));
    this.status = answer.status;
    this.sample = answer.sample;
    this.retryAt = retryAt;
    this.#headers = answer.headers;
  }

  get headers(): Headers {
    return this.#headers;
  }
}

/** No whole answer arrived: the connection failed, or was cut. */
export class NetworkError extends QuerentError {
  static {
    brandError(this, "NetworkError");
  }
}

/** A request, with its body, took longer than `timeoutMs`. */
export class TimeoutError extends QuerentError {
  static {
    brandError(this, "TimeoutError");
  }
}
