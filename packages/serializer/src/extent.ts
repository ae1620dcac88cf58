import {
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
} from "@querent/ast";

/**
 * Refuses a tree that is too deep or too large, without allocating. It runs first, and counts a
 * fragment wherever it is spread, so every later walk may recurse and expand fragments freely.
 */
export class Extent {
  /** Whether any field is marked with `.all()`. */
  paged = false;
  #room = MAX_TEXT;

  constructor(root: RootNode) {
    if (root.kind !== "Operation") {
      this.#selections([root], 1);
      return;
    }
    for (const variable of root.variables) {
      if (variable.default) this.#value(variable.default, 0);
      this.#directives(variable.directives);
    }
    this.#directives(root.directives);
    this.#selections(root.selections, 1);
  }

  /** Spends no more than the text will really take. */
  #spend(characters: number): void {
    this.#room -= characters;
    if (this.#room < 0) refuse(TOO_LARGE);
  }

  #selections(nodes: readonly SelectionNode[], depth: number): void {
    if (depth > MAX_DEPTH) refuse(TOO_DEEP);
    for (const node of nodes) {
      let children: readonly SelectionNode[];
      if (node.kind === "Field") {
        this.#spend(node.name.length + (node.alias?.length ?? 0) + 1);
        if (node.arguments.length > 0) this.#arguments(node.arguments, 0);
        if (node.all) this.paged = true;
        children = node.selections;
      } else if (node.kind === "InlineFragment") {
        this.#spend("...{}".length);
        children = node.selections;
      } else {
        this.#spend("...F".length);
        this.#directives(node.fragment.directives);
        children = node.fragment.selections;
      }
      if (node.directives.length > 0) this.#directives(node.directives);
      if (children.length > 0) this.#selections(children, depth + 1);
    }
  }

  #directives(nodes: readonly DirectiveNode[]): void {
    for (const node of nodes) {
      this.#spend(node.name.length + 1);
      this.#arguments(node.arguments, 0);
    }
  }

  #arguments(nodes: readonly ArgumentNode[], depth: number): void {
    for (const { name, value } of nodes) {
      this.#spend(name.length + 1);
      this.#value(value, depth);
    }
  }

  #value(node: ValueNode, depth: number): void {
    this.#spend(node.kind === "String" ? node.value.length + 2 : 2);
    if (node.kind !== "List" && node.kind !== "Object") return;
    if (depth === MAX_DEPTH) refuse(TOO_DEEP);
    if (node.kind === "Object") this.#arguments(node.fields, depth + 1);
    else for (const value of node.values) this.#value(value, depth + 1);
  }
}

/** The exact limit, which escapes, indentation and wide characters may yet pass. */
export function withinLimit(text: string): string {
  const mightPass = text.length * 3 > MAX_TEXT;
  if (mightPass && new TextEncoder().encode(text).length > MAX_TEXT) refuse(TOO_LARGE);
  return text;
}
