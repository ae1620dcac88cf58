import { buildSchema, GraphQLError, graphqlSync } from "graphql";
import { Q } from "querent";

import { clientWith, reply, times } from "../in-memory";

const f = Q.field;

export const schema = buildSchema(`
  type Query { unused: Int }
  type Mutation { add(n: Int!): Payload  strictAdd(n: Int!): Payload! }
  type Payload { n: Int  errors: [String!]! }`);

export const opOf = (name = "add") =>
  Q.mutation(
    f(name)
      .args({ n: Q.var("n", "Int!") })
      .orThrow({ errors: "errors" })
      .select(f("n").required(), "errors"),
  );

export const add = opOf();

export const entries = (numbers, op = add) => numbers.map((n) => [op, { n }]);

export const upTo = (count) => times(count, (n) => n);

/** One letter for each result: fulfilled, rejected, unknown or skipped. */
export const letters = (results) => results.map(({ status }) => status[0]).join("");

/** -1 fails at the root, -2 in the payload's errors, and -3 below the root after the write. */
export function store() {
  const written = [];
  function add({ n }) {
    if (n === -1) throw new GraphQLError("No", { extensions: { code: "TAKEN" } });
    if (n === -2) return { errors: ["Taken"] };
    written.push(n);
    return { n: n === -3 ? new Error("Lost") : n === -4 ? null : n, errors: [] };
  }
  return { written, rootValue: { add, strictAdd: add } };
}

/** `intercept` may answer a request itself. It gets the request's number, variables and count of root fields, and a function that executes them. */
export function inMemory(intercept: any = () => undefined, options = {}) {
  const { written, rootValue } = store();
  const made = clientWith(async ({ query, variables }, number) => {
    const execute = () =>
      reply(graphqlSync({ schema, source: query, variableValues: variables, rootValue }));
    return (
      (await intercept({ number, variables, roots: query.match(/dd\(/g)?.length, execute })) ??
      execute()
    );
  }, options);
  return { ...made, written };
}

export const errors = (status, ...list) => reply({ errors: list }, status);
export const TOO_MANY = "Number of mutations exceed the limit of 4";
export const at = [{ line: 1, column: 1 }];
