import {
  changed,
  fieldNode,
  type FieldMarks,
  type FieldNode,
  type InjectedRole,
  type SelectionNode,
} from "@querent/ast";

/** What the alias of each field that is injected for this role starts with. */
export function aliasFor(role: InjectedRole): string {
  return `_querent_${role}`;
}

/** A field that a mark needs. `suffix` tells apart several fields with one role. */
export function injected(
  role: InjectedRole,
  name = "__typename",
  suffix = "",
  selections?: readonly SelectionNode[],
  marks?: FieldMarks,
): FieldNode {
  const alias = aliasFor(role) + (suffix && `_${suffix}`);
  return changed(fieldNode(name, selections, alias), { marks: { ...marks, injected: role } });
}
