import { refuse } from "@querent/ast";
import { requestOf } from "@querent/serializer";

import { batch } from "./batch";
import { toCall, type Call } from "./call";
import { checkOptions } from "./call-options";
import { Transport } from "./http/transport";
import { Job } from "./job";
import { runJobs } from "./loop";
import { toSettings, type CallOptions, type ClientOptions } from "./options";
import { pages } from "./pages";
import type { Reply } from "./reply";
import { subscribe } from "./subscribe";
import type { BatchOptions, Client, PagesOptions, RunOptions } from "./types";

function refuseSubscription({ prepared: { node } }: Call): void {
  if (node.operation !== "subscription") return;
  refuse({
    code: "invalid-call",
    problem: "A subscription has many results. Use client.subscribe().",
  });
}

async function send(transport: Transport, call: Call, options: CallOptions): Promise<Reply> {
  refuseSubscription(call);
  const isMutation = call.prepared.node.operation === "mutation";
  const { reply } = await transport.send(requestOf(call.prepared, call.variables), {
    ...options,
    isMutation,
  });
  return reply;
}

async function run(transport: Transport, call: Call, options: RunOptions): Promise<unknown> {
  refuseSubscription(call);
  const job = new Job(call, transport.settings, options);
  await runJobs(transport, [job], options, false);
  return job.result();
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
  const transport = new Transport(toSettings(options));
  const client: Record<keyof Client, unknown> = {
    run: async (op: unknown, variables?: unknown, options: RunOptions = {}) =>
      run(transport, toCall(op, variables), checkOptions(options, "run")),
    send: async (op: unknown, variables?: unknown, options: CallOptions = {}) =>
      send(transport, toCall(op, variables), checkOptions(options, "send")),
    batch: async (queries: unknown, options: BatchOptions = {}) =>
      batch(transport, queries, checkOptions(options, "batch")),
    async *pages(op: unknown, variables?: unknown, options: PagesOptions = {}) {
      yield* pages(transport, toCall(op, variables), checkOptions(options, "pages"));
    },
    async *subscribe(op: unknown, variables?: unknown, options: RunOptions = {}) {
      yield* subscribe(transport, toCall(op, variables), checkOptions(options, "subscribe"));
    },
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client;
}
