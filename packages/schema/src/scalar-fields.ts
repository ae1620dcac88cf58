import {
  didYouMean,
  fieldNode,
  quote,
  refuseCall,
  type Issues,
  type Place,
  type SelectionNode,
} from "@querent/ast";

import type { CompositeType } from "./definitions";
import type { Schema } from "./schema";

function exceptionsOf(node: SelectionNode): readonly string[] | undefined {
  return node.kind === "Field" ? node.scalarsExcept : undefined;
}

/** The scalar and enum fields that are not deprecated and need no argument, in name order. */
export function scalarFieldsOf(parent: CompositeType): string[] {
  const isPlain = (name: string): boolean => {
    const field = parent.field(name);
    return !field?.composite && field?.args.required.length === 0;
  };
  return parent
    .fieldNames()
    .filter((name) => name !== "__typename" && !parent.deprecated.includes(name) && isPlain(name))
    .sort();
}

/** Replaces each `Q.scalarFields` in a selection on `parent` with the fields that it stands for. */
export function expandScalarFields(
  nodes: readonly SelectionNode[],
  parent: CompositeType,
  schema: Schema,
  place: Place,
  issues: Issues,
): readonly SelectionNode[] {
  if (!nodes.some(exceptionsOf)) return nodes;
  if (!schema.knowsDeprecations) {
    const problem =
      "Q.scalarFields() needs to know what is deprecated, and this schema module does not say. Run node_modules/.bin/querent generate again.";
    refuseCall(problem);
  }
  const expanded = nodes.flatMap((node): SelectionNode | SelectionNode[] => {
    const except = exceptionsOf(node);
    if (!except) return node;
    for (const name of except.filter((name) => !parent.field(name))) {
      const hint = didYouMean(name, parent.fieldNames());
      const problem = `${parent.name} has no field ${quote(name)} to leave out.${hint}`;
      issues.add("unknown-field", place, problem);
    }
    return scalarFieldsOf(parent).flatMap((name) => (except.includes(name) ? [] : fieldNode(name)));
  });
  if (expanded.length > 0) return expanded;
  const problem = `Q.scalarFields() finds no field of ${parent.name}. Select at least one.`;
  issues.add("empty-selection", place, problem);
  // Stands in, so that the empty selection is not reported a second time.
  return [fieldNode("__typename")];
}
