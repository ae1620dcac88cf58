// A connection with no size, no `.all()` and nothing that shows its end looks like a whole list. So its flag is selected and checked.

import { changed, dig, type FieldNode, type OperationNode, type SelectionNode } from "@querent/ast";
import { mapFields, type Schema } from "@querent/schema";
import { argumentsOf, hasLeaf, keysAt, selectPaths, SIZE_NAMES } from "@querent/styles";

import { PagingError } from "./errors";
import { visitFields } from "./read/visit-fields";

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
  function withFlag(field: FieldNode, parent: string | undefined): FieldNode {
    const { all, name, selections } = field;
    const definition = schema.field(parent, name);
    if (all || !definition?.composite?.field("pageInfo")) return field;
    const args = argumentsOf(field, values);
    const looksWhole = selects(selections, "edges", "nodes") && !showsEnd(selections);
    const hasFlag = hasLeaf({ field, args, schema, definition }, FLAG);
    if (!looksWhole || !hasFlag || SIZE.test(JSON.stringify(args))) return field;
    isChanged = true;
    return changed(field, { selections: [...selections, ...selectPaths([FLAG], () => ALIAS)] });
  }
  const selections = mapFields(node.selections, schema.root("query")?.name, schema, withFlag);
  return isChanged ? { ...node, selections } : undefined;
}

/** Throws if one of those flags is true in the data. */
export function checkUnsized(node: OperationNode, data: unknown): void {
  visitFields(data, { node }, (object, { key, beside }, path) => {
    const hasMore = key === ALIAS && dig(object, ALIAS, "hasNextPage") === true;
    if (hasMore && !showsEnd(beside)) throw new PagingError(path, "short", MORE);
  });
}
