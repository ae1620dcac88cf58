import { refuse, refuseUnknownOptions } from "@querent/ast";

import type { BatchOptions, Client, MutateManyOptions, PagesOptions } from "../types";

type AnyOptions = PagesOptions & BatchOptions & MutateManyOptions;

const RUN: readonly string[] = ["signal", "headers", "dropNulls", "onError"];
const OWN: Record<keyof Client, readonly string[]> = {
  send: ["signal", "headers"],
  run: RUN,
  subscribe: RUN,
  pages: [...RUN, "cursor", "prefetch"],
  batch: [...RUN, "size"],
  mutateMany: ["signal", "headers", "dropNulls", "size", "intervalMs", "onResult"],
};

/** One object of options may serve several calls, so what any call knows is let through by all. */
const OTHERS = Object.values(OWN).flat();

/** Checks a call's options, and copies them, since the caller may go on to change the object for its next call. */
export function copyOptions(options: AnyOptions, call: keyof Client): AnyOptions {
  refuseUnknownOptions(options, OWN[call], `${call}()`, OTHERS);
  const { signal, headers, dropNulls, onError, cursor, prefetch, size, intervalMs, onResult } =
    options;
  for (const [name, listener] of Object.entries({ onError, onResult })) {
    if (listener === undefined || typeof listener === "function") continue;
    refuse({ code: "invalid-call", problem: `${call}()'s ${name} must be a function.` });
  }
  const copy =
    headers && (Symbol.iterator in headers ? Object.fromEntries(headers) : { ...headers });
  return {
    signal,
    headers: copy,
    dropNulls,
    onError,
    cursor,
    prefetch,
    size,
    intervalMs,
    onResult,
  };
}
