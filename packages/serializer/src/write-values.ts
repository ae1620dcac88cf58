import {
  at,
  checkEnumValue,
  checkFloat,
  checkInt,
  checkName,
  checkString,
  checkType,
  isCondition,
  MAX_DEPTH,
  quote,
  refuse,
  TOO_DEEP,
  type ArgumentNode,
  type DirectiveNode,
  type Issues,
  type Place,
  type TokenCheck,
  type ValueNode,
  type VariableDefinitionNode,
  type VariableNode,
} from "@querent/ast";

import { TextBuffer } from "./text-buffer";

export interface VariableUse {
  readonly node: VariableNode;
  readonly place: Place;
}

/** The punctuation that the pretty printer spaces out. */
export interface Style {
  readonly comma: string;
  readonly colon: string;
  readonly equals: string;
  readonly at: string;
}

const COMPACT: Style = { comma: ",", colon: ":", equals: "=", at: "@" };

/** Writes names, values, arguments and directives, and holds each token to its zod schema as it does. */
export class ValueWriter {
  readonly buffer = new TextBuffer();

  constructor(
    private readonly issues: Issues,
    /** Gets each variable that is written. */
    public uses: VariableUse[] = [],
    private readonly allowsAnyKey = false,
    private readonly style = COMPACT,
  ) {}

  name(before: string, name: string, place: Place, check: TokenCheck = checkName): void {
    this.buffer.write(before, name);
    const problem = check(name);
    if (problem) this.issues.add("invalid-name", place, `${quote(name)} ${problem}`);
  }

  isType(type: string, place: Place): boolean {
    const problem = checkType(type);
    if (problem) this.issues.add("invalid-type", place, `${quote(type)} ${problem}`);
    return !problem;
  }

  directives(nodes: readonly DirectiveNode[], parent: Place): void {
    for (const node of nodes) {
      const place = at(parent, "directive", node.name);
      this.name(this.style.at, node.name, parent);
      if (node.arguments.length > 0) this.arguments(node.arguments, place);
      if (isCondition(node) && nodes.find(({ name }) => name === node.name) !== node) {
        const problem = `@${node.name} can be used only once here. Remove one.`;
        this.issues.add("invalid-directive", place, problem);
      }
    }
  }

  /** One or more, in parentheses. */
  arguments(nodes: readonly ArgumentNode[], place: Place): void {
    let before = "(";
    for (const { name, value } of nodes) {
      this.name(before, name, place);
      this.value(this.style.colon, value, at(place, "argument", name));
      before = this.style.comma;
    }
    this.buffer.write(")");
  }

  value(before: string, node: ValueNode, place: Place, depth = 0): void {
    const { buffer } = this;
    switch (node.kind) {
      case "Enum":
        return this.name(before, node.value, place, checkEnumValue);
      case "Variable":
        buffer.write(before);
        this.name("$", node.name, place);
        if (node.type !== undefined) this.isType(node.type, place);
        this.uses.push({ node, place });
        return;
      case "String":
        return this.#string(before, node.value, place);
      case "Int":
        return this.#number(before, node.value, checkInt, place);
      case "Float":
        return this.#number(before, node.value, checkFloat, place);
      case "List":
        buffer.write(before);
        return this.#items(node.values, place, depth + 1);
      case "Object":
        buffer.write(before);
        return this.#members(node.fields, place, depth + 1);
      case "Invalid":
        buffer.write(before);
        return this.issues.addFault(node.fault, place);
      case "Boolean":
      case "Null":
        buffer.write(before, node.kind === "Null" ? "null" : String(node.value));
    }
  }

  /** `Declarations` has checked these. */
  definitions(nodes: readonly VariableDefinitionNode[]): void {
    const { buffer, style } = this;
    let before = "(";
    for (const node of nodes) {
      buffer.write(before);
      this.name("$", node.name, undefined);
      this.name(style.colon, node.type ?? "", undefined, checkType);
      if (node.default) this.value(style.equals, node.default, undefined);
      this.directives(node.directives, undefined);
      before = style.comma;
    }
    if (nodes.length > 0) buffer.write(")");
  }

  /** It is escaped a slice at a time, so that one that passes the limit stops there. */
  #string(before: string, text: string, place: Place): void {
    let piece = `${before}"${escaped(text.slice(0, SLICE))}`;
    for (let start = SLICE; start < text.length; start += SLICE) {
      this.buffer.write(piece);
      piece = escaped(text.slice(start, start + SLICE));
    }
    this.buffer.write(piece, '"');
    this.#literal("The string", checkString(text), place);
  }

  #number(before: string, digits: string, check: TokenCheck, place: Place): void {
    this.buffer.write(before, digits);
    this.#literal("The number", check(digits), place);
  }

  #literal(subject: string, problem: string | undefined, place: Place): void {
    if (problem) this.issues.add("invalid-value", place, `${subject} ${problem}`);
  }

  #items(nodes: readonly ValueNode[], place: Place, depth: number): void {
    if (depth > MAX_DEPTH) refuse(TOO_DEEP);
    let index = 0;
    for (const node of nodes) {
      this.value(index === 0 ? "[" : this.style.comma, node, at(place, "member", index++), depth);
    }
    this.buffer.write(index === 0 ? "[]" : "]");
  }

  #members(nodes: readonly ArgumentNode[], place: Place, depth: number): void {
    if (depth > MAX_DEPTH) refuse(TOO_DEEP);
    let before = "{";
    for (const { name, value } of nodes) {
      const inner = at(place, "member", name);
      this.buffer.write(before, name);
      // The schema may have refused the key already, with better advice.
      if (checkName(name) && !this.allowsAnyKey && !this.issues.isAt(inner)) {
        const problem = `The key ${quote(name)} is not a GraphQL name. Pass this object as a variable.`;
        this.issues.add("invalid-name", place, problem);
      }
      this.value(this.style.colon, value, inner, depth);
      before = this.style.comma;
    }
    this.buffer.write(nodes.length === 0 ? "{}" : "}");
  }
}

const SLICE = 65_536;

// eslint-disable-next-line no-control-regex -- control characters are what must be escaped
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f-\x9f]/;
const EVERY_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");

function escaped(text: string): string {
  return NEEDS_ESCAPE.test(text) ? text.replace(EVERY_ESCAPE, escape) : text;
}

function escape(character: string): string {
  const short = JSON.stringify(character).slice(1, -1);
  if (short.length === 2) return short;
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}
