import {
  at,
  checkFragmentName,
  isBare,
  isReused,
  MAX_DEPTH,
  MAX_TEXT,
  quote,
  refuse,
  responseKey,
  TOO_DEEP,
  TOO_LARGE,
  type ArgumentRules,
  type RootNode,
  type FieldNode,
  type FragmentNode,
  type Issues,
  type OperationNode,
  type Place,
  type SelectionNode,
} from "@querent/ast";

import { Findings, type Definition } from "./findings";
import { hasPlainlyDistinctKeys } from "./merging";
import { ValueWriter } from "./write-values";

/** A fragment's definition or a reused selection set, written on its own. */
interface Part {
  readonly text: string;
  readonly found: Findings;
}

const remembered = new WeakMap<object, Part>();

/**
 * Writes compact text, and checks the grammar and the limits on size as it goes. The text is of use only
 * if no issue was added. Once a tree has been through here, later steps may recurse and expand fragments freely.
 */
export class Writer {
  found = new Findings();
  private readonly values: ValueWriter;
  /** Parts that hold for this tree only. */
  #own: Map<object, Part> | undefined;

  constructor(
    private readonly issues: Issues,
    private readonly allowsAnyKey = false,
  ) {
    this.values = new ValueWriter(issues, this.found.uses, allowsAnyKey);
  }

  /** The keyword, name and variables. It is written last, since the body tells what the variables are. */
  head({ operation, name, variables }: OperationNode): string {
    const { values } = this;
    values.buffer.write(operation);
    if (name !== undefined) values.name(" ", name, undefined);
    values.definitions(variables);
    return values.buffer.take();
  }

  body(node: RootNode): string {
    const { values } = this;
    if (node.kind === "Operation") {
      values.directives(node.directives, undefined);
      this.#required(node.selections, undefined, 0, "The operation");
    } else {
      this.#selection("", node, undefined, 1);
    }
    const text = values.buffer.take();
    if (text.length + this.found.spread > MAX_TEXT) refuse(TOO_LARGE);
    return text;
  }

  /** The fragments that were spread, each once. */
  definitions(): readonly Definition[] {
    if (this.found.fragments.length < 2) return this.found.fragments;
    const byName = new Map<string, Definition>();
    for (const definition of this.found.fragments) {
      const { name } = definition.node;
      const namesake = byName.get(name) ?? definition;
      byName.set(name, namesake);
      if (namesake.text === definition.text) continue;
      const problem = `Two different fragments are named ${quote(name)}. Rename one.`;
      this.issues.add("conflict", at(undefined, "fragment", name), problem);
    }
    return [...byName.values()];
  }

