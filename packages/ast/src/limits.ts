import type { Fault } from "./issues";
import { isList } from "./objects";

export const MAX_DEPTH = 256;
export const MAX_TEXT = 16 * 1024 * 1024;
/** A part takes about 100 bytes while it is checked, so a value of this many fits in a heap of 512 MB. */
export const MAX_PARTS = 2_000_000;

export const TOO_DEEP: Fault = {
  code: "too-deep",
  problem: `Nesting goes past ${MAX_DEPTH} levels. Look for a builder or value that wraps itself in a loop.`,
};

export const TOO_LARGE: Fault = {
  code: "too-large",
  problem: "The text would pass 16 MiB. Split the operation, or pass large values as variables.",
};

export const TOO_MANY_PARTS: Fault = {
  code: "too-large",
  problem: "The value has over 2 million parts. Send it in pieces.",
};

/** The limit that data passes, if any. The walk ends there, so the data may be cyclic or double at each level. */
export function limitPassedBy(
  data: unknown,
  limits: { readonly depth: number; readonly parts: number },
): keyof typeof limits | undefined {
  let parts = 1;

  function visit(value: unknown, depth: number): keyof typeof limits | undefined {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return undefined;
    if (depth > limits.depth) return "depth";
    const children = isList(value) ? value : Object.values(value);
    parts += children.length;
    if (parts > limits.parts) return "parts";
    for (const child of children) {
      const passed = visit(child, depth + 1);
      if (passed) return passed;
    }
    return undefined;
  }

  return visit(data, 1);
}
