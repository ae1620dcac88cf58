import {
  builtInScalar,
  withNonNull,
  type CompositeType,
  type Inputs,
  type NamedType,
  type Schema,
} from "@querent/schema";
import { buildSchema, specifiedDirectives, type GraphQLSchema } from "graphql";

/** graphql-js has its own, and cannot answer these two in one response. */
const OMITTED_DIRECTIVES = [...specifiedDirectives.map(({ name }) => name), "defer", "stream"];

const built = new WeakMap<Schema, GraphQLSchema>();

/** The graphql-js schema for a generated module. */
export function executableSchema(schema: Schema): GraphQLSchema {
  // Vendors' schemas break some of the specification's rules, and are served all the same.
  const executable = built.get(schema) ?? buildSchema(toSDL(schema), { assumeValid: true });
  built.set(schema, executable);
  return executable;
}

const isOwn = (name: string): boolean => !name.startsWith("__");
const between = (open: string, items: readonly string[], close = "", glue = " "): string =>
  items.length > 0 ? open + items.join(glue) + close : "";

function toSDL(schema: Schema): string {
  const types = schema
    .typeNames()
    .filter((name) => isOwn(name) && !builtInScalar(name))
    .flatMap((name) => schema.type(name) ?? []);
  const interfaces = types.filter((type) => type.kind === "composite").filter(isInterface);
  const roots = (["query", "mutation"] as const).flatMap((kind) => {
    const root = schema.root(kind);
    return root ? `${kind}: ${root.name}` : [];
  });
  const directives = schema.directiveNames().flatMap((name) => {
    const directive = schema.directive(name);
    if (!directive || OMITTED_DIRECTIVES.includes(name)) return [];
    const { args, repeatable, locations } = directive;
    return `directive @${name}${inputs("(", args, ")")} ${repeatable ? "repeatable" : ""} on ${locations.join("|")}`;
  });
  const definitions = types.map((type) => definitionOf(type, interfaces));
  return [between("schema {", roots, "}"), ...directives, ...definitions].join("\n");
}

const isInterface = (type: CompositeType): boolean =>
  type.isAbstract && type.fieldNames().some(isOwn);

function definitionOf(type: NamedType, interfaces: readonly CompositeType[]): string {
  const { name } = type;
  if (type.kind === "scalar") return `scalar ${name}`;
  if (type.kind === "enum") return `enum ${name} ${between("{", type.values, "}")}`;
  if (type.kind === "input") {
    return `input ${name} ${type.oneOf ? "@oneOf" : ""} ${inputs("{", type.fields, "}")}`;
  }
  if (isInterface(type)) return `interface ${name} ${fields(type)}`;
  if (type.isAbstract) return `union ${name} ${between("=", [...type.members], "", "|")}`;
  const implemented = interfaces.filter(({ members }) => members.has(name)).map((one) => one.name);
  return `type ${name} ${between("implements ", implemented, "", "&")} ${fields(type)}`;
}

function fields(type: CompositeType): string {
  const all = type.fieldNames().flatMap((name) => {
    const field = isOwn(name) && type.field(name);
    return field ? `${name}${inputs("(", field.args, ")")}: ${field.type.text}` : [];
  });
  return between("{", all, "}");
}

/** A module says only that there is a default, so such an input is made optional. */
function inputs(open: string, { byName }: Inputs, close: string): string {
  const all = [...byName].map(
    ([name, { type, hasDefault }]) =>
      `${name}: ${(hasDefault ? withNonNull(type, false) : type).text}`,
  );
  return between(open, all, close);
}
