import { batch } from "./calls/batch";
import { copyOptions } from "./calls/call-options";
import { settle } from "./calls/entries";
import { untilLeft } from "./calls/leaving";
import { mutateMany } from "./calls/mutate-many";
import { page, pages } from "./calls/pages";
import { run, send } from "./calls/run";
import { subscribe } from "./calls/subscribe";
import { toCall, type Call } from "./execute/call";
import { Transport } from "./http/transport";
import type { OperationLimits } from "./limits/operation-limits";
import { LruMap } from "./lru-map";
import { toSettings, type ClientOptions } from "./options";
import type { Choice, Choosing, Chosen, Client, Options } from "./types";

const REMEMBERED_OPERATIONS = 256;

type Arguments = [op?: unknown, variables?: unknown, ...options: Options[]];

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
  const learned = new LruMap<OperationLimits>(REMEMBERED_OPERATIONS);
  const engine = { settings, transport: new Transport(settings), learned };

  /** Checks and copies the arguments of a call that takes one operation. */
  function read(name: keyof Client, [op, variables, ...options]: Arguments): [Call, Options] {
    const checks = name === "send" || name === "subscribe" ? undefined : "unseen";
    return [toCall(settings, op, variables, checks), copyOptions(options, name, settings)];
  }
  /** Does so at once, but leaves an error in them for the loop to meet. */
  function iterate(name: keyof Client, method: typeof subscribe, args: Arguments): unknown {
    const copied = settle(() => read(name, args));
    const own = copied.status === "fulfilled" ? copied.value[1].signal : undefined;
    return untilLeft(own, (signal) => {
      if (copied.status === "rejected") throw copied.reason;
      return method(engine, copied.value[0], { ...copied.value[1], signal });
    });
  }
  const client: Record<keyof Client, (...args: [unknown, Options, Options]) => unknown> = {
    run: async (...args) => run(engine, ...read("run", args)),
    send: async (...args) => send(engine, ...read("send", args)),
    page: async (...args) => page(engine, ...read("page", args)),
    pages: (...args) => iterate("pages", pages, args),
    subscribe: (...args) => iterate("subscribe", subscribe, args),
    batch: async (list, ...rest) => batch(engine, list, copyOptions(rest, "batch", settings)),
    mutateMany: async (list, ...rest) =>
      mutateMany(engine, list, copyOptions(rest, "mutateMany", settings)),
  };
  // Here the run-time code meets the types that operations carry.
  return client as Client<Chosen<DropNulls, boolean>>;
}
