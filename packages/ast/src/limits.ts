import type { Fault } from "./issues";

export const MAX_DEPTH = 256;
export const MAX_TEXT = 16 * 1024 * 1024;

export const TOO_DEEP: Fault = {
  code: "too-deep",
  problem: `Nesting goes past ${MAX_DEPTH} levels. Look for a builder or value that wraps itself in a loop.`,
};

export const TOO_LARGE: Fault = {
  code: "too-large",
  problem: "The text would pass 16 MiB. Split the operation, or pass large values as variables.",
};

export interface Extent {
  /** How many values there are, counting a shared one wherever it appears. */
  readonly count: number;
  readonly depth: number;
}

const LEAF: Extent = { count: 1, depth: 0 };
const BOTTOMLESS: Extent = { count: 1, depth: Infinity };

/**
 * Measures data that may be cyclic, or share its parts so as to double at each level, in time
 * proportional to its distinct parts. Past `maxDepth` the depth is `Infinity`.
 */
export function measure(
  data: unknown,
  maxDepth: number,
  childrenOf: (parent: object) => Iterable<unknown> | undefined,
): Extent {
  const known = new Map<object, Extent>();

  function visit(value: unknown, level: number): Extent {
    if (typeof value !== "object" || value === null) return LEAF;
    const seen = known.get(value);
    if (seen) return seen;
    const children = childrenOf(value);
    if (!children) return LEAF;
    if (level > maxDepth) return BOTTOMLESS;

    const extent = { count: 1, depth: 1 };
    for (const child of children) {
      const { count, depth } = visit(child, level + 1);
      if (depth === Infinity) return BOTTOMLESS;
      extent.count += count;
      extent.depth = Math.max(extent.depth, depth + 1);
      if (extent.count > MAX_TEXT) break;
    }
    known.set(value, extent);
    return extent;
  }

  return visit(data, 1);
}
