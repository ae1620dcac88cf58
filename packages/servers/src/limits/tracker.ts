import SchemaBuilder from "@pothos/core";
import ComplexityPlugin from "@pothos/plugin-complexity";
import RelayPlugin, { resolveArrayConnection } from "@pothos/plugin-relay";
import { printSchema, type GraphQLSchema } from "graphql";

// Issues with comments with reactions. Most lists have a few rows, and some have hundreds.

export interface Row {
  readonly id: string;
  readonly text: string;
  readonly rows: readonly Row[];
}

export const LEVELS = ["issues", "comments", "reactions"] as const;

function rowsOf(count: number, prefix: string, below: (id: string, index: number) => Row[]): Row[] {
  return Array.from({ length: count }, (_, index) => {
    const id = `${prefix}-${index}`;
    return { id, text: `Text of ${id}`, rows: below(id, index) };
  });
}

export const ISSUES: readonly Row[] = rowsOf(240, "i", (issueId, issue) =>
  rowsOf(issue % 30 === 7 ? 110 + issue : issue % 4, issueId, (commentId, comment) =>
    rowsOf(
      (issue + comment) % 150 === 12 ? 120 + comment : (issue + comment) % 3,
      commentId,
      () => [],
    ),
  ),
);

const flatten = (rows: readonly Row[]): Row[] => rows.flatMap((row) => [row, ...flatten(row.rows)]);
const BY_ID = new Map(flatten(ISSUES).map((row) => [row.id, row]));

/** The schema, as Pothos builds it. `limit` turns on its complexity plugin. */
export function trackerSchema(limit?: {
  complexity: number;
  depth: number;
  breadth: number;
}): GraphQLSchema {
  const builder = new SchemaBuilder({
    plugins: limit ? [RelayPlugin, ComplexityPlugin] : [RelayPlugin],
    complexity: { limit },
    relay: {},
  });
  const typeOf = (name: string, depth: number): ReturnType<typeof builder.objectRef<Row>> => {
    const type = builder.objectRef<Row>(name);
    builder.node(type, {
      id: { resolve: ({ id }) => id },
      loadOne: (id) => BY_ID.get(id),
      isTypeOf: (row) => (row as Row).id.split("-").length === depth + 1, // every node is a row
      fields: (t) => ({ text: t.exposeString("text") }),
    });
    return type;
  };
  const [issue, comment, reaction] = [
    typeOf("Issue", 1),
    typeOf("Comment", 2),
    typeOf("Reaction", 3),
  ];
  for (const [parent, name, type] of [
    [issue, "comments", comment],
    [comment, "reactions", reaction],
  ] as const) {
    builder.objectField(parent, name, (t) =>
      t.connection({ type, resolve: ({ rows }, args) => resolveArrayConnection({ args }, rows) }),
    );
  }
  builder.queryType({
    fields: (t) => ({
      issues: t.connection({
        type: issue,
        resolve: (_, args) => resolveArrayConnection({ args }, ISSUES),
      }),
      issue: t.field({
        type: issue,
        args: { number: t.arg.int({ required: true }) },
        resolve: (_, { number }) => ISSUES[number % ISSUES.length],
      }),
    }),
  });
  return builder.toSchema();
}

export const trackerSDL = (): string => printSchema(trackerSchema());
