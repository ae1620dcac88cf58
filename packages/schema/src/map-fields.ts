import {
  at,
  changed,
  responseKey,
  withParts,
  type FieldNode,
  type FragmentNode,
  type Place,
  type SelectionNode,
} from "@querent/ast";

import { withNodesList } from "./nodes-list";
import type { Schema } from "./schema";

/** Gets a field whose children are already mapped, and its parent's type where that is known. */
type FieldMapper = (field: FieldNode, parent: string | undefined, place: Place) => FieldNode;

/** Rewrites every field. A fragment is rewritten once, however often it is spread. */
export function mapFields(
  selections: readonly SelectionNode[],
  root: string | undefined,
  schema: Schema | undefined,
  mapper: FieldMapper,
): readonly SelectionNode[] {
  const fragments = new Map<FragmentNode, FragmentNode>();

  function map(
    nodes: readonly SelectionNode[],
    parent: string | undefined,
    place: Place,
  ): readonly SelectionNode[] {
    return withNodesList(nodes, schema?.composite(parent)).map((node): SelectionNode => {
      if (node.kind === "InlineFragment") {
        return changed(node, { selections: map(node.selections, node.on ?? parent, place) });
      }
      if (node.kind === "FragmentSpread") {
        const { name, on, selections } = node.fragment;
        const fragment = fragments.get(node.fragment) ?? {
          ...node.fragment,
          selections: map(selections, on, at(place, "fragment", name)),
        };
        fragments.set(node.fragment, fragment);
        return changed(node, { fragment });
      }
      const inner = at(place, "field", responseKey(node));
      const type = schema?.field(parent, node.name)?.type.name;
      return mapper(
        withParts(node, node.arguments, map(node.selections, type, inner)),
        parent,
        inner,
      );
    });
  }

  return map(selections, root, undefined);
}
