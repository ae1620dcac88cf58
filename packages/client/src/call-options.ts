import { refuse, refuseUnknownOptions } from "@querent/ast";

import type { BatchOptions, Client, PagesOptions } from "./types";

/** One object of options may serve several calls, so what any call knows is let through by all. */
const KNOWN: readonly (keyof (PagesOptions & BatchOptions))[] = [
  "signal",
  "headers",
  "dropNulls",
  "onError",
  "cursor",
  "prefetch",
  "size",
];

export function checkOptions<Options extends object>(
  options: Options,
  call: keyof Client,
): Options {
  refuseUnknownOptions(options, KNOWN, `${call}()`);
  if (
    "onError" in options &&
    options.onError !== undefined &&
    typeof options.onError !== "function"
  ) {
    refuse({ code: "invalid-call", problem: `${call}()'s onError must be a function.` });
  }
  return options;
}
