// Checks for the payloads that have no `.orThrow()`.

import {
  bodyOf,
  changed,
  collectFields,
  inlineFragmentNode,
  responseKey,
  withParts,
  type Occurrence,
  type SelectionNode,
} from "@querent/ast";
import {
  errorMembersOf,
  isEntity,
  reportsOf,
  type CompositeType,
  type Schema,
} from "@querent/schema";

import { failureFieldsOf } from "./failure-fields";

/** Which payloads to check: all, or only those of which the user selected nothing that reports a failure. */
export type PayloadChecks = "all" | "unseen";

/**
 * Adds the fields that report a failure to each payload in a selection, also under a namespace. It
 * returns the same list if it adds none. `merged` has every selection that the server will merge with it.
 */
export function withPayloadChecks(
  nodes: readonly SelectionNode[],
  parent: CompositeType,
  schema: Schema,
  which: PayloadChecks,
  merged = collectFields(nodes, parent.name),
): readonly SelectionNode[] {
  const checked = nodes.map((node): SelectionNode => {
    if (node.kind !== "Field") {
      const { on, selections } = bodyOf(node);
      const inner = withPayloadChecks(
        selections,
        schema.composite(on) ?? parent,
        schema,
        which,
        merged,
      );
      if (inner === selections) return node;
      // A named fragment may be spread elsewhere too, so it stays as it is.
      return node.kind === "InlineFragment"
        ? changed(node, { selections: inner })
        : inlineFragmentNode(on, inner, node.directives, node.only);
    }
    const type = parent.field(node.name)?.composite;
    const group = merged.get(responseKey(node)) ?? [];
    if (!type || group.some(({ field }) => field.marks?.orThrow ?? field.marks?.injected)) {
      return node;
    }
    // An entity's fields are data, and a payload's own reports have been added to it.
    const isBelowPayload =
      parent !== schema.root("mutation") &&
      (isEntity(schema, parent) ||
        reportsOf(schema, parent).some(({ name }) => name === node.name));
    if (isBelowPayload) return node;

    const selected = collectFields(
      group.flatMap(({ field }) => field.selections),
      type.name,
    );
    if (which === "unseen" && showsFailure(selected, type, schema)) return node;
    const inner = withPayloadChecks(node.selections, type, schema, which, selected);
    const added = failureFieldsOf(schema, type);
    if (inner === node.selections && added.length === 0) return node;
    return withParts(node, node.arguments, [...inner, ...added]);
  });
  return checked.every((node, index) => node === nodes[index]) ? nodes : checked;
}

/** Whether the user can see a failure in what is always selected of a payload. */
function showsFailure(
  selected: ReadonlyMap<string, readonly Occurrence[]>,
  payload: CompositeType,
  schema: Schema,
): boolean {
  const failures = new Set(errorMembersOf(schema, payload).map(({ name }) => name));
  return [...selected.values()].flat().some(({ field, on, conditional }) => {
    const owner = schema.composite(on);
    if (!owner || conditional || field.marks?.injected) return false;
    const isOfFailures = [...owner.members].every((name) => failures.has(name));
    const namesType = field.name === "__typename" && owner === payload;
    if (failures.size > 0 && (isOfFailures || namesType)) return true;

    const report = reportsOf(schema, owner).find(({ name }) => name === field.name);
    if (!report) return owner.deprecated.includes(field.name) && /errors$/i.test(field.name);
    const status = report.role === "status" && owner.field(field.name)?.composite;
    return !status || showsFailure(collectFields(field.selections, status.name), status, schema);
  });
}
