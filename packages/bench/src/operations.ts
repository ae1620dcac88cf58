// Seeded operations on GitHub's schema. It imports only graphql-js, so that it also runs where the
// peers are not installed.
import assert from "node:assert/strict";
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
  isRequiredInputField,
  isUnionType,
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
} from "graphql";

export type Field = GraphQLField<unknown, unknown>;
/** An enum value is a symbol. */
export type Values = Record<string, unknown>;

/** A selected field. For a connection, `children` are the fields of its nodes. */
export interface Selection {
  readonly field: Field;
  readonly args: Values;
  readonly children: Selection[];
}

interface Random {
  readonly below: (limit: number) => number;
  readonly pick: <T>(items: readonly T[]) => T;
  readonly sample: <T>(items: readonly T[], count: number) => T[];
}

const FIELDS_PER_OPERATION = 30;
const MAX_DEPTH = 4;
// Where real queries start, weighted by repetition.
const ROOTS = ["repository", "repository", "repository", "organization", "user", "viewer"];
export const SCALAR_TYPES: Record<string, string> = {
  String: "string",
  ID: "string",
  Int: "number",
  Float: "number",
  Boolean: "boolean",
};

/** The Park–Miller generator: the same seed gives the same workload everywhere. */
function createRandom(seed: number): Random {
  let state = seed;
  const below: Random["below"] = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick: Random["pick"] = (items) =>
    items[below(items.length)] ?? assert.fail("Nothing to pick");
  const sample: Random["sample"] = (items, count) => {
    const rest = [...items];
    return items.slice(0, count).flatMap(() => rest.splice(below(rest.length), 1));
  };
  return { below, pick, sample };
}

const fieldsOf = (type: GraphQLType | undefined): Field[] =>
  isObjectType(type) || isInterfaceType(type) ? Object.values(type.getFields()) : [];
const fieldOf = (type: GraphQLType | undefined, name: string): Field | undefined =>
  fieldsOf(type).find((field) => field.name === name);
export const isLeaf = (field: Field): boolean => isLeafType(getNamedType(field.type));

/** The `edges` and `node` fields of a connection, or undefined for any other field. */
export function connectionOf(field: Field): { edges: Field; node: Field } | undefined {
  const edges = fieldOf(getNullableType(field.type), "edges");
  const node = fieldOf(getNamedType(edges?.type), "node");
  return edges && node && { edges, node };
}

export const targetOf = (field: Field): GraphQLNamedType =>
  getNamedType((connectionOf(field)?.node ?? field).type);

/** Unions are left out: genql does not narrow their result to what was selected. */
function isSelectable(field: Field): boolean {
  if (field.deprecationReason || isUnionType(targetOf(field))) return false;
  return isLeaf(field) || fieldsOf(targetOf(field)).some(isLeaf);
}

function randomValue(random: Random, inputType: GraphQLInputType): unknown {
  const type = getNullableType(inputType);
  if (isListType(type)) return [randomValue(random, type.ofType)];
  if (isEnumType(type)) return Symbol(random.pick(type.getValues()).name);
  if (isInputObjectType(type)) {
    const fields = Object.values(type.getFields());
    const required = fields.filter(isRequiredInputField);
    return randomValues(random, required.length > 0 ? required : random.sample(fields, 1));
  }
  if (type.name === "Boolean") return random.below(2) === 0;
  if (type.name === "DateTime") return "2024-01-01T00:00:00Z";
  return SCALAR_TYPES[type.name] === "number" ? 1 + random.below(100) : `text${random.below(1000)}`;
}

function randomValues(random: Random, inputs: (GraphQLArgument | GraphQLInputField)[]): Values {
  return Object.fromEntries(inputs.map(({ name, type }) => [name, randomValue(random, type)]));
}

/** The required arguments, a page size, and up to two filters. */
function randomArgs(random: Random, field: Field): Values {
  const needed = field.args.filter((arg) => isRequiredArgument(arg) || arg.name === "first");
  const filters = field.args.filter(
    (arg) => !needed.includes(arg) && !["last", "before", "after"].includes(arg.name),
  );
  return randomValues(random, [...needed, ...random.sample(filters, random.below(3))]);
}

/** How many fields the GraphQL text of these selections has. */
function countFields(selections: Selection[]): number {
  const count = ({ field, children }: Selection): number =>
    (connectionOf(field) ? 3 : 1) + countFields(children);
  return selections.reduce((sum, selection) => sum + count(selection), 0);
}

/** Selects `field` with about `budget` fields in all: a few leaves, then branches while it lasts. */
function randomSelection(random: Random, field: Field, budget: number, depth: number): Selection {
  const selection: Selection = { field, args: randomArgs(random, field), children: [] };
  if (isLeaf(field)) return selection;

  const fields = fieldsOf(targetOf(field)).filter(isSelectable);
  const shuffled = random.sample(fields, fields.length);
  const leaves = shuffled.filter(isLeaf);
  const branches = depth < MAX_DEPTH ? shuffled.filter((child) => !isLeaf(child)) : [];
  const left = (): number => budget - countFields([selection]);
  const add = (child: Field, share = 0): number =>
    selection.children.push(randomSelection(random, child, share, depth + 1));

  for (const leaf of leaves.splice(0, 2 + random.below(2))) add(leaf);
  for (const branch of branches) if (left() >= 5) add(branch, 5 + random.below(left() - 4));
  for (const leaf of leaves) if (left() > 0) add(leaf);
  return selection;
}

/** The root fields of different operations, of about 30 fields each. A shorter list is the start of a longer one. */
export function randomOperations(
  github: GraphQLSchema,
  { count = 100, seed = 2024 } = {},
): Selection[] {
  const random = createRandom(seed);
  const roots = ROOTS.flatMap((name) => github.getQueryType()?.getFields()[name] ?? []);
  return Array.from({ length: count }, () =>
    randomSelection(random, random.pick(roots), FIELDS_PER_OPERATION, 1),
  );
}
