import {
  bodyOf,
  isMarked,
  isReused,
  MAX_DEPTH,
  MAX_TEXT,
  refuse,
  TOO_DEEP,
  TOO_LARGE,
  type ArgumentNode,
  type DirectiveNode,
  type RootNode,
  type SelectionNode,
  type ValueNode,
  type VariableDefinitionNode,
} from "@querent/ast";

/** What a selection set takes: never more characters than its text will, and its levels. */
interface Extent {
  size: number;
  depth: number;
  /** Whether any field is marked with `.all()`. */
  paged: boolean;
  /** Whether anything has `.required()`, `.orThrow()` or `.only()`. */
  marked: boolean;
}

const remembered = new WeakMap<readonly SelectionNode[], Extent>();

/**
 * Refuses a tree that is too deep or too large, as the writer would, for the steps that rewrite it before
 * that. It counts a fragment wherever it is spread, so those may recurse and expand fragments freely.
 */
export function extentOf(root: RootNode): Extent {
  const extent = { size: 0, depth: 0, paged: false, marked: false };
  if (root.kind === "Operation") addDirectives(extent, root.directives);
  addSelections(extent, root.kind === "Operation" ? root.selections : [root], 1);
  return extent;
}

function spend(extent: Extent, characters: number): void {
  extent.size += characters;
  if (extent.size > MAX_TEXT) refuse(TOO_LARGE);
}

function reach(extent: Extent, depth: number): void {
  if (depth > MAX_DEPTH) refuse(TOO_DEEP);
  if (depth > extent.depth) extent.depth = depth;
}

function addSelections(extent: Extent, nodes: readonly SelectionNode[], depth: number): void {
  reach(extent, depth);
  for (const node of nodes) {
    if (node.kind === "Field") {
      spend(extent, node.name.length + 1);
      if (node.arguments.length > 0) addArguments(extent, node.arguments, 0);
      if (node.all) extent.paged = true;
    } else {
      spend(extent, "...".length);
      if (node.kind === "FragmentSpread") addDirectives(extent, node.fragment.directives);
    }
    if (isMarked(node)) extent.marked = true;
    if (node.directives.length > 0) addDirectives(extent, node.directives);
    const { selections } = bodyOf(node);
    if (selections.length === 0) continue;
    (isReused(selections) ? addReused : addSelections)(extent, selections, depth + 1);
  }
}

function addReused(extent: Extent, nodes: readonly SelectionNode[], depth: number): void {
  let own = remembered.get(nodes);
  if (!own) {
    own = { size: 0, depth: 0, paged: false, marked: false };
    addSelections(own, nodes, depth);
    own.depth -= depth;
    remembered.set(nodes, own);
  }
  spend(extent, own.size);
  reach(extent, depth + own.depth);
  extent.paged ||= own.paged;
  extent.marked ||= own.marked;
}

function addDirectives(extent: Extent, nodes: readonly DirectiveNode[]): void {
  for (const node of nodes) {
    spend(extent, 1);
    addArguments(extent, node.arguments, 0);
  }
}

function addArguments(extent: Extent, nodes: readonly ArgumentNode[], depth: number): void {
  for (const { value } of nodes) addValue(extent, value, depth);
}

function addValue(extent: Extent, node: ValueNode, depth: number): void {
  spend(extent, node.kind === "String" ? node.value.length + 2 : 2);
  if (node.kind !== "List" && node.kind !== "Object") return;
  if (depth === MAX_DEPTH) refuse(TOO_DEEP);
  if (node.kind === "Object") addArguments(extent, node.fields, depth + 1);
  else for (const value of node.values) addValue(extent, value, depth + 1);
}

/** A variable's default and directives are coerced before they are written, with or without a schema. */
export function limitDeclarations(nodes: readonly VariableDefinitionNode[]): void {
  const extent = { size: 0, depth: 0, paged: false, marked: false };
  for (const node of nodes) {
    if (node.default) addValue(extent, node.default, 0);
    addDirectives(extent, node.directives);
  }
}

/** The exact limit, which escapes, indentation and wide characters may yet pass. */
export function withinLimit(text: string): string {
  const mightPass = text.length * 3 > MAX_TEXT;
  if (mightPass && new TextEncoder().encode(text).length > MAX_TEXT) refuse(TOO_LARGE);
  return text;
}
