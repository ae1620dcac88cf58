import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";

import type { Direction } from "./helpers";

// What a schema offers of Relay's conventions.

export function hasId(type: CompositeType): boolean {
  const id = type.field("id");
  return id !== undefined && !id.composite && id.args.required.length === 0;
}

/** Whether `node(id:)` can look up any object of this type. */
export function isNode(schema: Schema, type: CompositeType | undefined): boolean {
  const lookUp = schema.root("query")?.field("node");
  if (!type || !hasId(type) || !lookUp || lookUp.type.item) return false;
  const takesOnlyId =
    lookUp.args.byName.has("id") && lookUp.args.required.every((name) => name === "id");
  return takesOnlyId && [...type.members].every((member) => lookUp.composite?.members.has(member));
}

/** Whether edge cursors are the best way back to a connection's nodes. */
export function isWalkedByCursor(
  schema: Schema,
  connection: FieldDefinition | undefined,
  direction: Direction,
): boolean {
  const edge = connection?.composite?.field("edges")?.composite;
  if (!edge?.field("cursor") || !connection?.args.byName.has(direction.from)) return false;
  return !isNode(schema, edge.field("node")?.composite);
}
