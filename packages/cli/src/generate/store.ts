import type {
  StoredDirective,
  StoredField,
  StoredInputs,
  StoredSchema,
  StoredType,
} from "@querent/schema";
import {
  getNamedType,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";

/** All that a client needs of a schema, sorted, so that every source gives the same module. */
export interface Digest {
  readonly roots: StoredSchema["roots"];
  readonly types: readonly (readonly [string, StoredType])[];
  readonly directives: readonly (readonly [string, StoredDirective])[];
}

/** The description that marks an input as having a default, where the default itself is left out. */
export const HAS_DEFAULT = "\0default";

export function isExecutableLocation(location: string): boolean {
  return /^(?:QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/.test(
    location,
  );
}

function byName<T extends { readonly name: string }, R>(
  items: Iterable<T>,
  store: (item: T) => R,
): [string, R][] {
  const unique = new Map([...items].map((item) => [item.name, item]));
  return [...unique]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, item]) => [name, store(item)]);
}

function names(items: readonly { readonly name: string }[]): string[] {
  return byName(items, () => undefined).map(([name]) => name);
}

export function digest(schema: GraphQLSchema): Digest {
  const directives = [
    GraphQLIncludeDirective,
    GraphQLSkipDirective,
    ...schema.getDirectives(),
  ].filter(({ locations }) => locations.some(isExecutableLocation));
  return {
    roots: {
      query: schema.getQueryType()?.name,
      mutation: schema.getMutationType()?.name,
      subscription: schema.getSubscriptionType()?.name,
    },
    types: byName(typesInUse(schema, directives), (type) => storeType(type, schema)),
    directives: byName(directives, storeDirective),
  };
}

/** Sources differ in whether they list a built-in scalar that no client could meet. */
function typesInUse(
  schema: GraphQLSchema,
  directives: readonly GraphQLDirective[],
): GraphQLNamedType[] {
  const types = Object.values(schema.getTypeMap());
  const fields = types.flatMap((type) =>
    "getFields" in type
      ? Object.values<GraphQLField<unknown, unknown> | GraphQLInputField>(type.getFields())
      : [],
  );
  const args = [...fields, ...directives].flatMap((one) => ("args" in one ? one.args : []));
  const used = new Set([...fields, ...args].map(({ type }) => getNamedType(type).name));
  return types.filter((type) => !isSpecifiedScalarType(type) || used.has(type.name));
}

function storeInputs(inputs: readonly (GraphQLArgument | GraphQLInputField)[]): StoredInputs {
  return Object.fromEntries(
    byName(inputs, (input) => {
      // graphql-js 17 calls it `default`, and 16 forgets one that does not fit its type.
      const defaults = [
        input.defaultValue,
        Reflect.get(input, "default"),
        input.astNode?.defaultValue,
      ];
      const hasDefault =
        input.description === HAS_DEFAULT || defaults.some((value) => value !== undefined);
      return String(input.type) + (hasDefault ? "=" : "");
    }),
  );
}

function storeField({ type, args }: GraphQLField<unknown, unknown>): StoredField {
  return args.length === 0 ? String(type) : [String(type), storeInputs(args)];
}

function storeType(type: GraphQLNamedType, schema: GraphQLSchema): StoredType {
  if (isScalarType(type)) return { kind: "scalar" };
  if (isEnumType(type)) return { kind: "enum", values: names(type.getValues()) };
  if (isInputObjectType(type)) {
    const fields = storeInputs(Object.values(type.getFields()));
    return type.isOneOf ? { kind: "input", fields, oneOf: true } : { kind: "input", fields };
  }
  const own = isUnionType(type) ? [] : Object.values(type.getFields());
  const meta = type === schema.getQueryType() ? [SchemaMetaFieldDef, TypeMetaFieldDef] : [];
  const fields = Object.fromEntries(byName([...own, ...meta], storeField));
  if (!isAbstractType(type)) return { kind: "object", fields };
  const members = names(schema.getPossibleTypes(type));
  return { kind: isInterfaceType(type) ? "interface" : "union", fields, members };
}

function storeDirective({ locations, args, isRepeatable }: GraphQLDirective): StoredDirective {
  const stored = {
    locations: locations.filter(isExecutableLocation).sort(),
    args: storeInputs(args),
  };
  return isRepeatable ? { ...stored, repeatable: true } : stored;
}
