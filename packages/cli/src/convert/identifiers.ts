import { parse } from "node:path";

import { Kind, type ExecutableDefinitionNode } from "graphql";

export const STANDARD_INPUT = "<stdin>";

/** Keywords, and names that a module, its CommonJS form or the converted code itself relies on. */
const RESERVED = `
  arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof var
  void while with yield
  Q undefined NaN Infinity globalThis Object Promise exports module require __dirname __filename
  __esModule __proto__`
  .trim()
  .split(/\s+/);

/** `"list-open issues.graphql"` → `"listOpenIssues"` */
function nameFromFile(file: string | undefined): string | undefined {
  if (file === undefined || file === STANDARD_INPUT) return undefined;
  const [first, ...others] =
    parse(file)
      .name.normalize("NFC")
      .match(/[\p{ID_Continue}]+/gu) ?? [];
  if (first === undefined) return undefined;
  const name = first + others.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return /^[\p{ID_Start}_]/u.test(name) ? name : `_${name}`;
}

/** A distinct, legal identifier for each definition: its own name wherever that is free. */
export function identifiersFor(
  nodes: readonly ExecutableDefinitionNode[],
): Map<ExecutableDefinitionNode, string> {
  const roleOf = (node: ExecutableDefinitionNode): string =>
    node.kind === Kind.FRAGMENT_DEFINITION ? "fragment" : node.operation;
  const wishOf = (node: ExecutableDefinitionNode): string =>
    node.name?.value ?? nameFromFile(node.loc?.source.name) ?? roleOf(node);
  const rank = (node: ExecutableDefinitionNode): number =>
    !node.name ? 2 : roleOf(node) === "fragment" ? 1 : 0;

  const taken = new Set(RESERVED);
  const identifiers = new Map<ExecutableDefinitionNode, string>();
  function claim(node: ExecutableDefinitionNode, name: string): void {
    if (identifiers.has(node) || taken.has(name)) return;
    taken.add(name);
    identifiers.set(node, name);
  }

  for (const node of nodes.toSorted((a, b) => rank(a) - rank(b))) claim(node, wishOf(node));
  const counts = new Map<string, number>();
  for (const node of nodes) {
    const stem = wishOf(node) + roleOf(node).replace(/^./, (letter) => letter.toUpperCase());
    while (!identifiers.has(node)) {
      const count = (counts.get(stem) ?? 0) + 1;
      counts.set(stem, count);
      claim(node, count === 1 ? stem : stem + String(count));
    }
  }
  return identifiers;
}
