import {
  inlineFragmentNode,
  obtain,
  spreadNode,
  withParts,
  type ArgumentNode,
  type DirectiveNode,
  type FragmentNode,
  type OperationNode,
  type SelectionNode,
  type ValueNode,
} from "@querent/ast";

/**
 * A copy of an operation's selections and directives, with new names for the variables and fragments that they use.
 * Its nodes have the usual hidden classes. Those that paging makes have many, which would slow the serializer.
 */
export function mapNames(
  operation: Pick<OperationNode, "selections" | "directives">,
  rename: (name: string) => string,
): typeof operation {
  const fragments = new Map<FragmentNode, FragmentNode>();
  const body = ({ selections, directives }: typeof operation): typeof operation => ({
    directives: directives.map(directive),
    selections: selections.map(selection),
  });
  const directive = (node: DirectiveNode): DirectiveNode => ({
    ...node,
    arguments: args(node.arguments),
  });
  const args = (nodes: readonly ArgumentNode[]): ArgumentNode[] =>
    nodes.map((node) => ({ name: node.name, value: value(node.value) }));

  function value(node: ValueNode): ValueNode {
    if (node.kind === "Variable") return { ...node, name: rename(node.name) };
    if (node.kind === "List") return { kind: "List", values: node.values.map(value) };
    return node.kind === "Object" ? { kind: "Object", fields: args(node.fields) } : node;
  }

  function selection(node: SelectionNode): SelectionNode {
    if (node.kind === "FragmentSpread") {
      const { name, on } = node.fragment;
      const copy = (): FragmentNode => ({ name: rename(name), on, ...body(node.fragment) });
      return spreadNode(obtain(fragments, node.fragment, copy), node.directives.map(directive));
    }
    const { selections, directives } = body(node);
    if (node.kind === "InlineFragment") return inlineFragmentNode(node.on, selections, directives);
    return withParts(node, args(node.arguments), selections, directives);
  }

  return body(operation);
}
