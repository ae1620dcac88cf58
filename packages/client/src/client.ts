import { refuse } from "@querent/ast";
import { requestOf } from "@querent/serializer";

import { batch } from "./calls/batch";
import { toCall, type Call } from "./execute/call";
import { copyOptions } from "./calls/call-options";
import { Engine } from "./execute/engine";
import { restoreFloats } from "./execute/floats";
import { countWrites } from "./http/at-most-once";
import { Execution } from "./execute/execution";
import { execute } from "./execute/execute";
import { toSettings, type CallOptions, type ClientOptions } from "./options";
import { pages } from "./calls/pages";
import type { Reply } from "./reply";
import { subscribe } from "./calls/subscribe";
import type { BatchOptions, Client, PagesOptions, RunOptions } from "./types";

function refuseSubscription({ prepared: { node } }: Call): void {
  if (node.operation !== "subscription") return;
  refuse({
    code: "invalid-call",
    problem: "A subscription has many results. Use client.subscribe().",
  });
}

async function send(engine: Engine, call: Call, options: CallOptions): Promise<Reply> {
  refuseSubscription(call);
  const { reply, error, hasLargeIntegers } = await engine.transport.send(
    requestOf(call.prepared, call.variables),
    {
      ...options,
      writes: countWrites(call.prepared.node),
    },
  );
  if (!reply) throw error();
  if (hasLargeIntegers) restoreFloats(reply.data, call.prepared.node, call.prepared.schema);
  return reply;
}

async function run(engine: Engine, call: Call, options: RunOptions): Promise<unknown> {
  refuseSubscription(call);
  const execution = new Execution(call, engine, options);
  await execute(engine, [execution], options, false);
  return execution.result();
}

/** Copies a call's arguments at once, but leaves an error in them for the loop to meet. */
function iterate<Item>(start: () => AsyncGenerator<Item, void>): AsyncGenerator<Item, void> {
  try {
    return start();
  } catch (error) {
    return (async function* () {
      yield await Promise.reject(error); // eslint-disable-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it is
    })();
  }
}

/**
 * Makes a client for one endpoint. Its calls share one concurrency limit and one rate-limit wait.
 *
 * @example
 * ```ts
 * const github = createClient({
 *   url: "https://api.github.com/graphql",
 *   headers: { authorization: `Bearer ${process.env.GITHUB_TOKEN}` },
 * });
 * ```
 */
export function createClient(options: ClientOptions): Client {
  const engine = new Engine(toSettings(options));
  const client: Record<keyof Client, unknown> = {
    run: async (op: unknown, variables?: unknown, options: RunOptions = {}) =>
      run(engine, toCall(op, variables), copyOptions(options, "run")),
    send: async (op: unknown, variables?: unknown, options: CallOptions = {}) =>
      send(engine, toCall(op, variables), copyOptions(options, "send")),
    batch: async (queries: unknown, options: BatchOptions = {}) =>
      batch(engine, queries, copyOptions(options, "batch")),
    pages: (op: unknown, variables?: unknown, options: PagesOptions = {}) =>
      iterate(() => pages(engine, toCall(op, variables), copyOptions(options, "pages"))),
    subscribe: (op: unknown, variables?: unknown, options: RunOptions = {}) =>
      iterate(() => subscribe(engine, toCall(op, variables), copyOptions(options, "subscribe"))),
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client;
}
