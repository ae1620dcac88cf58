import { batch } from "./calls/batch";
import { copyOptions } from "./calls/call-options";
import { mutateMany } from "./calls/mutate-many";
import { pages } from "./calls/pages";
import { run, send } from "./calls/run";
import { subscribe } from "./calls/subscribe";
import { toCall } from "./execute/call";
import { Transport } from "./http/transport";
import { LearnedLimits } from "./limits/learned-limits";
import { LruMap } from "./lru-map";
import { toSettings, type CallOptions, type ClientOptions } from "./options";
import type { BatchOptions, Client, MutateManyOptions, PagesOptions, RunOptions } from "./types";

const REMEMBERED_FIELDS = 1024;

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
  const settings = toSettings(options);
  const engine = {
    settings,
    transport: new Transport(settings),
    learned: new LearnedLimits(),
    firstPages: new LruMap<0 | 1>(REMEMBERED_FIELDS),
  };
  const client: Record<keyof Client, unknown> = {
    run: async (op: unknown, variables?: unknown, options: RunOptions = {}) =>
      run(engine, toCall(op, variables), copyOptions(options, "run")),
    send: async (op: unknown, variables?: unknown, options: CallOptions = {}) =>
      send(engine, toCall(op, variables), copyOptions(options, "send")),
    batch: async (queries: unknown, options: BatchOptions = {}) =>
      batch(engine, queries, copyOptions(options, "batch")),
    mutateMany: async (mutations: unknown, options: MutateManyOptions = {}) =>
      mutateMany(engine, mutations, copyOptions(options, "mutateMany")),
    pages: (op: unknown, variables?: unknown, options: PagesOptions = {}) =>
      iterate(() => pages(engine, toCall(op, variables), copyOptions(options, "pages"))),
    subscribe: (op: unknown, variables?: unknown, options: RunOptions = {}) =>
      iterate(() => subscribe(engine, toCall(op, variables), copyOptions(options, "subscribe"))),
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client;
}
