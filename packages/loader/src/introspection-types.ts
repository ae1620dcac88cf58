import type { StoredField, StoredType } from "@querent/schema";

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
export const INTROSPECTION_TYPES: ReadonlyMap<string, StoredType> = new Map(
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
