import { fieldNode, type FieldNode, type SelectionNode } from "@querent/ast";

import type { CompositeType } from "./definitions";

/**
 * `.nodes()` selects `edges { node { … } }`, since a builder does not know its parent. On a type that
 * has `nodes` and no `edges`, as Strapi's have, this selects `nodes { … }` in its place.
 */
export function withNodesList(
  selections: readonly SelectionNode[],
  parent: CompositeType | undefined,
): readonly SelectionNode[] {
  const isEdges = (node: SelectionNode): boolean => node.kind === "Field" && node.name === "edges";
  if (!selections.some(isEdges) || !parent?.field("nodes") || parent.field("edges")) {
    return selections;
  }
  return selections.map((edges) => {
    if (edges.kind !== "Field" || !isPlain(edges, "edges")) return edges;
    const [node, another] = edges.selections;
    return node?.kind === "Field" && isPlain(node, "node") && !another
      ? fieldNode("nodes", node.selections)
      : edges;
  });
}

function isPlain(
  { name, alias, arguments: args, directives, marks, all }: FieldNode,
  wanted: string,
): boolean {
  return name === wanted && args.length + directives.length === 0 && !(alias ?? marks ?? all);
}
