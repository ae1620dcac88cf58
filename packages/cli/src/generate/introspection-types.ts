import { isList, isRecord, parseJSON } from "@querent/ast";
import type { StoredField, StoredType } from "@querent/schema";

/** The introspection types by name. */
export type IntrospectionTypes = ReadonlyMap<string, StoredType>;

const object = (fields: Record<string, StoredField>): StoredType => ({
  kind: "object",
  fields: Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))),
});
const values = (names: string): StoredType => ({ kind: "enum", values: names.split(/\s+/).sort() });
const list = (type: string, includeDeprecated = "Boolean="): StoredField => [
  type,
  { includeDeprecated },
];

const DEPRECATABLE = {
  name: "String!",
  description: "String",
  isDeprecated: "Boolean!",
  deprecationReason: "String",
};

/** graphql-js's own differ from one of its versions to the next, and a module must not change with an upgrade. */
export const INTROSPECTION_TYPES: IntrospectionTypes = new Map(
  Object.entries({
    __Schema: object({
      description: "String",
      types: "[__Type!]!",
      queryType: "__Type!",
      mutationType: "__Type",
      subscriptionType: "__Type",
      directives: list("[__Directive!]!", "Boolean!="),
    }),
    __Type: object({
      kind: "__TypeKind!",
      name: "String",
      description: "String",
      specifiedByURL: "String",
      fields: list("[__Field!]"),
      interfaces: "[__Type!]",
      possibleTypes: "[__Type!]",
      enumValues: list("[__EnumValue!]"),
      inputFields: list("[__InputValue!]"),
      ofType: "__Type",
      isOneOf: "Boolean",
    }),
    __Field: object({ ...DEPRECATABLE, args: list("[__InputValue!]!"), type: "__Type!" }),
    __InputValue: object({ ...DEPRECATABLE, type: "__Type!", defaultValue: "String" }),
    __EnumValue: object(DEPRECATABLE),
    __Directive: object({
      ...DEPRECATABLE,
      isRepeatable: "Boolean!",
      locations: "[__DirectiveLocation!]!",
      args: list("[__InputValue!]!"),
    }),
    __TypeKind: values("SCALAR OBJECT INTERFACE UNION ENUM INPUT_OBJECT LIST NON_NULL"),
    __DirectiveLocation:
      values(`QUERY MUTATION SUBSCRIPTION FIELD FRAGMENT_DEFINITION FRAGMENT_SPREAD INLINE_FRAGMENT
      VARIABLE_DEFINITION SCHEMA SCALAR OBJECT FIELD_DEFINITION ARGUMENT_DEFINITION INTERFACE UNION ENUM ENUM_VALUE
      INPUT_OBJECT INPUT_FIELD_DEFINITION DIRECTIVE_DEFINITION`),
  }),
);

/** Those in a module's text. Version 0.1 took them from whichever graphql-js was installed. */
export function introspectionTypesIn(module: string): IntrospectionTypes {
  const found = new Map(INTROSPECTION_TYPES);
  for (const [, name = "", json = ""] of module.matchAll(/^ {4}(__\w+): '(.*)',$/gm)) {
    const stored = parseJSON(json);
    const isType = isRecord(stored) && (isRecord(stored.fields) || isList(stored.values));
    if (found.has(name) && isType) found.set(name, stored as StoredType); // as a release wrote it
  }
  return found;
}
