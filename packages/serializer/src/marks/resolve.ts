import {
  withParts,
  type FieldNode,
  type Issues,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import { mapFields, type FieldDefinition, type Schema } from "@querent/schema";

import { injected } from "./injected";
import { onlyTypesIn, withFilterFields } from "./only";
import { failureFieldsAsNamed, failureFieldsOf } from "./or-throw";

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

  function failureFields(
    field: FieldNode,
    definition: FieldDefinition | undefined,
  ): SelectionNode[] | string {
    const options = field.marks?.orThrow;
    if (!options) return [];
    if (node.operation !== "mutation") {
      return `.orThrow() checks a mutation's payload, and this is a ${node.operation}. Use .required().`;
    }
    if (!schema) return failureFieldsAsNamed(field, options);
    // A misspelt field is reported as that.
    if (!definition) return [];
    const fields = failureFieldsOf(schema, definition, options);
    if (typeof fields === "string" || !definition.composite) return fields;
    // Some injected field must be in every payload that is checked, whichever member of a union it is.
    const isBare = fields.length + field.selections.length === 0;
    const areInFragments = fields.length > 0 && fields.every(({ kind }) => kind !== "Field");
    return isBare || areInFragments ? [injected("filler"), ...fields] : fields;
  }

  const root = schema?.root(node.operation)?.name;
  const selections = mapFields(node.selections, root, schema, (field, parent, place) => {
    const added = failureFields(field, schema?.field(parent, field.name));
    if (typeof added !== "string") {
      return withParts(field, field.arguments, [...withFilterFields(field.selections), ...added]);
    }
    issues.add("invalid-selection", place, added);
    return field;
  });
  return { ...node, selections };
}
