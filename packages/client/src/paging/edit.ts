import {
  bodyOf,
  mergeByName,
  responseKey,
  toArgumentNodes,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";
import { canonicalMembers } from "@querent/serializer";

/** Maps the fields of a selection set, keeping the fragments around whatever is left. */
export function narrow(
  nodes: readonly SelectionNode[],
  map: (field: FieldNode) => readonly FieldNode[],
): SelectionNode[] {
  return nodes.flatMap((node): readonly SelectionNode[] => {
    if (node.kind === "Field") return map(node);
    const { on, selections } = bodyOf(node);
    const left = narrow(selections, map);
    return left.length === 0
      ? []
      : [{ kind: "InlineFragment", on, directives: node.directives, selections: left }];
  });
}

export function withArguments(field: FieldNode, args: Data): FieldNode {
  return { ...field, arguments: mergeByName(field.arguments, toArgumentNodes(args)) };
}

/** Changes a field's arguments wherever it is selected at this path, so that its copies still merge. */
export function setArguments(
  nodes: readonly SelectionNode[],
  [key, ...below]: readonly string[],
  like: FieldNode,
  args: Data,
): SelectionNode[] {
  return narrow(nodes, (field) => {
    if (responseKey(field) !== key) return [field];
    if (below.length > 0) {
      return [{ ...field, selections: setArguments(field.selections, below, like, args) }];
    }
    const isCopy =
      field.name === like.name &&
      canonicalMembers(field.arguments) === canonicalMembers(like.arguments);
    return [isCopy ? withArguments(field, args) : field];
  });
}
