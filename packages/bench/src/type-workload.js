// Seeded operations on GitHub's schema, as TypeScript source for Querent, genql and gql.tada.
// It imports only graphql-js, so that it also runs where the peers are not installed.
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isRequiredInputField,
  isUnionType,
} from "graphql";

/**
 * A selected field. For a connection, `children` are the fields of its nodes.
 *
 * @typedef {object} Selection
 * @property {import("graphql").GraphQLField} field
 * @property {Record<string, unknown>} args An enum value is a symbol.
 * @property {Selection[]} children
 */

const FIELDS_PER_OPERATION = 30;
const MAX_DEPTH = 4;
// Where real queries start, weighted by repetition.
const ROOTS = ["repository", "repository", "repository", "organization", "user", "viewer"];
const SCALAR_TYPES = {
  String: "string",
  ID: "string",
  Int: "number",
  Float: "number",
  Boolean: "boolean",
};

/** The Park–Miller generator: the same seed gives the same workload everywhere. */
function createRandom(seed) {
  let state = seed;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const pick = (items) => items[below(items.length)];
  const sample = (items, count) => {
    const rest = [...items];
    return items.slice(0, count).flatMap(() => rest.splice(below(rest.length), 1));
  };
  return { below, pick, sample };
}

const fieldsOf = (type) => Object.values(type.getFields());
const isLeaf = (field) => isLeafType(getNamedType(field.type));

/** The `edges` and `node` fields of a connection, or undefined for any other field. */
function connectionOf(field) {
  const edges = getNullableType(field.type).getFields?.().edges;
  const node = edges && getNamedType(edges.type).getFields().node;
  return node && { edges, node };
}

const targetOf = (field) => getNamedType((connectionOf(field)?.node ?? field).type);

/** Unions are left out: genql does not narrow their result to what was selected. */
function isSelectable(field) {
  if (field.deprecationReason || isUnionType(targetOf(field))) return false;
  return isLeaf(field) || fieldsOf(targetOf(field)).some(isLeaf);
}

function randomValue(random, inputType) {
  const type = getNullableType(inputType);
  if (isListType(type)) return [randomValue(random, type.ofType)];
  if (isEnumType(type)) return Symbol(random.pick(type.getValues()).name);
  if (isInputObjectType(type)) {
    const required = fieldsOf(type).filter(isRequiredInputField);
    return randomValues(random, required.length > 0 ? required : random.sample(fieldsOf(type), 1));
  }
  if (type.name === "Boolean") return random.below(2) === 0;
  if (type.name === "DateTime") return "2024-01-01T00:00:00Z";
  return SCALAR_TYPES[type.name] === "number" ? 1 + random.below(100) : `text${random.below(1000)}`;
}

function randomValues(random, inputs) {
  return Object.fromEntries(inputs.map(({ name, type }) => [name, randomValue(random, type)]));
}

/** The required arguments, a page size, and up to two filters. */
function randomArgs(random, field) {
  const needed = field.args.filter((arg) => isRequiredArgument(arg) || arg.name === "first");
  const filters = field.args.filter(
    (arg) => !needed.includes(arg) && !["last", "before", "after"].includes(arg.name),
  );
  return randomValues(random, [...needed, ...random.sample(filters, random.below(3))]);
}

/** How many fields the GraphQL text of these selections has. */
function countFields(selections) {
  const count = ({ field, children }) => (connectionOf(field) ? 3 : 1) + countFields(children);
  return selections.reduce((sum, selection) => sum + count(selection), 0);
}

/** Selects `field` with about `budget` fields in all: a few leaves, then branches while it lasts. */
function randomSelection(random, field, budget, depth) {
  const selection = { field, args: randomArgs(random, field), children: [] };
  if (isLeaf(field)) return selection;

  const fields = fieldsOf(targetOf(field)).filter(isSelectable);
  const shuffled = random.sample(fields, fields.length);
  const leaves = shuffled.filter(isLeaf);
  const branches = depth < MAX_DEPTH ? shuffled.filter((child) => !isLeaf(child)) : [];
  const left = () => budget - countFields([selection]);
  const add = (child, share) =>
    selection.children.push(randomSelection(random, child, share, depth + 1));

  for (const leaf of leaves.splice(0, 2 + random.below(2))) add(leaf);
  for (const branch of branches) if (left() >= 5) add(branch, 5 + random.below(left() - 4));
  for (const leaf of leaves) if (left() > 0) add(leaf);
  return selection;
}

/**
 * Different operations of about 30 fields each. A shorter list is the start of a longer one.
 *
 * @param {import("graphql").GraphQLSchema} schema GitHub's schema.
 * @returns {Selection[]} Each operation's root field.
 */
export function randomOperations(schema, { count = 100, seed = 2024 } = {}) {
  const random = createRandom(seed);
  const roots = schema.getQueryType().getFields();
  return Array.from({ length: count }, () =>
    randomSelection(random, roots[random.pick(ROOTS)], FIELDS_PER_OPERATION, 1),
  );
}

