import { Failure, locate } from "@querent/loader";
import {
  isExecutableDefinitionNode,
  visit,
  type DefinitionNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
} from "graphql";

import { Fragments } from "./fragments";
import type { Problems } from "./problems";

export interface Linked {
  /** In the order written, except that a fragment comes before its first use. */
  readonly definitions: readonly ExecutableDefinitionNode[];
  readonly targets: ReadonlyMap<FragmentSpreadNode, FragmentDefinitionNode>;
}

/** Resolves each spread in its own file first, and then in the others. A definition with a spread that fails is left out. */
export function link(nodes: readonly DefinitionNode[], problems: Problems): Linked {
  const written = nodes.flatMap((node) => problems.attempt(() => expectExecutable(node)) ?? []);
  const fragments = new Fragments(written, problems.lostFragments);
  const ordered = new Set<ExecutableDefinitionNode>();
  const targets = new Map<FragmentSpreadNode, FragmentDefinitionNode>();

  /** A failure is thrown again for whatever else reaches it, so that a cycle is reported once. */
  const failures = new Map<ExecutableDefinitionNode, unknown>();

  function add(node: ExecutableDefinitionNode, trail: readonly ExecutableDefinitionNode[]): void {
    if (failures.has(node)) throw failures.get(node);
    if (ordered.has(node)) return;
    try {
      visit(node, { FragmentSpread: (spread) => follow(spread, [...trail, node]) });
    } catch (error) {
      failures.set(node, error);
      throw error;
    }
    ordered.add(node);
  }

  function follow(spread: FragmentSpreadNode, trail: readonly ExecutableDefinitionNode[]): void {
    const target = fragments.resolve(spread);
    if (trail.includes(target)) {
      const cycle = [...trail.slice(trail.indexOf(target)), target].map(({ name }) => name?.value);
      throw new Failure(
        `${locate(spread)}: The fragments form a cycle: ${cycle.join(" -> ")}. Remove one of the spreads.`,
      );
    }
    targets.set(spread, target);
    add(target, trail);
  }

  for (const node of written) problems.attempt(() => add(node, []));
  return { definitions: [...ordered], targets };
}

function expectExecutable(node: DefinitionNode): ExecutableDefinitionNode {
  if (isExecutableDefinitionNode(node)) return node;
  throw new Failure(
    `${locate(node)}: This is part of a schema, not an operation. Pass schemas to node_modules/.bin/querent generate.`,
  );
}
