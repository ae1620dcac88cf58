import { bodyOf, changed, inlineFragmentNode, type SelectionNode } from "@querent/ast";

import { injected } from "./injected";

/** The type conditions of the `.only()` fragments on one level, looking through other fragments. */
export function onlyTypesIn(nodes: readonly SelectionNode[]): string[] {
  return nodes.flatMap((node) => {
    if (node.kind === "Field") return [];
    const { on = "", selections } = bodyOf(node);
    return [...(node.only ? [on] : []), ...onlyTypesIn(selections)];
  });
}

/**
 * Puts two `__typename`s beside each `.only()` fragment of one level: one that every object gets, and one
 * that only a matching object gets. So the response itself shows what to keep, and no schema is needed.
 */
export function withFilterFields(nodes: readonly SelectionNode[]): readonly SelectionNode[] {
  if (onlyTypesIn(nodes).length === 0) return nodes;
  const inner = nodes.map((node): SelectionNode => {
    if (node.kind === "Field") return node;
    const selections = withFilterFields(bodyOf(node).selections);
    return node.kind === "InlineFragment"
      ? changed(node, { selections })
      : changed(node, { fragment: { ...node.fragment, selections } });
  });
  const matches = nodes.flatMap((node) =>
    node.kind !== "Field" && node.only
      ? [inlineFragmentNode(bodyOf(node).on, [injected("match")])]
      : [],
  );
  return matches.length > 0 ? [...inner, injected("filter"), ...matches] : inner;
}