/** GraphQL and JavaScript write values alike, apart from enums. */
function printValue(value, printEnum) {
  if (typeof value === "symbol") return printEnum(value.description);
  if (Array.isArray(value))
    return `[${value.map((item) => printValue(item, printEnum)).join(", ")}]`;
  return typeof value === "object"
    ? `{ ${printEntries(value, printEnum)} }`
    : JSON.stringify(value);
}

function printEntries(values, printEnum = JSON.stringify) {
  return Object.entries(values)
    .map(([name, value]) => `${name}: ${printValue(value, printEnum)}`)
    .join(", ");
}

function printGraphQL({ field, args, children }) {
  const entries = printEntries(args, String);
  const head = entries ? `${field.name}(${entries})` : field.name;
  if (isLeaf(field)) return head;
  const body = `{ ${children.map(printGraphQL).join(" ")} }`;
  return `${head} ${connectionOf(field) ? `{ edges { node ${body} } }` : body}`;
}

function printQuerent({ field, args, children }) {
  const entries = printEntries(args);
  const head = `Q.field("${field.name}")${entries && `.args({ ${entries} })`}`;
  if (isLeaf(field)) return entries ? head : `"${field.name}"`;
  return `${head}.${connectionOf(field) ? "nodes" : "select"}(${children.map(printQuerent).join(", ")})`;
}

function printGenql({ field, args, children }) {
  const entries = printEntries(args);
  const inner = children.map(printGenql).join(", ");
  const body = connectionOf(field) ? `edges: { node: { ${inner} } }` : inner;
  const members = [entries && `__args: { ${entries} }`, body].filter(Boolean).join(", ");
  return `${field.name}: ${members ? `{ ${members} }` : "true"}`;
}

/** Puts `type`'s lists and nulls around the text of its named type. */
function wrapType(type, named) {
  const nullable = getNullableType(type);
  const text = isListType(nullable) ? `Array<${wrapType(nullable.ofType, named)}>` : named;
  return isNonNullType(type) || text.endsWith("| null") ? text : `${text} | null`;
}

function printLeafType(type) {
  if (!isEnumType(type)) return SCALAR_TYPES[type.name] ?? "unknown";
  return type
    .getValues()
    .map(({ name }) => `"${name}"`)
    .join(" | ");
}

/** A member of the expected result. Querent's has its edges stripped, and the peers' do not. */
function printResult({ field, children }, stripped) {
  let type = isLeaf(field)
    ? printLeafType(targetOf(field))
    : `{ ${children.map((child) => printResult(child, stripped)).join("; ")} }`;
  const connection = connectionOf(field);
  if (connection) {
    const node = wrapType(connection.node.type, type);
    const edges = wrapType(connection.edges.type, stripped ? node : `{ node: ${node} }`);
    type = stripped ? edges : `{ edges: ${edges} }`;
  }
  return `${field.name}: ${wrapType(field.type, type)}`;
}

/** A module that assigns the result of each operation to its expected type. */
function printModule(operations, { header, stripped = false, printRun }) {
  const blocks = operations.map((operation, index) =>
    [
      `const result${index} = ${printRun(operation)};`,
      `export const checked${index}: { ${printResult(operation, stripped)} } = result${index};`,
    ].join("\n"),
  );
  const canary = [
    "// @ts-expect-error If the types did not load, every result would be `any` and would pass.",
    `export const wrong: { ${operations[0].field.name}: number } = result0;`,
  ];
  return `${[header.join("\n"), ...blocks, canary.join("\n")].join("\n\n")}\n`;
}

/** The GraphQL text of one operation. */
export const graphqlText = (operation) => `query { ${printGraphQL(operation)} }`;

/** `from` names the module that `querent generate` wrote. */
export function querentSource(operations, from) {
  return printModule(operations, {
    header: [`import { Q } from "${from}";`, "declare const data: unknown;"],
    stripped: true,
    printRun: (operation) => `Q.query(${printQuerent(operation)}).parse(data)`,
  });
}

/** `from` names genql's generated client. */
export function genqlSource(operations, from) {
  return printModule(operations, {
    header: [`import { createClient } from "${from}";`, "const client = createClient();"],
    printRun: (operation) => `await client.query({ ${printGenql(operation)} })`,
  });
}

/** `from` names gql.tada's generated introspection types. */
export function tadaSource(operations, from) {
  return printModule(operations, {
    header: [
      'import { initGraphQLTada, type ResultOf } from "gql.tada";',
      `import type { introspection } from "${from}";`,
      "const graphql = initGraphQLTada<{ introspection: introspection }>();",
      "declare function run<Document>(document: Document): ResultOf<Document>;",
    ],
    printRun: (operation) => `run(graphql(\`${graphqlText(operation)}\`))`,
  });
}
