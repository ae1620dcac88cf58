import { BuildError, Issues } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import * as z from "zod";

import type { GraphQLErrorEntry } from "./reply";

/** Headers by name. One that is `undefined` is not sent, but a call's may not be so if the client has one of that name. */
export type HeaderValues = Readonly<Record<string, string | undefined>> | Headers;

/**
 * Why a request was cut: the client's `limits`, or an earlier request that was too large, timed
 * out, or was refused for no known cause.
 */
export type Smaller = "limits" | "too-large" | "timeout" | "refused";

/** What a client is doing. Events never hold headers, variables or data. */
export type ClientEvent =
  | {
      readonly type: "request";
      readonly operationName: string | undefined;
      readonly attempt: number;
      /** Set if it has smaller pages or fewer queries than were asked for. */
      readonly smaller?: Smaller;
    }
  | {
      readonly type: "wait";
      readonly ms: number;
      readonly reason: "rate-limit" | "server" | "network" | "timeout";
    }
  | {
      readonly type: "page";
      /** The response keys and list indices that lead to the connection. */
      readonly path: readonly (string | number)[];
      /** How many of its nodes have arrived so far. */
      readonly count: number;
      readonly done: boolean;
      /** How many there are in all, if `.all()` names a `total`. */
      readonly total?: number;
    };

/** What `onResponse` is told. Credentials and secret arguments are hidden in it. */
export interface ResponseSummary {
  readonly operationName: string | undefined;
  readonly status: number;
  readonly headers: Headers;
  readonly extensions: Record<string, unknown> | undefined;
  /** From sending the request to having read its whole body. */
  readonly durationMs: number;
}

/** What the clients of graphql-ws and graphql-sse have in common. */
export interface SubscriptionTransport {
  subscribe(
    request: GraphQLRequest,
    sink: { next(result: unknown): void; error(error: unknown): void; complete(): void },
  ): () => void;
}

/** A reply with errors, or one that is no GraphQL response. */
export interface FailedReply {
  readonly status: number;
  readonly headers: Headers;
  /** Empty if the body is no GraphQL response. */
  readonly errors: readonly GraphQLErrorEntry[];
  readonly extensions: Record<string, unknown> | undefined;
}

/** What a failed reply means. */
export interface UserClassification {
  readonly cause: "rate-limit" | "too-large" | "signed-out" | "passing" | "final";
  /** How long to wait after a rate limit or a transient (`"passing"`) failure. */
  readonly waitMs?: number | undefined;
}

/** The options of `createClient`. */
export interface ClientOptions {
  /** The GraphQL endpoint. */
  readonly url: string | URL;
  /**
   * Sent with every request. A function is called anew for each request, in the async context of its
   * call, and once with `rejected: true` for each token that the server rejects.
   */
  readonly headers?:
    | HeaderValues
    | ((last: { readonly rejected: boolean }) => HeaderValues | Promise<HeaderValues>)
    | undefined;
  /** Used in place of the platform's `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The time allowed for each request with its body, and for each call of `headers`. Default: 30,000. */
  readonly timeoutMs?: number | undefined;
  /** A larger response is refused. Default: 64 MiB. */
  readonly maxResponseBytes?: number | undefined;
  /** `attempts` counts the first try too. Default: 5 attempts, and waits of up to 120,000 ms each. */
  readonly retry?:
    | { readonly attempts?: number | undefined; readonly maxWaitMs?: number | undefined }
    | false
    | undefined;
  /** The most requests in flight at once. Default: 8. */
  readonly concurrency?: number | undefined;
  /** Limits that you know, so that the client need not learn them from rejections. */
  readonly limits?:
    | {
        /** The largest page of an `.all()`. */
        readonly pageSize?: number | undefined;
        /** The most queries merged into one request. */
        readonly queries?: number | undefined;
        /** The most nodes in one request, as `estimate` counts them. Default: 500,000. */
        readonly nodes?: number | undefined;
      }
    | undefined;
  /** Says what a server's failure means. `undefined` leaves it to the client. */
  readonly classify?: ((reply: FailedReply) => UserClassification | undefined) | undefined;
  /** Use Apollo's automatic persisted queries. If the server has none, the client stops sending hashes. */
  readonly persisted?: boolean | undefined;
  /** Send literal arguments as variables, as `build` does with this option. Operations then need a schema. */
  readonly hoist?: boolean | undefined;
  /** Remove null edges and nodes from their lists, and from the types, unless a call says otherwise. */
  readonly dropNulls?: boolean | undefined;
  /** A graphql-ws or graphql-sse client, for `subscribe`. */
  readonly subscriptions?: SubscriptionTransport | undefined;
  /** Told of every request, wait and page. It is not awaited, and what it throws is ignored. */
  readonly onEvent?: ((event: ClientEvent) => unknown) | undefined;
  /** Told of every HTTP response but a redirect that is followed, for logging cost and remaining quota. It is not awaited, and what it throws is ignored. */
  readonly onResponse?: ((response: ResponseSummary) => unknown) | undefined;
}

