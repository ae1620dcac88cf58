import {
  argumentOf,
  collectFields,
  mergeByName,
  toValueNode,
  type FieldNode,
  type Issues,
  type OperationNode,
} from "@querent/ast";
import { mapFields, type FieldDefinition, type Schema } from "@querent/schema";

export const DEFAULT_PAGE_SIZE = 100;

/** Checks that each `.all()` is on a connection, and gives it a page size if it has none. */
export function withPageSizes(
  node: OperationNode,
  schema: Schema | undefined,
  issues: Issues,
): OperationNode {
  const root = schema?.root(node.operation)?.name;
  const selections = mapFields(node.selections, root, schema, (field, parent, place) => {
    if (!field.all) return field;
    const definition = schema?.field(parent, field.name);
    const sized = withPageSize(field, definition);
    const problem = whyNotPageable(sized, definition, schema);
    if (problem) issues.add("invalid-selection", place, problem);
    return sized;
  });
  return { ...node, selections };
}

function hasSize(field: FieldNode, name: "first" | "last"): boolean {
  return (argumentOf(field, name)?.kind ?? "Null") !== "Null";
}

function withPageSize(field: FieldNode, definition: FieldDefinition | undefined): FieldNode {
  if (hasSize(field, "first") || hasSize(field, "last")) return field;
  const takes = (name: string): boolean => definition?.args.byName.has(name) ?? true;
  const backward = argumentOf(field, "before") && !argumentOf(field, "after");
  const name = takes("last") && (backward || !takes("first")) ? "last" : "first";
  if (!takes(name)) return field;
  const size = Math.min(DEFAULT_PAGE_SIZE, Math.max(1, field.all?.limit ?? Infinity));
  return {
    ...field,
    arguments: mergeByName(field.arguments, [{ name, value: toValueNode(size) }]),
  };
}

function whyNotPageable(
  field: FieldNode,
  definition: FieldDefinition | undefined,
  schema: Schema | undefined,
): string | undefined {
  if (definition && schema) {
    const cursor = hasSize(field, "last") && !hasSize(field, "first") ? "before" : "after";
    if (!definition.args.byName.has(cursor) || !schema.field(definition.type.name, "pageInfo")) {
      return `.all() needs a connection, with pageInfo and the argument "${cursor}". Remove .all().`;
    }
  }
  const selected = [...collectFields(field.selections).values()].flat();
  if (!selected.some(({ field }) => field.name === "edges" || field.name === "nodes")) {
    return ".all() has no edges or nodes to fetch. Select them, for example with .nodes().";
  }
  return undefined;
}
