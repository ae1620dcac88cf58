import { batch } from "./calls/batch";
import { copyOptions, type AnyOptions } from "./calls/call-options";
import { settle } from "./calls/entries";
import { untilLeft } from "./calls/leaving";
import { mutateMany } from "./calls/mutate-many";
import { page, pages } from "./calls/pages";
import { run, send } from "./calls/run";
import { subscribe } from "./calls/subscribe";
import { toCall, type Call } from "./execute/call";
import { Transport } from "./http/transport";
import { LearnedLimits } from "./limits/learned-limits";
import { toSettings, type ClientOptions } from "./options";
import type { Choice, Choosing, Chosen, Client } from "./types";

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
  /** Copies a call's arguments at once, but leaves an error in them for the loop to meet. */
  function iterate(
    method: typeof subscribe,
    copy: () => [Call, AnyOptions],
  ): AsyncGenerator<unknown, void> {
    const copied = settle(copy);
    return untilLeft(
      copied.status === "fulfilled" ? copied.value[1].signal : undefined,
      (signal) => {
        if (copied.status === "rejected") throw copied.reason;
        return method(engine, copied.value[0], { ...copied.value[1], signal });
      },
    );
  }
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
      iterate(pages, () => [toCall(settings, op, variables, "unseen"), own("pages", options)]),
    subscribe: (op: unknown, variables?: unknown, ...options: AnyOptions[]) =>
      iterate(subscribe, () => [toCall(settings, op, variables), own("subscribe", options)]),
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client<Chosen<DropNulls, boolean>>;
}
