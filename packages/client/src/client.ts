import { refuse } from "@querent/ast";
import { requestOf } from "@querent/serializer";

import { batch } from "./batch";
import { dataOrThrow, toCall, type Call } from "./call";
import { Transport, type Delivery } from "./http/transport";
import { requestFor } from "./merge";
import { toSettings, type CallOptions, type ClientOptions } from "./options";
import { finish } from "./paging/finish";
import { Job } from "./paging/job";
import { pages } from "./paging/pages";
import type { Reply } from "./reply";
import { subscribe } from "./subscribe";
import type { BatchOptions, Client, PagesOptions, RunOptions } from "./types";

function deliveryFor({ prepared: { node } }: Call, { signal, headers }: CallOptions): Delivery {
  if (node.operation === "subscription") {
    refuse({
      code: "invalid-call",
      problem: "A subscription has many results. Use client.subscribe().",
    });
  }
  return { signal, headers, isMutation: node.operation === "mutation" };
}

async function send(transport: Transport, call: Call, options: CallOptions): Promise<Reply> {
  const { reply } = await transport.send(
    requestOf(call.prepared, call.variables),
    deliveryFor(call, options),
  );
  return reply;
}

async function run(transport: Transport, call: Call, options: RunOptions): Promise<unknown> {
  const delivery = deliveryFor(call, options);
  if (!call.prepared.paged) {
    const received = await transport.send(requestOf(call.prepared, call.variables), delivery);
    return call.op.parse(dataOrThrow(received), options);
  }
  const job = new Job(call, transport.settings.onEvent);
  job.start(await transport.send(requestFor(job.part), delivery));
  await finish(transport, job, options);
  return call.op.parse(job.data, options);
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
      run(transport, toCall(op, variables), options),
    send: async (op: unknown, variables?: unknown, options: CallOptions = {}) =>
      send(transport, toCall(op, variables), options),
    batch: (queries: unknown, options: BatchOptions = {}) => batch(transport, queries, options),
    async *pages(op: unknown, variables?: unknown, options: PagesOptions = {}) {
      yield* pages(transport, toCall(op, variables), options);
    },
    async *subscribe(op: unknown, variables?: unknown, options: RunOptions = {}) {
      yield* subscribe(transport, toCall(op, variables), options);
    },
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client;
}
