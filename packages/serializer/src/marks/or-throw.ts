import {
  collectFields,
  didYouMean,
  fieldNode,
  inlineFragmentNode,
  quote,
  type FieldNode,
  type OrThrowNode,
  type SelectionNode,
} from "@querent/ast";
import {
  errorListsOf,
  errorMembersOf,
  scalarFieldsOf,
  successFlagsOf,
  type CompositeType,
  type FieldDefinition,
  type Schema,
} from "@querent/schema";

import { injected } from "./injected";

/** The fields that `.orThrow()` adds to a payload when there is no schema, or what is wrong. */
export function failureFieldsAsNamed(
  payload: FieldNode,
  { errors, success }: OrThrowNode,
): SelectionNode[] | string {
  if (errors === undefined && success === undefined) {
    return '.orThrow() cannot tell where this payload reports a failure. Pass { errors: "userErrors" } or { success: "success" }, or use a generated Q.';
  }
  const flags = success === undefined ? [] : [injected("success", success)];
  if (errors === undefined) return flags;
  // Only the user's own selection can show that the errors are strings, or have more than a message.
  const own = [...collectFields(payload.selections).values()]
    .flat()
    .filter(({ field }) => field.name === errors);
  const selections =
    own.length > 0 ? own.flatMap(({ field }) => field.selections) : [fieldNode("message")];
  return [injected("errors", errors, "", selections), ...flags];
}

/** The same with a schema, which shows the server's convention. */
export function failureFieldsOf(
  schema: Schema,
  { type, composite: payload }: FieldDefinition,
  { errors, success }: OrThrowNode,
): SelectionNode[] | string {
  const named = [errors, success].filter((name) => name !== undefined);
  const unknown = named.find((name) => !payload?.field(name));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, payload?.fieldNames() ?? []);
    return `.orThrow() names ${quote(unknown)}, but ${type.name} has no such field.${hint}`;
  }
  if (!payload) return [];
  const flagType = success && payload.field(success)?.type.text;
  if (flagType && !/^Boolean!?$/.test(flagType)) {
    return `.orThrow()'s success must name a Boolean, and ${quote(success)} is of type ${flagType}.`;
  }

  const failures = errorMembersOf(schema, payload);
  if (named.length > 0) {
    const [lists, flags] = [errors, success].map((name) => (name === undefined ? [] : [name]));
    return [...reportingFields(schema, payload, lists, flags), ...fieldsOfEach(failures)];
  }
  const own = reportingFields(schema, payload);
  // A member of a union may have a convention of its own.
  const ofMembers = (payload.isAbstract && own.length === 0 ? membersOf(schema, payload) : [])
    .filter((member) => !failures.includes(member))
    .map((member) => inlineFragmentNode(member.name, reportingFields(schema, member)))
    .filter(({ selections }) => selections.length > 0);
  return [...own, ...ofMembers, ...fieldsOfEach(failures)];
}

/** A type's lists of errors and its flags. Their aliases name the type, since namesakes in a union may differ. */
function reportingFields(
  schema: Schema,
  type: CompositeType,
  lists = errorListsOf(type),
  flags = successFlagsOf(type),
): FieldNode[] {
  const suffixOf = (name: string): string => `${type.name}_${name}`;
  return [
    ...lists.map((name) =>
      injected("errors", name, suffixOf(name), errorFields(schema, type.field(name)?.composite)),
    ),
    ...flags.map((name) => injected("success", name, suffixOf(name))),
  ];
}

function membersOf(schema: Schema, { members }: CompositeType): CompositeType[] {
  return [...members].flatMap((name) => schema.composite(name) ?? []);
}

/** What to select of each error in a list. Nothing, if the errors are strings. */
function errorFields(schema: Schema, error: CompositeType | undefined): SelectionNode[] {
  if (!error) return [];
  if (error.isUnion) return fieldsOfEach(membersOf(schema, error));
  const names = scalarFieldsOf(error);
  if (error.isAbstract || names.length === 0) names.unshift("__typename");
  return names.map((name) => fieldNode(name));
}

/** The scalar fields of several types. Namesakes can share an alias only if they are of the same type. */
function fieldsOfEach(members: readonly CompositeType[]): SelectionNode[] {
  const suffixes = new Map<string, string>();
  return members.map((member) => {
    const fields = ["__typename", ...scalarFieldsOf(member)].map((name) => {
      const signature = `${name}: ${member.field(name)?.type.text}`;
      const suffix = suffixes.get(signature) ?? String(suffixes.size);
      suffixes.set(signature, suffix);
      return injected("failure", name, suffix);
    });
    return inlineFragmentNode(member.name, fields);
  });
}
