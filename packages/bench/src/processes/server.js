// A small GraphQL server on loopback. Issues are made up on demand, so any number of them is free.
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { buildSchema, parse, validate, valueFromASTUntyped } from "graphql";
import { issue } from "../server.js";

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

const total = Number(process.argv[2]);

function issues({ first, after }) {
  const start = Number(after ?? 0);
  const end = Math.min(start + first, total);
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

const rootValue = { repository: { issues } };

/** Enough of an executor for plain fields and aliases. graphql-js's would double the rows' time. */
function select(value, selectionSet, variables) {
  if (!selectionSet) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => select(item, selectionSet, variables));

  const result = {};
  for (const field of selectionSet.selections) {
    const member = value[field.name.value];
    const resolved = typeof member === "function" ? member(argsOf(field, variables)) : member;
    result[(field.alias ?? field.name).value] = select(resolved, field.selectionSet, variables);
  }
  return result;
}

function argsOf(field, variables) {
  return Object.fromEntries(
    field.arguments.map(({ name, value }) => [name.value, valueFromASTUntyped(value, variables)]),
  );
}

// Clients repeat one text, so remembering the last is enough.
let last = {};

function answer({ query, variables }) {
  if (query !== last.query) {
    const document = parse(query);
    last = { query, document, errors: validate(schema, document) };
  }
  const { document, errors } = last;
  if (errors.length > 0) return { errors };
  return { data: select(rootValue, document.definitions[0].selectionSet, variables) };
}

const server = createServer(async (request, response) => {
  const body = JSON.stringify(answer(await json(request)));
  response.setHeader("content-type", "application/json");
  response.end(body);
});
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}/`));
process.on("disconnect", () => process.exit());
