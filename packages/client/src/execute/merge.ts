import { operationNode, responseKey, toJSONValue } from "@querent/ast";
import { BuildError, type GraphQLRequest } from "@querent/builder";
import { mapNames, type Query } from "@querent/paging";
import { effectiveVariables, prepareOperation, requestOf } from "@querent/serializer";
import { narrow } from "@querent/styles";

export function requestFor({ node, variables, prepared }: Query): GraphQLRequest {
  if (prepared) return requestOf(prepared, variables);
  const derived = prepareOperation(node, undefined, { isDerived: true });
  // Of merged queries, only the first keeps the directives on its operation, and their variables.
  const used = new Set(derived.node.variables.map(({ name }) => name));
  const values = Object.entries(variables).filter(([name]) => used.has(name));
  return requestOf(derived, Object.fromEntries(values));
}

/** One request for all these queries, or all these mutations. Each may be within the serializer's own limits, and their sum over them. */
export function mergedRequestFor(queries: readonly Query[]): GraphQLRequest | BuildError {
  const [only, another] = queries;
  try {
    return requestFor(only && !another ? only : merge(queries));
  } catch (error) {
    if (error instanceof BuildError) return error;
    throw error;
  }
}

/** Equal for queries that can share a request: a directive on an operation applies to all of it. */
export function contextOf({ node, variables }: Query): string {
  const directives = node.directives.map(({ name, arguments: fields }) => [
    name,
    toJSONValue({ kind: "Object", fields }, effectiveVariables(node, variables)),
  ]);
  return JSON.stringify(directives);
}

function merge(queries: readonly Query[]): Query {
  const renamed = queries.map((query, index) => withPrefix(query, `q${index}_`));
  const nodes = renamed.map(({ node }) => node);
  const { operation = "query", name, directives } = nodes[0] ?? {};
  const node = operationNode(
    operation,
    nodes.flatMap(({ selections }) => selections),
    nodes.every((one) => one.name === name) ? name : undefined,
    nodes.flatMap(({ variables }) => variables),
    directives,
  );
  const values = renamed.flatMap(({ variables }) => Object.entries(variables));
  return { node, variables: Object.fromEntries(values) };
}

/** Puts a prefix on a query's root keys, variables and fragments. */
function withPrefix({ node, variables }: Query, prefix: string): Query {
  // A fragment at the root is inlined, since its fields need aliases here but perhaps not elsewhere.
  const selections = narrow(node.selections, (one) => [
    { ...one, alias: prefix + responseKey(one) },
  ]);
  const body = mapNames({ ...node, selections }, (name) => prefix + name);
  const definitions = node.variables.map((one) => ({ ...one, name: prefix + one.name }));
  const values = Object.entries(variables).map(([name, value]) => [prefix + name, value] as const);
  return {
    node: { ...node, ...body, variables: definitions },
    variables: Object.fromEntries(values),
  };
}
