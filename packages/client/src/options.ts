import { BuildError, Issues } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import * as z from "zod";

/** Headers by name. One that is `undefined` is not sent. */
export type HeaderValues = Readonly<Record<string, string | undefined>> | Headers;

/** What a client is doing. Events never hold headers, variables or data. */
export type ClientEvent =
  | {
      readonly type: "request";
      readonly operationName: string | undefined;
      readonly attempt: number;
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

/** What the clients of graphql-ws and graphql-sse have in common. */
export interface SubscriptionTransport {
  subscribe(
    request: GraphQLRequest,
    sink: { next(result: unknown): void; error(error: unknown): void; complete(): void },
  ): () => void;
}

/** The options of `createClient`. */
export interface ClientOptions {
  /** The GraphQL endpoint. */
  readonly url: string | URL;
  /** Sent with every request. A function is called anew for each one, so it can refresh a token. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>) | undefined;
  /** Used in place of the platform's `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined;
  /** The time allowed for each request, with its body. Default: 30,000. */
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
  /** Use Apollo's automatic persisted queries. */
  readonly persisted?: boolean | undefined;
  /** A graphql-ws or graphql-sse client, for `subscribe`. */
  readonly subscriptions?: SubscriptionTransport | undefined;
  /** Told of every request, wait and page. */
  readonly onEvent?: ((event: ClientEvent) => void) | undefined;
}

/** The options that every call takes last. */
export interface CallOptions {
  /** Aborts the call, also while it waits. The call then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Added to the client's headers, or put in their place. */
  readonly headers?: HeaderValues | undefined;
}

export interface Settings extends Pick<
  ClientOptions,
  "headers" | "fetch" | "persisted" | "subscriptions" | "onEvent"
> {
  readonly url: URL;
  readonly timeoutMs: number;
  readonly maxResponseBytes: number;
  readonly retry: { readonly attempts: number; readonly maxWaitMs: number } | false;
  readonly concurrency: number;
}

function defineOptions(): z.ZodType<Settings> {
  const unlimited = z.literal(Infinity);
  const count = z.union([z.int().positive(), unlimited], "Expected a whole number from 1 up");
  const isFunction = (value: unknown): boolean => typeof value === "function";
  const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
  const retry = z.strictObject({
    attempts: z.int().positive().default(5),
    maxWaitMs: z.union([z.number().nonnegative(), unlimited]).default(120_000),
  });

  return z.strictObject({
    url: z
      .preprocess(
        String,
        z.url({ protocol: /^https?$/, error: "Expected an http or https URL", abort: true }),
      )
      .transform((url) => new URL(url))
      .refine(
        (url) => !url.username && !url.password,
        "Pass credentials in headers, not in the URL",
      ),
    headers: z
      .custom<ClientOptions["headers"]>(
        (value) => isFunction(value) || isObject(value),
        "Expected an object or a function",
      )
      .optional(),
    fetch: z.custom<ClientOptions["fetch"]>(isFunction, "Expected a function").optional(),
    timeoutMs: z
      .union([z.number().positive(), unlimited], "Expected a number above 0")
      .default(30_000),
    maxResponseBytes: count.default(64 * 1024 * 1024),
    retry: z
      .union([retry, z.literal(false)], "Expected false or { attempts, maxWaitMs }")
      .prefault({}),
    concurrency: count.default(8),
    persisted: z.boolean().optional(),
    subscriptions: z
      .custom<SubscriptionTransport>(
        (value) => isObject(value) && "subscribe" in value,
        "Expected a graphql-ws or graphql-sse client",
      )
      .optional(),
    onEvent: z.custom<ClientOptions["onEvent"]>(isFunction, "Expected a function").optional(),
  });
}

let optionsSchema: z.ZodType<Settings> | undefined;

export function toSettings(options: ClientOptions): Settings {
  const result = (optionsSchema ??= defineOptions()).safeParse(options);
  if (result.success) return result.data;
  const issues = new Issues();
  for (const { path, message } of result.error.issues) {
    issues.addFault(
      { code: "invalid-call", path: ["options", ...path], problem: `${message}.` },
      undefined,
    );
  }
  throw new BuildError(issues.found);
}
