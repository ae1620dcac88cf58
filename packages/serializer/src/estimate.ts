import {
  argumentOf,
  changed,
  collectFields,
  isSkipped,
  toJSONValue,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";

/** The size of one request. */
export interface Estimate {
  /** The longest chain of nested fields. */
  depth: number;
  /** The number of fields, counting a fragment's wherever it is spread. */
  fields: number;
  /** The most nodes that the connections can return. GitHub allows 500,000. */
  nodes: number;
  /** What GitHub charges against its hourly limit. */
  points: number;
}

type Variables = ReadonlyMap<string, unknown>;

/** https://docs.github.com/en/graphql/overview/rate-limits-and-query-limits-for-the-graphql-api */
export function estimate(selections: readonly SelectionNode[], variables: Variables): Estimate {
  const total = { depth: 0, fields: 0, nodes: 0 };
  let requests = 0;

  function visit(nodes: readonly SelectionNode[], depth: number, parents: number): void {
    for (const group of collectFields(nodes).values()) {
      const size = group.reduce(
        (most, { field }) => Math.max(most, pageSize(field, variables) ?? -1),
        -1,
      );
      total.depth = Math.max(total.depth, depth);
      total.fields += 1;
      if (size >= 0) {
        total.nodes += parents * size;
        requests += parents;
      }
      const children = group.flatMap(({ field }) => field.selections);
      visit(children, depth + 1, size >= 0 ? parents * size : parents);
    }
  }

  visit(withoutSkipped(selections, variables), 1, 1);
  return { ...total, points: Math.max(1, Math.round(requests / 100)) };
}

function pageSize(field: FieldNode, variables: Variables): number | undefined {
  return [argumentOf(field, "first"), argumentOf(field, "last")]
    .map((node) => node && toJSONValue(node, variables))
    .find((size) => typeof size === "number");
}

function withoutSkipped(nodes: readonly SelectionNode[], variables: Variables): SelectionNode[] {
  return nodes
    .filter((node) => !isSkipped(node, variables))
    .flatMap((node) =>
      node.kind === "FragmentSpread"
        ? withoutSkipped(node.fragment.selections, variables)
        : changed(node, { selections: withoutSkipped(node.selections, variables) }),
    );
}