  /** `depth` is the number of selection sets around it. */
  #selection(before: string, node: SelectionNode, parent: Place, depth: number): void {
    if (node.kind === "Field") return this.#field(before, node, parent, depth);
    const { values } = this;
    if (node.only) this.found.marked = true;
    values.buffer.write(before);
    if (node.kind === "InlineFragment") {
      if (node.on === undefined) values.buffer.write("...");
      else values.name("...on ", node.on, parent);
      values.directives(node.directives, parent);
      return this.#required(node.selections, parent, depth, "An inline fragment");
    }
    const { fragment } = node;
    const place = at(parent, "fragment", fragment.name);
    values.name("...", fragment.name, parent, checkFragmentName);
    values.directives(node.directives, place);
    const { length } = this.#part(fragment, depth, () => this.#define(fragment, place, depth));
    this.found.spread += length;
    if (this.found.spread > values.buffer.maxLength) refuse(TOO_LARGE);
  }

  #field(before: string, node: FieldNode, parent: Place, depth: number): void {
    const { values } = this;
    if (node.scalarsExcept) return this.#unexpanded(parent);
    if (node.alias !== undefined) values.name(before, node.alias, parent);
    values.name(node.alias === undefined ? before : ":", node.name, parent);
    if (node.all) this.found.paged = true;
    if (node.marks) this.found.marked = true;
    if (isBare(node)) return;

    const place = at(parent, "field", responseKey(node));
    if (node.arguments.length > 0) values.arguments(node.arguments, place);
    if (node.rules) this.#rules(node.rules, place);
    if (node.directives.length > 0) values.directives(node.directives, place);
    if (node.selections.length > 0) this.#set(node.selections, place, depth);
  }

  #rules(list: readonly ArgumentRules[], place: Place): void {
    for (const rules of list) {
      for (const fault of rules.faults) this.issues.addFault(fault, place, "argument");
      this.found.rules.push({ rules, place });
    }
  }

  /** A fault above it, such as a misspelt parent, also leaves one. */
  #unexpanded(place: Place): void {
    if (this.issues.found.length > 0) return;
    const problem =
      "Q.scalarFields() needs its parent's type. Start the operation with a generated Q.";
    this.issues.add("invalid-selection", place, problem);
  }

  #define(node: FragmentNode, place: Place, depth: number): string {
    const { values } = this;
    values.name("fragment ", node.name, place?.parent, checkFragmentName);
    values.name(" on ", node.on, place);
    values.directives(node.directives, place);
    this.#required(node.selections, place, depth, "The fragment");
    const text = values.buffer.takeFlat();
    this.found.fragments.unshift({ node, text });
    return text;
  }

  #required(nodes: readonly SelectionNode[], place: Place, depth: number, subject: string): void {
    if (nodes.length > 0) return this.#set(nodes, place, depth);
    this.issues.add(
      "empty-selection",
      place,
      `${subject} selects nothing. Add at least one field.`,
    );
  }

  #set(nodes: readonly SelectionNode[], place: Place, depth: number): void {
    if (isReused(nodes)) this.#reused(nodes, place, depth);
    else this.#selections(nodes, place, depth);
  }

  #reused(nodes: readonly SelectionNode[], place: Place, depth: number): void {
    const { buffer } = this.values;
    const text = this.#part(nodes, depth, () => {
      this.#selections(nodes, place, depth);
      return buffer.takeFlat();
    });
    buffer.write(text);
  }

  #selections(nodes: readonly SelectionNode[], place: Place, depth: number): void {
    const { found } = this;
    if (++depth > MAX_DEPTH) refuse(TOO_DEEP);
    if (depth > found.depth) found.depth = depth;
    found.mayMerge ||= nodes.length > 1 && !hasPlainlyDistinctKeys(nodes);
    let before = "{";
    for (const node of nodes) {
      this.#selection(before, node, place, depth);
      before = " ";
    }
    this.values.buffer.write("}");
  }

  /** The text of a part, which is written only the first time. */
  #part(key: FragmentNode | readonly SelectionNode[], depth: number, write: () => string): string {
    const part = remembered.get(key) ?? this.#own?.get(key) ?? this.#apart(key, depth, write);
    this.found.include(part.found, depth);
    if (this.found.depth > MAX_DEPTH) refuse(TOO_DEEP);
    return part.text;
  }

  #apart(key: object, depth: number, write: () => string): Part {
    const { buffer } = this.values;
    const [outer, soFar, maxLength] = [this.found, buffer.take(), buffer.maxLength];
    buffer.maxLength -= soFar.length + outer.spread;
    const found = this.#noteIn(new Findings());
    const part = { text: write(), found };
    this.#noteIn(outer);
    buffer.maxLength = maxLength;
    buffer.write(soFar);
    found.depth -= depth;
    found.dropRepeats();
    // Rules report their places later, and those differ from tree to tree.
    const holdsAnywhere = this.issues.found.length + found.rules.length === 0 && !this.allowsAnyKey;
    (holdsAnywhere ? remembered : (this.#own ??= new Map())).set(key, part);
    return part;
  }

  #noteIn(found: Findings): Findings {
    this.values.uses = found.uses;
    return (this.found = found);
  }
}
