import { refuse, refuseUnknownOptions } from "@querent/ast";

import type { BatchOptions, Client, PagesOptions } from "./types";

type Name = keyof (PagesOptions & BatchOptions);

const RUN: readonly Name[] = ["signal", "headers", "dropNulls", "onError"];
const OWN: Record<keyof Client, readonly Name[]> = {
  send: ["signal", "headers"],
  run: RUN,
  subscribe: RUN,
  pages: [...RUN, "cursor", "prefetch"],
  batch: [...RUN, "size"],
};

/** One object of options may serve several calls, so what any call knows is let through by all. */
const OTHERS = Object.values(OWN).flat();

export function checkOptions<Options extends object>(
  options: Options,
  call: keyof Client,
): Options {
  refuseUnknownOptions(options, OWN[call], `${call}()`, OTHERS);
  if (
    "onError" in options &&
    options.onError !== undefined &&
    typeof options.onError !== "function"
  ) {
    refuse({ code: "invalid-call", problem: `${call}()'s onError must be a function.` });
  }
  return options;
}
