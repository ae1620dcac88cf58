import {
  checkDepth,
  collectFields,
  getOwn,
  inlineFragmentNode,
  isList,
  isRecord,
  obtain,
  type Data,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";

import type { Path } from "../errors";
import { bodiesOf } from "../plan/levels";

/** All the fields that are selected under one response key. */
interface Selected {
  readonly key: string;
  /** The name of their type, if a schema gives it. */
  readonly type: string | undefined;
  readonly below: readonly SelectionNode[];
  /** All that is selected of their parent. */
  readonly beside: readonly SelectionNode[];
}

/** Visits each object in an operation's data, once for each key that is selected of it. */
export function visitFields(
  data: unknown,
  { node, schema }: { readonly node: OperationNode; readonly schema?: Schema | undefined },
  visit: (object: Data, selected: Selected, path: Path) => void,
): void {
  const known = new Map<unknown, Selected[]>();
  const keysOf = (nodes: readonly SelectionNode[]): Selected[] =>
    [...collectFields(nodes)].map(([key, group]) => {
      const below = bodiesOf(group, schema);
      return { key, type: below.find(({ on }) => on)?.on, below, beside: nodes };
    });

  function walk(value: unknown, nodes: readonly SelectionNode[], path: Path): void {
    const keys = obtain(known, nodes, () => keysOf(nodes));
    if (keys.length === 0) return;
    checkDepth(path.length);
    if (isList(value)) value.forEach((item, index) => walk(item, nodes, [...path, index]));
    if (!isRecord(value)) return;
    for (const selected of keys) {
      visit(value, selected, path);
      const inner = getOwn(value, selected.key);
      if (typeof inner === "object") walk(inner, selected.below, [...path, selected.key]);
    }
  }
  walk(data, [inlineFragmentNode(schema?.root(node.operation)?.name, node.selections)], []);
}
