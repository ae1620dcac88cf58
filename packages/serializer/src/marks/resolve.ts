import {
  withParts,
  type FieldNode,
  type Issues,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import { mapFields, type FieldDefinition, type Schema } from "@querent/schema";

import { onlyTypesIn, withFilterFields } from "./only";
import { withNamedOrThrow, withOrThrow } from "./or-throw";

/** Adds the fields that `.only()` and `.orThrow()` need, and reports a mark that can mean nothing. */
export function resolveMarks(
  node: OperationNode,
  schema: Schema | undefined,
  issues: Issues,
): OperationNode {
  const [atRoot] = onlyTypesIn(node.selections);
  if (atRoot !== undefined) {
    const problem = `The fragment on ${atRoot} has .only(), but the operation's root cannot become null. Remove .only().`;
    issues.add("invalid-fragment", undefined, problem);
  }

  /** The field's selection with what its `.orThrow()` adds, or what is wrong. */
  function selectionsOf(
    field: FieldNode,
    definition: FieldDefinition | undefined,
  ): readonly SelectionNode[] | string {
    const selections = withFilterFields(field.selections);
    const options = field.marks?.orThrow;
    if (!options) return selections;
    if (node.operation !== "mutation") {
      return `.orThrow() checks a mutation's payload, and this is a ${node.operation}. Use .required().`;
    }
    if (!schema) return withNamedOrThrow(selections, options);
    // A misspelt field is reported as that.
    return definition ? withOrThrow(selections, options, schema, definition) : selections;
  }

  const root = schema?.root(node.operation)?.name;
  const selections = mapFields(node.selections, root, schema, (field, parent, place) => {
    const made = selectionsOf(field, schema?.field(parent, field.name));
    if (typeof made !== "string") return withParts(field, field.arguments, made);
    issues.add("invalid-selection", place, made);
    return field;
  });
  return { ...node, selections };
}