/** The options that every call takes last. */
export interface CallOptions {
  /** Aborts the call, also while it waits. The call then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Added to the client's headers, or put in their place. */
  readonly headers?: HeaderValues | undefined;
}

/** The options of a call that may run a mutation. */
export interface WriteOptions extends CallOptions {
  /** Your promise that the mutation is safe to repeat. It is then retried as a query is. */
  readonly idempotent?: boolean | undefined;
}

/** The options of a client, checked and with their defaults. */
export interface Settings extends ClientOptions {
  readonly url: URL;
  readonly timeoutMs: number;
  readonly maxResponseBytes: number;
  readonly retry: { readonly attempts: number; readonly maxWaitMs: number } | false;
  readonly concurrency: number;
  readonly limits: Readonly<Record<"pageSize" | "queries" | "nodes", number>>;
}

type Listener<News> = ((news: News) => unknown) | undefined;

/** A mutation may have run by the time a listener is told, so its fault must not take the result from the caller. */
function ignoringFaults<News>(listener: Listener<News>): Listener<News> {
  return listener && ((news) => new Promise((resolve) => resolve(listener(news))).catch(() => {}));
}

const isFunction = (value: unknown): boolean => typeof value === "function";
const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** An optional value whose insides zod cannot check. */
function opaque<Value>(what = "a function", test = isFunction): z.ZodType<Value | undefined> {
  return z.custom<Value>(test, `Expected ${what}`).optional();
}

function defineOptions(): z.ZodType<Settings> {
  const unlimited = z.literal(Infinity);
  const count = z.union([z.int().positive(), unlimited], "Expected a whole number from 1 up");
  const duration = z.union([z.number().positive(), unlimited], "Expected a number above 0");
  const url = z.url({ protocol: /^https?$/, error: "Expected an http or https URL", abort: true });
  const retry = z.strictObject({
    attempts: z.int().positive().default(5),
    maxWaitMs: z.union([z.number().nonnegative(), unlimited]).default(120_000),
  });
  const limits = z.strictObject({
    pageSize: count.default(Infinity),
    queries: count.default(Infinity),
    nodes: count.default(500_000),
  });

  return z.strictObject({
    url: z
      .preprocess(String, url)
      .transform((text) => new URL(text))
      .refine(
        (url) => !url.username && !url.password,
        "Pass credentials in headers, not in the URL",
      ),
    headers: opaque<Settings["headers"]>(
      "an object or a function",
      (value) => isFunction(value) || isObject(value),
    ),
    fetch: opaque<Settings["fetch"]>(),
    timeoutMs: duration.default(30_000),
    maxResponseBytes: count.default(64 * 1024 * 1024),
    retry: z
      .union([retry, z.literal(false)], "Expected false or { attempts, maxWaitMs }")
      .prefault({}),
    concurrency: count.default(8),
    limits: limits.prefault({}),
    classify: opaque<Settings["classify"]>(),
    persisted: z.boolean().optional(),
    hoist: z.boolean().optional(),
    dropNulls: z.boolean().optional(),
    subscriptions: opaque<SubscriptionTransport>(
      "a graphql-ws or graphql-sse client",
      (value) => isObject(value) && "subscribe" in value,
    ),
    onEvent: opaque<Listener<ClientEvent>>().transform(ignoringFaults),
    onResponse: opaque<Listener<ResponseSummary>>().transform(ignoringFaults),
  });
}

let optionsSchema: z.ZodType<Settings> | undefined;

export function toSettings(options: ClientOptions): Settings {
  const result = (optionsSchema ??= defineOptions()).safeParse(options);
  if (result.success) return result.data;
  const issues = new Issues();
  for (const { path, message } of result.error.issues) {
    const problem = `${message}.`;
    issues.addFault({ code: "invalid-call", path: ["options", ...path], problem }, undefined);
  }
  throw new BuildError(issues.found);
}
