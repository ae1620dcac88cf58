import {
  mayReportFailure,
  type FirstPages,
  type StoredDirective,
  type StoredField,
  type StoredInputs,
  type StoredSchema,
  type StoredType,
} from "@querent/schema";
import { valueAt } from "@querent/styles";
import {
  getNamedType,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isScalarType,
  isSpecifiedDirective,
  isSpecifiedScalarType,
  isUnionType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLEnumValue,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from "graphql";

import { INTROSPECTION_TYPES } from "./introspection-types";
import { inertText, type Note, type Notes } from "./notes";

/** All that a client needs of a schema, sorted, so that every source gives the same module. */
export interface Digest {
  readonly roots: StoredSchema["roots"];
  readonly types: readonly (readonly [string, StoredType])[];
  readonly directives: readonly (readonly [string, StoredDirective])[];
  readonly notes: Notes;
}

/** What goes into a module. */
export interface Contents {
  readonly descriptions: boolean;
  readonly deprecated: boolean;
}

type Input = GraphQLArgument | GraphQLInputField;

/** Starts the description of an input whose default was left out. */
export const HAS_DEFAULT = "\0";

export function isExecutableLocation(location: string): boolean {
  return /^(?:QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_\w+|INLINE_FRAGMENT|VARIABLE_DEFINITION)$/.test(
    location,
  );
}

function byName<T extends { readonly name: string }, R>(
  items: Iterable<T>,
  store: (item: T) => R,
): [string, R][] {
  return [...items]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((item) => [item.name, store(item)]);
}

function names(items: readonly { readonly name: string }[]): string[] {
  return [...new Set(items.map(({ name }) => name))].sort();
}

export function digest(schema: GraphQLSchema, contents: Contents): Digest {
  const store = new Store(schema, contents);
  const all = [GraphQLIncludeDirective, GraphQLSkipDirective, ...schema.getDirectives()];
  const directives = [...new Map(all.map((one) => [one.name, one])).values()].filter(
    ({ locations }) => locations.some(isExecutableLocation),
  );
  return {
    roots: {
      query: schema.getQueryType()?.name,
      mutation: schema.getMutationType()?.name,
      subscription: schema.getSubscriptionType()?.name,
    },
    types: byName(
      typesInUse(schema, directives),
      (type) => INTROSPECTION_TYPES.get(type.name) ?? store.type(type),
    ),
    directives: byName(directives, (directive) => store.directive(directive)),
    notes: store.notes,
  };
}

/** Entries as a `StoredSchema` holds them. */
export function asText(entries: readonly (readonly [string, object])[]): Record<string, string> {
  return Object.fromEntries(entries.map(([name, entry]) => [name, JSON.stringify(entry)]));
}

/** Sources differ in whether they list a built-in scalar that no client could meet. */
function typesInUse(
  schema: GraphQLSchema,
  directives: readonly GraphQLDirective[],
): GraphQLNamedType[] {
  const types = Object.values(schema.getTypeMap());
  function isUsed(scalar: GraphQLNamedType): boolean {
    const uses = (user: Input | GraphQLField<unknown, unknown> | GraphQLDirective): boolean =>
      ("type" in user && getNamedType(user.type) === scalar) ||
      ("args" in user && user.args.some(uses));
    const fieldsOf = (type: GraphQLNamedType): (Input | GraphQLField<unknown, unknown>)[] =>
      "getFields" in type
        ? Object.values<Input | GraphQLField<unknown, unknown>>(type.getFields())
        : [];
    return directives.some(uses) || types.some((type) => fieldsOf(type).some(uses));
  }
  return types.filter((type) => !isSpecifiedScalarType(type) || isUsed(type));
}

function hasDefault(input: Input): boolean {
  if (!input.astNode && input.description?.startsWith(HAS_DEFAULT)) return true;
  // graphql-js 17 calls it `default`, and 16 forgets one that does not fit its type.
  const defaults = [input.defaultValue, Reflect.get(input, "default"), input.astNode?.defaultValue];
  return defaults.some((value) => value !== undefined);
}

/** Of all defaults, the client needs only those that say where numbered pages start. */
function firstPagesIn(inputs: readonly (readonly [string, Input])[]): { firstPages?: FirstPages } {
  const found = inputs.flatMap(([key, input]): [string, 0 | 1][] => {
    if (!/page/i.test(input.name)) return [];
    const literal: unknown =
      input.astNode?.defaultValue ?? valueAt(Reflect.get(input, "default"), "literal");
    const value = valueAt(literal, "value") ?? input.defaultValue;
    const first = ([0, 1] as const).find((one) => value === one || value === String(one));
    return first === undefined ? [] : [[key, first]];
  });
  return found.length > 0 ? { firstPages: Object.fromEntries(found.sort()) } : {};
}

type Member = Input | GraphQLField<unknown, unknown> | GraphQLEnumValue;

const isDeprecated = (member: Member): boolean => typeof member.deprecationReason === "string";

/** It ends up in an error's message, so it is one short line. */
const reasonOf = ({ deprecationReason }: Member): string =>
  inertText((deprecationReason ?? "").replace(/\s+/g, " ").slice(0, 200)).trim();

/** Turns graphql-js's definitions into stored ones, and gathers their notes on the way. */
class Store {
  readonly notes = new Map<string, Note>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly contents: Contents,
  ) {}

  type(type: GraphQLNamedType): StoredType {
    if (isScalarType(type)) return { kind: "scalar" };
    if (isEnumType(type)) {
      return {
        kind: "enum",
        values: names(type.getValues().filter((value) => this.#isKept(value))),
      };
    }
    if (isInputObjectType(type)) {
      const fields = this.#inputs(
        Object.values(type.getFields()),
        (name) => `${type.name}.${name}`,
      );
      const extra = firstPagesIn(Object.values(type.getFields()).map((one) => [one.name, one]));
      return { kind: "input", fields, ...(type.isOneOf && { oneOf: true }), ...extra };
    }
    const all = isUnionType(type) ? [] : Object.values(type.getFields());
    // Without the only field that reports a failure, a failed write would look like a success.
    const reports = (field: Member): boolean => mayReportFailure(field.name);
    const isNeeded = (field: Member): boolean =>
      reports(field) && all.filter(reports).every(isDeprecated);
    const own = all.filter((field) => this.#isKept(field) || isNeeded(field));
    const meta = type === this.schema.getQueryType() ? [SchemaMetaFieldDef, TypeMetaFieldDef] : [];
    const fields = Object.fromEntries(byName([...own, ...meta], (one) => this.#field(one, type)));
    const deprecated = names(own.filter(isDeprecated));
    const leftOut = byName(
      all.filter(({ name }) => !Object.hasOwn(fields, name)),
      reasonOf,
    );
    const extra = {
      ...(deprecated.length > 0 && { deprecated }),
      ...(leftOut.length > 0 && { leftOut: Object.fromEntries(leftOut) }),
      ...firstPagesIn(
        own.flatMap(({ name, args }) => args.map((arg) => [`${name}.${arg.name}`, arg] as const)),
      ),
    };
    if (!isAbstractType(type)) return { kind: "object", fields, ...extra };
    const members = names(this.schema.getPossibleTypes(type));
    return { kind: isInterfaceType(type) ? "interface" : "union", fields, members, ...extra };
  }

  directive(directive: GraphQLDirective): StoredDirective {
    const { name, locations, args, isRepeatable } = directive;
    const isOwn = !isSpecifiedDirective(directive);
    const stored = {
      locations: locations.filter(isExecutableLocation).sort(),
      args: this.#inputs(args, (arg) => isOwn && `@${name}(${arg}:)`),
    };
    return isRepeatable ? { ...stored, repeatable: true } : stored;
  }

  #field(field: GraphQLField<unknown, unknown>, parent: GraphQLNamedType): StoredField {
    const coordinate = !field.name.startsWith("__") && `${parent.name}.${field.name}`;
    this.#note(coordinate, field);
    if (field.args.length === 0) return String(field.type);
    const args = this.#inputs(field.args, (name) => coordinate && `${coordinate}(${name}:)`);
    return Object.keys(args).length === 0 ? String(field.type) : [String(field.type), args];
  }

  #inputs(all: readonly Input[], coordinateOf: (name: string) => string | false): StoredInputs {
    // Nothing could be sent without a required one, deprecated or not.
    const isKept = (input: Input): boolean =>
      this.#isKept(input) || (String(input.type).endsWith("!") && !hasDefault(input));
    return Object.fromEntries(
      byName(all.filter(isKept), (input) => {
        this.#note(coordinateOf(input.name), input);
        return String(input.type) + (hasDefault(input) ? "=" : "");
      }),
    );
  }

  #isKept(member: Member): boolean {
    return this.contents.deprecated || !isDeprecated(member);
  }

  /** What is built in has no coordinate: its wording differs from one source to the next. */
  #note(coordinate: string | false, { description, deprecationReason }: Member): void {
    const text = this.contents.descriptions ? description?.replace(HAS_DEFAULT, "") : undefined;
    if (!coordinate || (!text && typeof deprecationReason !== "string")) return;
    this.notes.set(coordinate, { description: text, deprecation: deprecationReason ?? undefined });
  }
}
