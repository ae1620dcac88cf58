// A small GraphQL server on loopback. Issues are made up on demand, so any number of them is free.
import assert from "node:assert/strict";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import {
  buildSchema,
  getOperationAST,
  Kind,
  parse,
  validate,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type SelectionSetNode,
} from "graphql";
import type { GraphQLRequest } from "querent";
import { issue } from "../server.js";
import { loadServers } from "../setup.js";

const schema = buildSchema(`
  type Query { repository(owner: String!, name: String!): Repository }
  type Repository { issues(first: Int!, after: String, states: [IssueState!]): IssueConnection! }
  enum IssueState { OPEN CLOSED }
  type IssueConnection { edges: [IssueEdge!]!, pageInfo: PageInfo! }
  type IssueEdge { cursor: String!, node: Issue! }
  type Issue { number: Int!, title: String!, url: String!, id: ID! }
  type PageInfo {
    hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String
  }
`);

const [total = 0, latencyMs = 0] = process.argv.slice(2).map(Number);

function issues({ first, after }: Data): object {
  const start = Number(after ?? 0);
  const end = Math.min(start + Number(first), total);
  const edges = [];
  for (let number = start + 1; number <= end; number++) {
    edges.push({ cursor: String(number), node: issue(number) });
  }
  const pageInfo = {
    hasNextPage: end < total,
    hasPreviousPage: start > 0,
    startCursor: edges.at(0)?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { edges, pageInfo };
}

type Data = Record<string, unknown>;

const rootValue = { repository: { issues } };

/** Enough of an executor for plain fields and aliases. graphql-js's would double the rows' time. */
function select(value: unknown, set: SelectionSetNode | undefined, variables: Data): unknown {
  if (!set) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => select(item, set, variables));

  const result: Data = {};
  for (const field of set.selections) {
    assert.ok(field.kind === Kind.FIELD);
    const member = (value as Data)[field.name.value]; // the query is valid
    const resolved = member === issues ? issues(argsOf(field, variables)) : member;
    result[(field.alias ?? field.name).value] = select(resolved, field.selectionSet, variables);
  }
  return result;
}

function argsOf({ arguments: args = [] }: FieldNode, variables: Data): Data {
  return Object.fromEntries(
    args.map(({ name, value }) => [name.value, valueFromASTUntyped(value, variables)]),
  );
}

// Clients repeat one text, so remembering the last is enough.
let last: { query: string; document: DocumentNode; errors: readonly unknown[] } | undefined;

function answer({ query, variables = {} }: GraphQLRequest): object {
  if (query !== last?.query) {
    const document = parse(query);
    last = { query, document, errors: validate(schema, document) };
  }
  const { document, errors } = last;
  if (errors.length > 0) return { errors };
  return { data: select(rootValue, getOperationAST(document)?.selectionSet, variables) };
}

const { url } = await (
  await loadServers()
).serve(async (request, response) => {
  const body = JSON.stringify(answer((await json(request)) as GraphQLRequest)); // from our own rows
  if (latencyMs > 0) await setTimeout(latencyMs);
  response.setHeader("content-type", "application/json");
  response.end(body);
});
process.send?.(url);
process.on("disconnect", () => process.exit());
