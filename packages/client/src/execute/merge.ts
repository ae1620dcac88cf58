import {
  bodyOf,
  NONE,
  responseKey,
  setOwn,
  toJSONValue,
  type ArgumentNode,
  type Data,
  type DirectiveNode,
  type FragmentNode,
  type SelectionNode,
  type ValueNode,
} from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import type { Query } from "@querent/paging";
import { mapFields } from "@querent/schema";
import { effectiveVariables, prepareOperation, requestOf } from "@querent/serializer";

/** The request for one query, with only the variables that it uses. */
export function requestFor({ node, variables }: Query): GraphQLRequest {
  // Paging makes nodes with many hidden classes, which would slow the serializer. This copy has the usual ones.
  const selections = mapFields(node.selections, undefined, undefined, (field) => field);
  const prepared = prepareOperation({ ...node, selections }, undefined, {
    isDerived: true,
  });
  const used: Data = {};
  for (const { name } of prepared.node.variables) {
    if (Object.hasOwn(variables, name)) setOwn(used, name, variables[name]);
  }
  return requestOf(prepared, used);
}

/** Equal for queries that can share a request: a directive on an operation applies to all of it. */
export function contextOf({ node, variables }: Query): string {
  return JSON.stringify(
    node.directives.map(({ name, arguments: fields }) => [
      name,
      toJSONValue({ kind: "Object", fields }, effectiveVariables(node, variables)),
    ]),
  );
}

/** One operation that holds all these queries, or all these mutations, each under its own prefix. */
export function mergeQueries(queries: readonly Query[]): Query {
  const renamed = queries.map((query, index) => withPrefix(query, `q${index}_`));
  const names = new Set(queries.map(({ node }) => node.name));
  return {
    node: {
      kind: "Operation",
      operation: queries[0]?.node.operation ?? "query",
      name: names.size === 1 ? queries[0]?.node.name : undefined,
      variables: renamed.flatMap(({ node }) => node.variables),
      directives: renamed[0]?.node.directives ?? NONE,
      selections: renamed.flatMap(({ node }) => node.selections),
    },
    variables: Object.fromEntries(renamed.flatMap(({ variables }) => Object.entries(variables))),
  };
}

/** Puts a prefix on a query's root keys, variables and fragments. */
function withPrefix({ node: operation, variables }: Query, prefix: string): Query {
  const fragments = new Map<FragmentNode, FragmentNode>();

  /** A fragment at the root is inlined, since its fields need aliases here but perhaps not elsewhere. */
  function root(node: SelectionNode): SelectionNode {
    if (node.kind === "Field") return selection({ ...node, alias: prefix + responseKey(node) });
    const { on, selections } = bodyOf(node);
    return {
      kind: "InlineFragment",
      on,
      directives: node.directives.map(directive),
      selections: selections.map(root),
    };
  }

  function selection(node: SelectionNode): SelectionNode {
    const directives = node.directives.map(directive);
    if (node.kind === "FragmentSpread") {
      return { ...node, directives, fragment: fragment(node.fragment) };
    }
    const selections = node.selections.map(selection);
    if (node.kind === "InlineFragment") return { ...node, directives, selections };
    return { ...node, directives, selections, arguments: node.arguments.map(argument) };
  }

  function fragment(node: FragmentNode): FragmentNode {
    const renamed = fragments.get(node) ?? {
      name: prefix + node.name,
      on: node.on,
      directives: node.directives.map(directive),
      selections: node.selections.map(selection),
    };
    fragments.set(node, renamed);
    return renamed;
  }

  const directive = (node: DirectiveNode): DirectiveNode => ({
    name: node.name,
    arguments: node.arguments.map(argument),
  });
  const argument = (node: ArgumentNode): ArgumentNode => ({
    name: node.name,
    value: value(node.value),
  });

  function value(node: ValueNode): ValueNode {
    if (node.kind === "Variable") return { ...node, name: prefix + node.name };
    if (node.kind === "List") return { kind: "List", values: node.values.map(value) };
    return node.kind === "Object" ? { kind: "Object", fields: node.fields.map(argument) } : node;
  }

  return {
    node: {
      ...operation,
      variables: operation.variables.map((variable) => ({
        ...variable,
        name: prefix + variable.name,
      })),
      directives: operation.directives.map(directive),
      selections: operation.selections.map(root),
    },
    variables: Object.fromEntries(
      Object.entries(variables).map(([name, given]) => [prefix + name, given]),
    ),
  };
}
