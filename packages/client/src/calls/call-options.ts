import { refuse, refuseUnknownOptions } from "@querent/ast";

import type { BatchOptions, Client, PagesOptions } from "../types";

const RUN: readonly string[] = ["signal", "headers", "dropNulls", "onError"];
const OWN: Record<keyof Client, readonly string[]> = {
  send: ["signal", "headers"],
  run: RUN,
  subscribe: RUN,
  pages: [...RUN, "cursor", "prefetch"],
  batch: [...RUN, "size"],
};

/** One object of options may serve several calls, so what any call knows is let through by all. */
const OTHERS = Object.values(OWN).flat();

/** Checks a call's options, and copies them, since the caller may go on to change the object for its next call. */
export function copyOptions(
  options: PagesOptions & BatchOptions,
  call: keyof Client,
): PagesOptions & BatchOptions {
  refuseUnknownOptions(options, OWN[call], `${call}()`, OTHERS);
  const { signal, headers, dropNulls, onError, cursor, prefetch, size } = options;
  if (onError !== undefined && typeof onError !== "function") {
    refuse({ code: "invalid-call", problem: `${call}()'s onError must be a function.` });
  }
  const copy =
    headers && (Symbol.iterator in headers ? Object.fromEntries(headers) : { ...headers });
  return { signal, headers: copy, dropNulls, onError, cursor, prefetch, size };
}
