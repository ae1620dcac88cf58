// The seeded operations as TypeScript source for Querent, genql and gql.tada.
import {
  getNullableType,
  isEnumType,
  isListType,
  isNonNullType,
  type GraphQLNamedType,
  type GraphQLType,
} from "graphql";
import { connectionOf, isLeaf, SCALAR_TYPES, targetOf, type Selection } from "./operations.js";

type PrintEnum = (name: string) => string;

/** GraphQL and JavaScript write values alike, apart from enums. */
function printValue(value: unknown, printEnum: PrintEnum): string {
  if (typeof value === "symbol") return printEnum(value.description ?? "");
  if (Array.isArray(value)) {
    return `[${value.map((item) => printValue(item, printEnum)).join(", ")}]`;
  }
  return typeof value === "object" && value
    ? `{ ${printEntries(value, printEnum)} }`
    : JSON.stringify(value);
}

function printEntries(values: object, printEnum: PrintEnum = JSON.stringify): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}: ${printValue(value, printEnum)}`)
    .join(", ");
}

function printGraphQL({ field, args, children }: Selection): string {
  const entries = printEntries(args, String);
  const head = entries ? `${field.name}(${entries})` : field.name;
  if (isLeaf(field)) return head;
  const body = `{ ${children.map(printGraphQL).join(" ")} }`;
  return `${head} ${connectionOf(field) ? `{ edges { node ${body} } }` : body}`;
}

function printQuerent({ field, args, children }: Selection): string {
  const entries = printEntries(args);
  const head = `Q.field("${field.name}")${entries && `.args({ ${entries} })`}`;
  if (isLeaf(field)) return entries ? head : `"${field.name}"`;
  return `${head}.${connectionOf(field) ? "nodes" : "select"}(${children.map(printQuerent).join(", ")})`;
}

function printGenql({ field, args, children }: Selection): string {
  const entries = printEntries(args);
  const inner = children.map(printGenql).join(", ");
  const body = connectionOf(field) ? `edges: { node: { ${inner} } }` : inner;
  const members = [entries && `__args: { ${entries} }`, body].filter(Boolean).join(", ");
  return `${field.name}: ${members ? `{ ${members} }` : "true"}`;
}

/** Puts `type`'s lists and nulls around the text of its named type. */
function wrapType(type: GraphQLType, named: string): string {
  const nullable = getNullableType(type);
  const text = isListType(nullable) ? `Array<${wrapType(nullable.ofType, named)}>` : named;
  return isNonNullType(type) || text.endsWith("| null") ? text : `${text} | null`;
}

function printLeafType(type: GraphQLNamedType): string {
  if (!isEnumType(type)) return SCALAR_TYPES[type.name] ?? "unknown";
  return type
    .getValues()
    .map(({ name }) => `"${name}"`)
    .join(" | ");
}

/** A member of the expected result. Querent's has its edges stripped, and the peers' do not. */
function printResult({ field, children }: Selection, stripped: boolean): string {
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

interface Dialect {
  readonly header: string[];
  readonly stripped?: boolean;
  readonly printRun: (operation: Selection, index: number) => string;
}

/** A module that assigns the result of each operation to its expected type. */
function printModule(
  operations: Selection[],
  { header, stripped = false, printRun }: Dialect,
): string {
  const blocks = operations.map((operation, index) =>
    [
      `const result${index} = ${printRun(operation, index)};`,
      `export const checked${index}: { ${printResult(operation, stripped)} } = result${index};`,
    ].join("\n"),
  );
  const canary = [
    "// @ts-expect-error If the types did not load, every result would be `any` and would pass.",
    `export const wrong: { ${operations[0]?.field.name}: number } = result0;`,
  ];
  return `${[header.join("\n"), ...blocks, canary.join("\n")].join("\n\n")}\n`;
}

/** The GraphQL text of one operation. */
export const graphqlText = (operation: Selection): string => `query { ${printGraphQL(operation)} }`;

/** `from` names the module that `querent generate` wrote. */
export function querentSource(
  operations: Selection[],
  from: string,
  { halfInline = false } = {},
): string {
  const client = [
    'import { createClient } from "querent/client";',
    'const client = createClient({ url: "" });',
  ];
  return printModule(operations, {
    header: [
      `import { Q } from "${from}";`,
      "declare const data: unknown;",
      ...(halfInline ? client : []),
    ],
    stripped: true,
    printRun: (operation, index) => {
      const chain = `Q.query(${printQuerent(operation)})`;
      return halfInline && index % 2 === 1 ? `await client.run(${chain})` : `${chain}.parse(data)`;
    },
  });
}

/** `from` names genql's generated client. */
export function genqlSource(operations: Selection[], from: string): string {
  return printModule(operations, {
    header: [`import { createClient } from "${from}";`, "const client = createClient();"],
    printRun: (operation) => `await client.query({ ${printGenql(operation)} })`,
  });
}

/** `from` names gql.tada's generated introspection types. */
export function tadaSource(operations: Selection[], from: string): string {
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
