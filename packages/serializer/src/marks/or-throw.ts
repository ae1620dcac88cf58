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

  const lists = named.length > 0 ? named.filter((name) => name === errors) : errorListsOf(payload);
  const flags =
    named.length > 0 ? named.filter((name) => name === success) : successFlagsOf(payload);
  return [
    ...lists.map((name) =>
      injected("errors", name, name, errorFields(schema, payload.field(name)?.composite)),
    ),
    ...flags.map((name) => injected("success", name, name)),
    ...fieldsOfEach(errorMembersOf(schema, payload)),
  ];
}

/** What to select of each error in a list. Nothing, if the errors are strings. */
function errorFields(schema: Schema, error: CompositeType | undefined): SelectionNode[] {
  if (!error) return [];
  if (error.isUnion) {
    return fieldsOfEach([...error.members].flatMap((name) => schema.composite(name) ?? []));
  }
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
