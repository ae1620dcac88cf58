import { didYouMean } from "@querent/ast";
import {
  isExecutableDefinitionNode,
  Kind,
  print,
  visit,
  type DefinitionNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
} from "graphql";

import { Failure, locate } from "../failure";
import type { Problems } from "./problems";

type Fragments = ReadonlyMap<string, readonly FragmentDefinitionNode[]>;

export interface Linked {
  /** In the order written, except that a fragment comes before its first use. */
  readonly definitions: readonly ExecutableDefinitionNode[];
  readonly targets: ReadonlyMap<FragmentSpreadNode, FragmentDefinitionNode>;
}

/** Resolves each spread in its own file first, and then in the others. A definition with a spread that fails is left out. */
export function link(nodes: readonly DefinitionNode[], problems: Problems): Linked {
  const written = nodes.flatMap((node) => problems.attempt(() => expectExecutable(node)) ?? []);
  const fragments = new Map<string, FragmentDefinitionNode[]>();
  for (const node of written) {
    if (node.kind !== Kind.FRAGMENT_DEFINITION) continue;
    fragments.set(node.name.value, [...(fragments.get(node.name.value) ?? []), node]);
  }

  const ordered = new Set<ExecutableDefinitionNode>();
  const targets = new Map<FragmentSpreadNode, FragmentDefinitionNode>();

  /** A failure is thrown again for whatever else reaches it, so that a cycle is reported once. */
  const failures = new Map<ExecutableDefinitionNode, unknown>();

  function add(node: ExecutableDefinitionNode, trail: readonly FragmentDefinitionNode[]): void {
    if (failures.has(node)) throw failures.get(node);
    try {
      if (!ordered.has(node)) addAfterItsFragments(node, trail);
    } catch (error) {
      failures.set(node, error);
      throw error;
    }
  }

  function addAfterItsFragments(
    node: ExecutableDefinitionNode,
    trail: readonly FragmentDefinitionNode[],
  ): void {
    const inside = node.kind === Kind.FRAGMENT_DEFINITION ? [...trail, node] : trail;
    visit(node, {
      FragmentSpread(spread) {
        const target = resolve(spread, fragments, problems.lostFragments);
        if (inside.includes(target)) {
          const cycle = [...inside.slice(inside.indexOf(target)), target].map(
            ({ name }) => name.value,
          );
          throw new Failure(
            `${locate(spread)}: The fragments form a cycle: ${cycle.join(" -> ")}. Remove one of the spreads.`,
          );
        }
        targets.set(spread, target);
        add(target, inside);
      },
    });
    ordered.add(node);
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

/** Those in the spread's own template, or else in its file, or else anywhere. */
function candidatesFor(
  spread: FragmentSpreadNode,
  fragments: Fragments,
): readonly FragmentDefinitionNode[] {
  const source = spread.loc?.source;
  const everywhere = fragments.get(spread.name.value) ?? [];
  const inFile = everywhere.filter(({ loc }) => loc?.source.name === source?.name);
  const inTemplate = inFile.filter(({ loc }) => loc?.source === source);
  return [inTemplate, inFile].find(({ length }) => length > 0) ?? everywhere;
}

/** Equal for fragments that read the same, with all that they spread. */
function meaningOf(fragment: FragmentDefinitionNode, fragments: Fragments): string {
  const reached = new Set([fragment]);
  for (const node of reached) {
    visit(node, {
      FragmentSpread(spread) {
        for (const candidate of candidatesFor(spread, fragments)) reached.add(candidate);
      },
    });
  }
  return [...new Set([...reached].map(print))].join("\n");
}

function resolve(
  spread: FragmentSpreadNode,
  fragments: Fragments,
  lost: ReadonlySet<string>,
): FragmentDefinitionNode {
  const name = spread.name.value;
  const candidates = candidatesFor(spread, fragments);
  if (lost.has(name) && candidates[0]?.loc?.source !== spread.loc?.source) {
    throw new Failure(`${locate(spread)}: The fragment "${name}" could not be converted.`);
  }
  if (!candidates[0]) {
    const hint = didYouMean(name, fragments.keys()) || " Name the file that defines it as well.";
    throw new Failure(`${locate(spread)}: The fragment "${name}" is missing.${hint}`);
  }
  if (
    candidates.length > 1 &&
    new Set(candidates.map((one) => meaningOf(one, fragments))).size > 1
  ) {
    const places = candidates.map(locate).join(" and ");
    throw new Failure(
      `${locate(spread)}: The fragment "${name}" is ambiguous: it is defined at ${places}. Rename or leave out all but one.`,
    );
  }
  return candidates[0];
}
