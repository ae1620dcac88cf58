import {
  describeKind,
  fieldNode,
  isList,
  MAX_DEPTH,
  MAX_TEXT,
  refuse,
  TOO_DEEP,
  TOO_LARGE,
  type SelectionNode,
} from "@querent/ast";

/** Marks a field or fragment builder. JSON cannot hold a symbol, so data cannot forge one. */
export const SELECTION: unique symbol = Symbol.for("querent.selection");

/** Turns what was passed to `.select` into nodes. Callbacks are called with `scope`. */
export function toSelections(items: readonly unknown[], scope: object): SelectionNode[] {
  return (items.every(isSingle) ? items : flatten(items, scope)).map(toSelection);
}

function isSingle(item: unknown): boolean {
  return !isSkipped(item) && !isList(item) && !isCallback(item);
}

function isSkipped(item: unknown): boolean {
  return item === false || item === null || item === undefined;
}

function toSelection(item: unknown): SelectionNode {
  if (typeof item === "string" && item !== "") return fieldNode(item);
  if (!item) {
    const problem = `Cannot select ${item === "" ? "an empty string" : describeKind(item)}. In cond && item, the condition must be a Boolean. Write !!cond && item.`;
    refuse({ code: "invalid-selection", problem });
  }
  const node = (item as { [SELECTION]?: SelectionNode })[SELECTION]; // any value but null may be probed
  if (node) return node;
  const problem = `Cannot select ${describeKind(item)}. Pass a field name, Q.field(), Q.on(), Q.fragment(), a callback or a list of them.`;
  refuse({ code: "invalid-selection", problem });
}

/** The characters that any item is taken to need. */
const LEAST_ROOM = 4;

/** Makes no nodes, so that lists which double at each level are refused before they fill the memory. */
function flatten(root: unknown, scope: object): unknown[] {
  const flat: unknown[] = [];
  let room = MAX_TEXT;

  function visit(item: unknown, depth: number): void {
    if (depth > MAX_DEPTH) refuse(TOO_DEEP);
    room -= typeof item === "string" ? Math.max(item.length + 1, LEAST_ROOM) : LEAST_ROOM;
    if (room < 0) refuse(TOO_LARGE);
    if (isList(item)) for (const inner of item) visit(inner, depth + 1);
    else if (isCallback(item)) visit(item(scope), depth + 1);
    else if (!isSkipped(item)) flat.push(item);
  }

  visit(root, 0);
  return flat;
}

function isCallback(item: unknown): item is (scope: object) => unknown {
  return typeof item === "function";
}
