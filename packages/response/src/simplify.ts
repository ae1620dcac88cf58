import { checkDepth, isList, isPlainObject, setOwn, type Data } from "@querent/ast";

import type { Simplified, StripOptions } from "./simplified";

/**
 * Strips Relay's `edges` and `node` from any response, guided by its shape. The input is never
 * changed; parts with nothing to strip are shared with it.
 *
 * @example
 * ```ts
 * simplify({ issues: { edges: [{ node: { number: 1 } }] } }); // { issues: [{ number: 1 }] }
 * ```
 */
export function simplify<T, const DropNulls extends boolean = false>(
  data: T,
  options?: StripOptions<DropNulls>,
): Simplified<T, DropNulls> {
  const stripper = new ShapeStripper(options?.dropNulls === true);
  const result = isPlainObject(data) ? stripper.members(data, 0) : stripper.value(data, 0);
  return result as Simplified<T, DropNulls>; // the type spells out the same rules
}

class ShapeStripper {
  constructor(private readonly dropNulls: boolean) {}

  value(value: unknown, depth: number): unknown {
    if (typeof value !== "object" || value === null) return value;
    checkDepth(depth);
    if (isList(value)) return value.map((item) => this.value(item, depth + 1));
    const { edges, nodes } = value as Data; // only read, and any object can be
    if ((edges === undefined) === (nodes === undefined)) return this.members(value, depth);

    const listKey = edges === undefined ? "nodes" : "edges";
    const list = edges === undefined ? nodes : edges;
    const strippable = list === null || (isList(list) && (list === nodes || list.every(isEdge)));
    if (!strippable || !isPlainObject(value)) return this.members(value, depth);
    return this.#connection(value, listKey, list && this.#items(list, listKey, depth + 2), depth);
  }

  /** Strips the levels below an object, and copies it only if one of them changes. */
  members(object: object, depth: number): object {
    const source = object as Data; // only read, and any object can be
    let copy: Data | undefined;
    for (const key in source) {
      const value = source[key];
      if (typeof value !== "object" || value === null) continue;
      if (!copy && !isPlainObject(source)) return object;
      const stripped = this.value(value, depth + 1);
      if (stripped !== value) setOwn((copy ??= { ...source }), key, stripped);
    }
    return copy ?? object;
  }

  #connection(source: Data, listKey: string, nodes: unknown[] | null, depth: number): unknown {
    if (!hasOtherKeys(source, listKey)) return nodes;
    const connection: Data = {};
    for (const key in source) {
      if (key === listKey) connection.nodes = nodes;
      else if (key !== "__typename") setOwn(connection, key, this.value(source[key], depth + 1));
    }
    return connection;
  }

  #items(list: readonly unknown[], listKey: string, depth: number): unknown[] {
    const items = list.map((entry) =>
      // `isEdge` has passed every entry of `edges`.
      listKey === "edges" ? this.#edge(entry as Data | null, depth) : this.value(entry, depth),
    );
    return this.dropNulls ? items.filter((item) => item !== null) : items;
  }

  #edge(edge: Data | null, depth: number): unknown {
    if (edge === null || edge.node === null) return null;
    if (!hasOtherKeys(edge, "node")) return this.value(edge.node, depth + 1);
    const $edge: Data = {};
    for (const key in edge) {
      if (key !== "node" && key !== "__typename") {
        setOwn($edge, key, this.value(edge[key], depth + 1));
      }
    }
    const node = this.value(edge.node, depth + 1);
    // A node that is itself a bare connection now has another key, so it keeps `nodes`.
    return isPlainObject(node) ? { ...node, $edge } : { nodes: node, $edge };
  }
}

function hasOtherKeys(object: Data, expected: string): boolean {
  for (const key in object) if (key !== expected && key !== "__typename") return true;
  return false;
}

/** An edge can go if it has a node, and any other fields have an object to move into. */
function isEdge(edge: unknown): boolean {
  if (edge === null) return true;
  if (typeof edge !== "object") return false;
  const { node } = edge as Data; // only read, and any object can be
  return (
    node !== undefined &&
    (node === null || !hasOtherKeys(edge as Data, "node") || isPlainObject(node))
  );
}
