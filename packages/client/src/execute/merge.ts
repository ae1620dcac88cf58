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

/** What a query's root keys, variables and fragments start with in a merged request. */
function prefixOf(index: number): string {
  return `q${index}_`;
}

/** The request for one query, with only the variables that it uses. */
export function requestFor({ node, variables }: Query): GraphQLRequest {
  // Paging makes nodes with many hidden classes, which would slow the serializer. This copy has the usual ones.
  const selections = mapFields(node.selections, undefined, undefined, (field) => field);
  const prepared = prepareOperation({ ...node, selections });
  const used: Data = {};
  for (const { name } of prepared.node.variables) {
    if (Object.hasOwn(variables, name)) setOwn(used, name, variables[name]);
  }
  return requestOf(prepared, used);
}

/** Equal for queries that can share a request: a directive on an operation applies to all of it. */
export function contextOf({ node, variables }: Query): string {
  if (node.directives.length === 0) return "";
  const values = effectiveVariables(node, variables);
  return JSON.stringify(
    node.directives.map(({ name, arguments: fields }) => [
      name,
      toJSONValue({ kind: "Object", fields }, values),
    ]),
  );
}

/** One query that asks for all the queries, each under its own prefix. */
export function mergeQueries(queries: readonly Query[]): Query {
  const renamed = queries.map((query, index) => new Renaming(prefixOf(index)).query(query));
  const names = new Set(queries.map(({ node }) => node.name));
  return {
    node: {
      kind: "Operation",
      operation: "query",
      name: names.size === 1 ? queries[0]?.node.name : undefined,
      variables: renamed.flatMap(({ node }) => node.variables),
      directives: renamed[0]?.node.directives ?? NONE,
      selections: renamed.flatMap(({ node }) => node.selections),
    },
    variables: Object.fromEntries(renamed.flatMap(({ variables }) => Object.entries(variables))),
  };
}

class Renaming {
  readonly #fragments = new Map<FragmentNode, FragmentNode>();

  constructor(private readonly prefix: string) {}

  query({ node, variables }: Query): Query {
    return {
      node: {
        ...node,
        variables: node.variables.map((variable) => ({
          ...variable,
          name: this.prefix + variable.name,
        })),
        directives: this.#directives(node.directives),
        selections: this.#roots(node.selections),
      },
      variables: Object.fromEntries(
        Object.entries(variables).map(([name, value]) => [this.prefix + name, value]),
      ),
    };
  }

  /** A fragment at the root is inlined, since its fields need aliases here but perhaps not elsewhere. */
  #roots(nodes: readonly SelectionNode[]): SelectionNode[] {
    return nodes.map((node) => {
      if (node.kind === "Field") {
        return { ...this.#selection(node), alias: this.prefix + responseKey(node) };
      }
      const { on, selections } = bodyOf(node);
      return {
        kind: "InlineFragment",
        on,
        directives: this.#directives(node.directives),
        selections: this.#roots(selections),
      };
    });
  }

  #selection(node: SelectionNode): SelectionNode {
    const directives = this.#directives(node.directives);
    if (node.kind === "FragmentSpread") {
      return { ...node, directives, fragment: this.#fragment(node.fragment) };
    }
    const selections = node.selections.map((child) => this.#selection(child));
    if (node.kind === "InlineFragment") return { ...node, directives, selections };
    return { ...node, directives, selections, arguments: this.#arguments(node.arguments) };
  }

  #fragment(node: FragmentNode): FragmentNode {
    const renamed = this.#fragments.get(node) ?? {
      name: this.prefix + node.name,
      on: node.on,
      directives: this.#directives(node.directives),
      selections: node.selections.map((child) => this.#selection(child)),
    };
    this.#fragments.set(node, renamed);
    return renamed;
  }

  #directives(nodes: readonly DirectiveNode[]): DirectiveNode[] {
    return nodes.map(({ name, arguments: args }) => ({ name, arguments: this.#arguments(args) }));
  }

  #arguments(nodes: readonly ArgumentNode[]): ArgumentNode[] {
    return nodes.map(({ name, value }) => ({ name, value: this.#value(value) }));
  }

  #value(node: ValueNode): ValueNode {
    if (node.kind === "Variable") return { ...node, name: this.prefix + node.name };
    if (node.kind === "List") {
      return { kind: "List", values: node.values.map((value) => this.#value(value)) };
    }
    return node.kind === "Object" ? { kind: "Object", fields: this.#arguments(node.fields) } : node;
  }
}
