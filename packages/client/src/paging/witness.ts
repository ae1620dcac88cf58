import {
  argumentOf,
  collectFields,
  isList,
  isRecord,
  responseKey,
  type Data,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";

import { FORWARD, type PageHelper } from "./helpers";
import { narrow, withArguments } from "./edit";

/**
 * Proof of reaching the same parent when it has no id. Its cursor is not enough, as many servers
 * make cursors from positions. So one field of the connection's first node is fetched again.
 */
export class Witness {
  private constructor(
    private readonly helper: PageHelper,
    /** The keys from the connection down to a leaf. */
    private readonly keys: readonly string[],
    private readonly expected: string | undefined,
  ) {}

  static of(
    connection: Data,
    selections: readonly SelectionNode[],
    helper: PageHelper,
  ): Witness | undefined {
    const { direction, field } = helper;
    if (!argumentOf(field, direction.size)) return undefined;
    const known = leafPaths(selections, ["edges", "nodes"]).filter(
      (keys) => valueAt(connection, keys, direction === FORWARD) !== undefined,
    );
    const keys = known.find((path) => path.at(-1) === "id") ?? known[0];
    return keys && new Witness(helper, keys, valueAt(connection, keys, direction === FORWARD));
  }

  get #alias(): string {
    return `${this.helper.alias}w`;
  }

  /** What to select beside `field`, the connection as the user wrote it. */
  select(field: FieldNode): FieldNode[] {
    const selections = selectPath(field.selections, this.keys);
    if (selections.length === 0) return [];
    return [
      {
        ...withArguments(field, { [this.helper.direction.size]: 1 }),
        alias: this.#alias,
        selections,
      },
    ];
  }

  confirms(parent: Data): boolean {
    return (
      valueAt(parent[this.#alias], this.keys, this.helper.direction === FORWARD) === this.expected
    );
  }
}

/** The leaves of the nodes: directly under `nodes`, or under `edges` and `node`. */
function leafPaths(
  selections: readonly SelectionNode[],
  wrappers: readonly string[],
  depth = 0,
): string[][] {
  return [...collectFields(selections)].flatMap(([key, group]) => {
    const fields = group.map(({ field }) => field);
    const inner = fields.flatMap((field) => field.selections);
    const name = fields[0]?.name ?? "";
    if (inner.length === 0) {
      return depth > 0 && name !== "__typename" && name !== "cursor" ? [[key]] : [];
    }
    if (!wrappers.includes(name)) return [];
    return leafPaths(inner, name === "edges" ? ["node"] : [], depth + 1).map((keys) => [
      key,
      ...keys,
    ]);
  });
}

function selectPath(
  nodes: readonly SelectionNode[],
  [key, ...below]: readonly string[],
): SelectionNode[] {
  return narrow(nodes, (field) => {
    if (responseKey(field) !== key) return [];
    const selections = selectPath(field.selections, below);
    return below.length > 0 && selections.length === 0 ? [] : [{ ...field, selections }];
  });
}

/** As JSON, from the node that paging starts with. */
function valueAt(
  connection: unknown,
  [list = "", ...keys]: readonly string[],
  isForward: boolean,
): string | undefined {
  const items = isRecord(connection) ? connection[list] : undefined;
  const start = isList(items) ? items.at(isForward ? 0 : -1) : undefined;
  return JSON.stringify(
    keys.reduce((value, key) => (isRecord(value) ? value[key] : undefined), start),
  );
}
