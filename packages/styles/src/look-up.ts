// How objects are told apart, and how a query can ask for one by its id.

import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";

/** Relay's global look-up: https://relay.dev/graphql/objectidentification.htm */
export const LOOK_UP = "node";

export const ID_NAMES = ["id", "_id", "uuid", "guid", "sys.id"];

/** A root field that finds an object by its id. */
export interface LookUp {
  readonly field: string;
  readonly argument: string;
  readonly type: CompositeType;
}

function hasLeaf(type: CompositeType, path: string): boolean {
  const [name = "", ...rest] = path.split(".");
  const field = type.field(name);
  if (!field || field.type.item || field.args.required.length > 0) return false;
  return field.composite ? hasLeaf(field.composite, rest.join(".")) : rest.length === 0;
}

/** The argument of the root's `node`, which most schemas call `id`, and some `nodeId`. */
export function lookUpArgument(schema: Schema): string | undefined {
  const lookUp = schema.root("query")?.field(LOOK_UP);
  if (!lookUp?.composite || lookUp.type.item) return undefined;
  const { byName, required } = lookUp.args;
  const [name = byName.size === 1 ? [...byName.keys()][0] : "id", another] = required;
  return name !== undefined && byName.has(name) && another === undefined ? name : undefined;
}

/** The root fields that return one object of a type, the one that is named for the type first. */
function rootFieldsFor(schema: Schema, type: CompositeType): [string, FieldDefinition][] {
  const root = schema.root("query");
  const isNamesake = (name: string): boolean =>
    name.replace(/_by_pk$|ById$/, "").toLowerCase() === type.name.toLowerCase();
  const found = (root?.fieldNames() ?? []).flatMap((name): [string, FieldDefinition][] => {
    const field = root?.field(name);
    return field?.type.name === type.name && !field.type.item ? [[name, field]] : [];
  });
  // Among several, such as `post` and `draftPost`, only the name tells which gives the same object.
  return found.length > 1 ? found.filter(([name]) => isNamesake(name)) : found;
}

/** The field that tells objects of a type apart: one with a usual name, or one such as Strapi's `documentId`. */
export function rowIdOf(schema: Schema, type: CompositeType): string | undefined {
  const isId = (name: string): boolean => hasLeaf(type, name);
  const lookedUpBy = (): string[] =>
    rootFieldsFor(schema, type).flatMap(([, { args }]) =>
      args.required.length === 1 ? args.required : [],
    );
  // A field such as `symbol` or `slug` may be shared by rows, or be unique only within one parent.
  return ID_NAMES.find(isId) ?? lookedUpBy().find((name) => /id$/i.test(name) && isId(name));
}

/** The id field of a parent, and the root field that finds the parent by it, if there is one. */
export function parentIdOf(
  schema: Schema,
  type: CompositeType,
): { name: string; lookUp?: LookUp } | undefined {
  const argument = lookUpArgument(schema);
  const node = schema.root("query")?.field(LOOK_UP)?.composite;
  if (
    argument &&
    [...type.members].every((member) => node?.members.has(member)) &&
    hasLeaf(type, argument)
  ) {
    return { name: argument, lookUp: { field: LOOK_UP, argument, type } };
  }
  const name = rowIdOf(schema, type);
  if (name === undefined) return undefined;
  // Another argument, such as Strapi's `status` or Payload's `locale`, could change what the children are.

  const [field] =
    rootFieldsFor(schema, type).find(
      ([, { args }]) => args.byName.size === 1 && args.byName.has(name),
    ) ?? [];
  return {
    name,
    lookUp: field !== undefined ? { field, argument: name, type } : undefined,
  };
}
