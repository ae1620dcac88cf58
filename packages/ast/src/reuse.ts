import type { SelectionNode } from "./nodes";

// Nodes never change, so each step may remember what it found in a selection set, in a WeakMap. That
// costs more than it saves on a set that is used once, as most are, so builders mark the others.

const reused = new WeakSet<readonly SelectionNode[]>();

export function markReused(nodes: readonly SelectionNode[]): void {
  if (nodes.length > 0) reused.add(nodes);
}

export function isReused(nodes: readonly SelectionNode[]): boolean {
  return reused.has(nodes);
}
