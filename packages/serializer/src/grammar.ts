import {
  at,
  checkEnumValue,
  checkFloat,
  checkFragmentName,
  checkInt,
  checkName,
  checkString,
  checkType,
  isBare,
  isCondition,
  quote,
  responseKey,
  type ArgumentNode,
  type ArgumentRules,
  type DirectiveNode,
  type FieldNode,
  type FragmentNode,
  type Issues,
  type Place,
  type RootNode,
  type SelectionNode,
  type TokenCheck,
  type ValueNode,
  type VariableNode,
} from "@querent/ast";

import { hasPlainlyDistinctKeys } from "./merging";
import { printFragment } from "./print";

export interface VariableUse {
  readonly node: VariableNode;
  readonly place: Place;
}

export interface PlacedRules {
  readonly rules: ArgumentRules;
  readonly place: Place;
}

/**
 * Passes every token of a tree through its zod schema, and notes on the way what the later steps
 * need: the fragments, the variables and the users' rules, each in order of first use.
 */
export class GrammarCheck {
  readonly fragments: FragmentNode[] = [];
  readonly variables: VariableUse[] = [];
  readonly rules: PlacedRules[] = [];
  /** Whether any fields might share a response key. Most operations have none that do. */
  mayMerge = false;
  #visited: Set<FragmentNode> | undefined;
  #byName: Map<string, FragmentNode> | undefined;

  constructor(
    private readonly issues: Issues,
    private readonly allowsAnyKey = false,
  ) {}

  root(node: RootNode): void {
    if (node.kind !== "Operation") {
      this.#selection(node, undefined);
      return;
    }
    if (node.name !== undefined) this.name(node.name, undefined);
    this.directives(node.directives, undefined);
    this.#body(node.selections, undefined, "The operation");
  }

  name(name: string, place: Place, check: TokenCheck = checkName): void {
    const problem = check(name);
    if (problem) this.issues.add("invalid-name", place, `${quote(name)} ${problem}`);
  }

  type(type: string, place: Place): boolean {
    const problem = checkType(type);
    if (problem) this.issues.add("invalid-type", place, `${quote(type)} ${problem}`);
    return !problem;
  }

  directives(nodes: readonly DirectiveNode[], parent: Place): void {
    for (const node of nodes) {
      const place = at(parent, "directive", node.name);
      this.name(node.name, parent);
      this.#arguments(node.arguments, place);
      if (isCondition(node) && nodes.find(({ name }) => name === node.name) !== node) {
        const problem = `@${node.name} can be used only once here. Remove one.`;
        this.issues.add("invalid-directive", place, problem);
      }
    }
  }

  value(node: ValueNode, place: Place): void {
    switch (node.kind) {
      case "Variable":
        this.name(node.name, place);
        if (node.type !== undefined) this.type(node.type, place);
        this.variables.push({ node, place });
        return;
      case "String":
        return this.#literal("The string", checkString(node.value), place);
      case "Int":
        return this.#literal("The number", checkInt(node.value), place);
      case "Float":
        return this.#literal("The number", checkFloat(node.value), place);
      case "Enum":
        return this.name(node.value, place, checkEnumValue);
      case "List":
        return node.values.forEach((value, i) => this.value(value, at(place, "member", i)));
      case "Object":
        return this.#members(node.fields, place);
      case "Invalid":
        return this.issues.addFault(node.fault, place);
      case "Boolean":
      case "Null":
        return;
    }
  }

  #literal(subject: string, problem: string | undefined, place: Place): void {
    if (problem) this.issues.add("invalid-value", place, `${subject} ${problem}`);
  }

  #arguments(nodes: readonly ArgumentNode[], place: Place): void {
    for (const { name, value } of nodes) {
      this.name(name, place);
      this.value(value, at(place, "argument", name));
    }
  }

  #members(nodes: readonly ArgumentNode[], place: Place): void {
    for (const { name, value } of nodes) {
      const inner = at(place, "member", name);
      // The schema may have refused the key already, with better advice.
      if (checkName(name) && !this.allowsAnyKey && !this.issues.isAt(inner)) {
        const problem = `The key ${quote(name)} is not a GraphQL name. Pass this object as a variable.`;
        this.issues.add("invalid-name", place, problem);
      }
      this.value(value, inner);
    }
  }

  #body(nodes: readonly SelectionNode[], place: Place, subject: string): void {
    if (nodes.length === 0) {
      this.issues.add(
        "empty-selection",
        place,
        `${subject} selects nothing. Add at least one field.`,
      );
    }
    this.#selections(nodes, place);
  }

  #selections(nodes: readonly SelectionNode[], place: Place): void {
    this.mayMerge ||= !hasPlainlyDistinctKeys(nodes);
    for (const node of nodes) this.#selection(node, place);
  }

  #selection(node: SelectionNode, parent: Place): void {
    if (node.kind === "Field") {
      this.#field(node, parent);
    } else if (node.kind === "InlineFragment") {
      if (node.on !== undefined) this.name(node.on, parent);
      this.directives(node.directives, parent);
      this.#body(node.selections, parent, "An inline fragment");
    } else {
      const place = at(parent, "fragment", node.fragment.name);
      this.directives(node.directives, place);
      this.#fragment(node.fragment, place);
    }
  }

  #field(node: FieldNode, parent: Place): void {
    if (node.scalarsExcept) return this.#unexpanded(parent);
    this.name(node.name, parent);
    if (node.alias !== undefined) this.name(node.alias, parent);
    if (isBare(node)) return;

    const place = at(parent, "field", responseKey(node));
    this.#arguments(node.arguments, place);
    if (node.rules) this.#applied(node.rules, place);
    if (node.directives.length > 0) this.directives(node.directives, place);
    this.#selections(node.selections, place);
  }

  /** A fault above it, such as a misspelt parent, also leaves one. */
  #unexpanded(place: Place): void {
    if (this.issues.found.length > 0) return;
    const problem =
      "Q.scalarFields() needs its parent's type. Start the operation with a generated Q.";
    this.issues.add("invalid-selection", place, problem);
  }

  #applied(list: readonly ArgumentRules[], place: Place): void {
    for (const rules of list) {
      for (const fault of rules.faults) this.issues.addFault(fault, place, "argument");
      this.rules.push({ rules, place });
    }
  }

  #fragment(node: FragmentNode, place: Place): void {
    this.#visited ??= new Set();
    this.#byName ??= new Map();
    if (this.#visited.has(node)) return;
    this.#visited.add(node);

    const namesake = this.#byName.get(node.name);
    if (!namesake) {
      this.#byName.set(node.name, node);
      this.fragments.push(node);
    } else if (printFragment(namesake) !== printFragment(node)) {
      const problem = `Two different fragments are named ${quote(node.name)}. Rename one.`;
      this.issues.add("conflict", place, problem);
    }
    this.name(node.name, place?.parent, checkFragmentName);
    this.name(node.on, place);
    this.directives(node.directives, place);
    this.#body(node.selections, place, "The fragment");
  }
}
