// A connection with no size, no `.all()` and nothing that shows its end looks like a whole list. So its flag is selected and checked.

import {
  changed,
  checkDepth,
  collectFields,
  getOwn,
  isList,
  isRecord,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import { mapFields, type Schema } from "@querent/schema";
import { argumentsOf, hasLeaf, keysAt, selectPaths, SIZE_NAMES, valueAt } from "@querent/styles";

import { PagingError, type Path } from "./errors";

const FLAG = "pageInfo.hasNextPage";
const ALIAS = "_unsized";
/** In the JSON of some arguments: a size, at any depth, that is not null. */
const SIZE = new RegExp(`"(?:${SIZE_NAMES.join("|")})":[^n]`);
const MORE =
  "The server has more rows than it sent. Mark the field with .all() to get them all, or pass first to get only some.";

const selects = (nodes: readonly SelectionNode[], ...paths: string[]): boolean =>
  paths.some((path) => keysAt(nodes, path).length > 0);
const showsEnd = (nodes: readonly SelectionNode[]): boolean =>
  selects(nodes, "edges.cursor") || keysAt(nodes, "pageInfo").some(([key]) => key !== ALIAS);

/** The query with those flags selected, or `undefined` if it has no such connection. */
export function withUnsizedChecks(
  node: OperationNode,
  schema: Schema,
  values: ReadonlyMap<string, unknown>,
): OperationNode | undefined {
  let isChanged = false;
  const selections = mapFields(
    node.selections,
    schema.root("query")?.name,
    schema,
    (field, parent) => {
      const definition = schema.field(parent, field.name);
      if (field.all || !definition?.composite?.field("pageInfo")) return field;
      const args = argumentsOf(field, values);
      const isUnsized =
        !SIZE.test(JSON.stringify(args)) && hasLeaf({ field, args, schema, definition }, FLAG);
      if (
        !isUnsized ||
        !selects(field.selections, "edges", "nodes") ||
        showsEnd(field.selections)
      ) {
        return field;
      }
      isChanged = true;
      return changed(field, {
        selections: [...field.selections, ...selectPaths([FLAG], () => ALIAS)],
      });
    },
  );
  return isChanged ? { ...node, selections } : undefined;
}

/** Throws if one of those flags is true in the data. */
export function checkUnsized(nodes: readonly SelectionNode[], data: unknown): void {
  const groups = new Map<unknown, [string, SelectionNode[]][]>();
  function visit(value: unknown, inner: readonly SelectionNode[], path: Path): void {
    checkDepth(path.length / 4);
    if (isList(value)) value.forEach((item, index) => visit(item, inner, [...path, index]));
    if (!isRecord(value) || inner.length === 0) return;
    if (valueAt(value, [ALIAS, "hasNextPage"]) === true && !showsEnd(inner)) {
      throw new PagingError(path, "short", MORE);
    }
    const fields =
      groups.get(inner) ??
      [...collectFields(inner)].map(([key, group]): [string, SelectionNode[]] => [
        key,
        group.flatMap(({ field }) => field.selections),
      ]);
    groups.set(inner, fields);
    for (const [key, below] of fields) {
      if (below.length > 0) visit(getOwn(value, key), below, [...path, key]);
    }
  }
  visit(data, nodes, []);
}
