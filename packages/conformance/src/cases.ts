import {
  Kind,
  visit,
  type ASTNode,
  type DocumentNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
} from "graphql";

import type { OperationFile } from "./corpus";

/** One operation, as its product would send it. */
export interface Case {
  readonly label: string;
  readonly operation: OperationDefinitionNode;
  /** The operation, and the fragments that it reaches. */
  readonly document: DocumentNode;
}

type Scope = ReadonlyMap<string, FragmentDefinitionNode>;

/** The operations that `file` itself defines, so each is counted once, whoever borrows from it. */
export function casesIn(file: OperationFile, files: readonly OperationFile[]): Case[] {
  const scope = scopeOf(file, files);
  return file.definitions
    .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
    .map((operation) => ({
      label: `${file.name}: ${operation.name?.value ?? `anonymous ${operation.operation}`}`,
      operation,
      document: { kind: Kind.DOCUMENT, definitions: [...reachedFrom(operation, scope)] },
    }));
}

/**
 * A file's own fragments come first. For one that it lacks, it is paired with the first file that
 * has it. Files that are alternatives to each other each have their own, and so never meet.
 */
function scopeOf(file: OperationFile, files: readonly OperationFile[]): Scope {
  const scope = new Map<string, FragmentDefinitionNode>();
  const paired = new Set([file]);
  const defines = (candidate: OperationFile, name: string): boolean =>
    fragmentsIn(candidate).some((fragment) => fragment.name.value === name);

  // A set's iterator also visits what is added on the way.
  for (const current of paired) {
    for (const fragment of fragmentsIn(current)) {
      if (!scope.has(fragment.name.value)) scope.set(fragment.name.value, fragment);
    }
    for (const name of current.definitions.flatMap(spreadsIn)) {
      if (scope.has(name)) continue;
      const lender = [...paired, ...files].find((candidate) => defines(candidate, name));
      if (lender) paired.add(lender);
    }
  }
  return scope;
}

function fragmentsIn({ definitions }: OperationFile): FragmentDefinitionNode[] {
  return definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
}

function spreadsIn(node: ASTNode): string[] {
  const names: string[] = [];
  visit(node, { FragmentSpread: ({ name }) => void names.push(name.value) });
  return names;
}

function reachedFrom(
  operation: OperationDefinitionNode,
  scope: Scope,
): Set<OperationDefinitionNode | FragmentDefinitionNode> {
  const reached = new Set<OperationDefinitionNode | FragmentDefinitionNode>([operation]);
  for (const node of reached) {
    for (const name of spreadsIn(node)) {
      const fragment = scope.get(name);
      if (fragment) reached.add(fragment);
    }
  }
  return reached;
}
