// How objects are told apart, and how a query can ask for one by its id.

import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";

import { isLeafOf } from "./detecting";

/** Relay's global look-up: https://relay.dev/graphql/objectidentification.htm */
export const LOOK_UP = "node";

export const ID_NAMES = ["id", "_id", "uuid", "guid", "sys.id"];

/** A root field that finds an object by its id. */
export interface LookUp {
  readonly field: string;
  readonly argument: string;
  readonly type: CompositeType;
}

const isId = (type: CompositeType, path: string): boolean =>
  isLeafOf(type, path.split(".")) && !type.field(path)?.type.item;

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
  const lookedUpBy = (): string[] =>
    rootFieldsFor(schema, type).flatMap(([, { args }]) =>
      args.required.length === 1 ? args.required : [],
    );
  const usual = ID_NAMES.find((name) => isId(type, name));
  // A field such as `symbol` or `slug` may be shared by rows, or be unique only within one parent.
  return usual ?? lookedUpBy().find((name) => /id$/i.test(name) && isId(type, name));
}

/** The id field of a parent, and the root field that finds the parent by it, if there is one. */
export function parentIdOf(
  schema: Schema | undefined,
  typeName: string | undefined,
): { name: string; lookUp?: LookUp } | undefined {
  const type = schema?.composite(typeName);
  if (!schema || !type) return undefined;
  const argument = lookUpArgument(schema);
  const node = schema.root("query")?.field(LOOK_UP)?.composite;
  const isNode = [...type.members].every((member) => node?.members.has(member));
  if (argument && isNode && isId(type, argument)) {
    return { name: argument, lookUp: { field: LOOK_UP, argument, type } };
  }
  const name = rowIdOf(schema, type);
  if (name === undefined) return undefined;
  // Another argument, such as Strapi's `status` or Payload's `locale`, could change what the children are.
  const [field] =
    rootFieldsFor(schema, type).find(
      ([, { args }]) => args.byName.size === 1 && args.byName.has(name),
    ) ?? [];
  return { name, lookUp: field ? { field, argument: name, type } : undefined };
}
