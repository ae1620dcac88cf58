import { isPlainObject, quote, type Data } from "@querent/ast";
import { errorMembersOf, type CompositeType, type Schema } from "@querent/schema";
import { Kind, type GraphQLResolveInfo, type SelectionSetNode } from "graphql";

/** The type of an object: the one it names, or else the first that has its fields, trying those in the query first and errors last. */
export function objectTypeOf(
  schema: Schema,
  declared: CompositeType,
  data: Data,
  { fieldNodes, fragments }: GraphQLResolveInfo,
): CompositeType {
  const { __typename: named } = data;
  const keys = isPlainObject(data) ? Object.keys(data).filter((key) => key !== "$edge") : [];
  if (named === undefined && !declared.isAbstract) return declared;

  const conditionsIn = (set: SelectionSetNode | undefined): string[] =>
    (set?.selections ?? []).flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return [];
      const fragment =
        selection.kind === Kind.FRAGMENT_SPREAD ? fragments[selection.name.value] : selection;
      return [fragment?.typeCondition?.name.value ?? "", ...conditionsIn(fragment?.selectionSet)];
    });
  const asked = fieldNodes.flatMap(({ selectionSet }) => conditionsIn(selectionSet));
  const errors = errorMembersOf(schema, declared);
  const candidates = (typeof named === "string" ? [named] : [...asked, ...declared.members])
    .filter((name) => declared.members.has(name))
    .flatMap((name) => schema.composite(name) ?? [])
    .sort((a, b) => Number(errors.includes(a)) - Number(errors.includes(b)));
  const type = candidates.find((one) => keys.every((key) => one.field(key))) ?? candidates[0];
  if (type) return type;
  throw new Error(`fakeServer: ${declared.name} has no object type ${quote(String(named))}.`);
}
