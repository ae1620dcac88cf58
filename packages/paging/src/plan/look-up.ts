import type { CompositeType, Schema } from "@querent/schema";

// Relay's global look-up: https://relay.dev/graphql/objectidentification.htm

export const LOOK_UP = "node";

export function hasLeaf(type: CompositeType, name: string): boolean {
  const field = type.field(name);
  return field !== undefined && !field.composite && field.args.required.length === 0;
}

/** The argument of the root's `node`, which most schemas call `id`, and some `nodeId`. */
export function lookUpArgument(schema: Schema): string | undefined {
  const lookUp = schema.root("query")?.field(LOOK_UP);
  if (!lookUp?.composite || lookUp.type.item) return undefined;
  const { byName, required } = lookUp.args;
  const [name = byName.size === 1 ? [...byName.keys()][0] : "id", another] = required;
  return name !== undefined && byName.has(name) && another === undefined ? name : undefined;
}

/** The field that tells objects of a type apart, and whether `node` can look them up by it. */
export function idFieldOf(
  schema: Schema,
  type: CompositeType,
): { name: string; canLookUp: boolean } | undefined {
  const argument = lookUpArgument(schema);
  const node = schema.root("query")?.field(LOOK_UP)?.composite;
  const isNode = [...type.members].every((member) => node?.members.has(member));
  if (argument && isNode && hasLeaf(type, argument)) return { name: argument, canLookUp: true };
  return hasLeaf(type, "id") ? { name: "id", canLookUp: false } : undefined;
}
