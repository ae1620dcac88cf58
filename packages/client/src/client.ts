import { batch } from "./calls/batch";
import { copyOptions, type AnyOptions } from "./calls/call-options";
import { mutateMany } from "./calls/mutate-many";
import { page, pages } from "./calls/pages";
import { run, send } from "./calls/run";
import { subscribe } from "./calls/subscribe";
import { toCall } from "./execute/call";
import { Transport } from "./http/transport";
import { LearnedLimits } from "./limits/learned-limits";
import { toSettings, type ClientOptions } from "./options";
import type { Choice, Choosing, Chosen, Client } from "./types";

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
 * Makes a client for one endpoint. Its calls share one concurrency limit, and those with one token share its rate limit.
 *
 * @example
 * ```ts
 * const github = createClient({
 *   url: "https://api.github.com/graphql",
 *   headers: { authorization: `Bearer ${process.env.GITHUB_TOKEN}` },
 * });
 * ```
 */
export function createClient<const DropNulls extends Choice = undefined>(
  options: ClientOptions & Choosing<DropNulls>,
): Client<NoInfer<Chosen<DropNulls, boolean>>> {
  const settings = toSettings(options);
  const engine = {
    settings,
    transport: new Transport(settings),
    learned: new LearnedLimits(),
  };
  const own = (call: keyof Client, options: AnyOptions[]): AnyOptions =>
    copyOptions(options, call, settings);
  const client: Record<keyof Client, unknown> = {
    run: async (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      run(engine, toCall(settings, op, variables, "unseen"), own("run", options)),
    send: async (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      send(engine, toCall(settings, op, variables), own("send", options)),
    batch: async (queries: unknown, ...options: AnyOptions[]) =>
      batch(engine, queries, own("batch", options)),
    mutateMany: async (mutations: unknown, ...options: AnyOptions[]) =>
      mutateMany(engine, mutations, own("mutateMany", options)),
    page: async (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      page(engine, toCall(settings, op, variables, "unseen"), own("page", options)),
    pages: (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      iterate(() =>
        pages(engine, toCall(settings, op, variables, "unseen"), own("pages", options)),
      ),
    subscribe: (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      iterate(() => subscribe(engine, toCall(settings, op, variables), own("subscribe", options))),
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client<Chosen<DropNulls, boolean>>;
}
