// Every place in a program at which a user may ask for a completion, as the text is while they type there.

import ts from "typescript";

import type { Cursor } from "./editor";

export interface Question extends Cursor {
  readonly kind: "string" | "key" | "callback";
  /** The name that stood there, if the schema or the operation shows that it fits. */
  readonly wanted: string | undefined;
}

/** By method: which of its arguments hold a name that can be completed, as opposed to an alias or the like. */
const NAME_AT: Readonly<Record<string, number | "any">> = {
  field: 0,
  on: 0,
  enum: 0,
  directive: 0,
  fragment: 1,
  var: 1,
  select: "any",
  nodes: "any",
  query: "any",
  mutation: "any",
  subscription: "any",
};

const half = (name: string): string => name.slice(0, Math.ceil(name.length / 2));
const misspelt = (name: string): string => `${name.slice(0, 1)}q${name.slice(1)}`;

/** Each string, key and selected field from `start` on, each with its text empty, half typed and misspelt. */
export function questionsIn(source: string, start = 0): (() => Question)[] {
  const questions: (() => Question)[] = [];

  /** The cursor goes after `before`, which replaces the node, with `after` behind it. */
  function ask(
    node: ts.Node,
    kind: Question["kind"],
    wanted: string | undefined,
    before: string,
    after = "",
  ): void {
    const [from, to] = [node.getStart(), node.getEnd()];
    questions.push(() => ({
      kind,
      wanted,
      text: source.slice(0, from) + before + after + source.slice(to),
      position: from + before.length,
    }));
  }

  function askOfCallback(item: ts.Node, name: string): void {
    const rest = item.getText().slice(`Q.field("${name}`.length);
    ask(item, "callback", "field", "(s) => s.");
    ask(item, "callback", "field", "(s) => s.fie");
    ask(item, "callback", "field", "(s) => s.fqield", `("${name}${rest}`);
    for (const typed of ["", half(name), misspelt(name)]) {
      ask(item, "callback", name, `(s) => s.field("${typed}`, rest);
    }
  }

  function visit(node: ts.Node): void {
    if (node.getEnd() <= start) return;
    if (ts.isStringLiteral(node)) {
      const wanted = isName(node) ? node.text : undefined;
      const plain = node.text.replace(/[^\w![\]]/g, "");
      for (const typed of ["", half(plain), misspelt(plain)]) {
        ask(node, "string", wanted, `"${typed}`, '"');
      }
    }
    if (ts.isPropertyAssignment(node) && ts.isIdentifier(node.name)) {
      const { text } = node.name;
      const wanted = isDeclaration(node) ? undefined : text;
      // Two commas in a row would be no program that anyone types.
      ask(node, "key", wanted, "", "\n...{}");
      ask(node, "key", wanted, half(text));
      ask(node.name, "key", wanted, misspelt(text));
    }
    const name = /^Q\.field\("(\w+)"/.exec(node.getText().slice(0, 200))?.[1];
    if (name && positionIn(node.parent, node) === "any") askOfCallback(node, name);
    ts.forEachChild(node, visit);
  }

  ts.forEachChild(ts.createSourceFile("open.ts", source, ts.ScriptTarget.Latest, true), visit);
  return questions;
}

function methodOf(node: ts.Node): string | undefined {
  const isMethodCall = ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
  return isMethodCall ? node.expression.name.text : undefined;
}

/** `"any"` for an item of a selection, and `true` for another argument that is a name. */
function positionIn(call: ts.Node, argument: ts.Node): "any" | boolean {
  const index = ts.isCallExpression(call)
    ? call.arguments.findIndex((one) => one === argument)
    : -1;
  const position = NAME_AT[methodOf(call) ?? ""];
  return index >= 0 && (position === "any" ? position : position === index);
}

/** A variable's name in `.vars` is the user's own choice. */
function isDeclaration(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) && methodOf(node.parent.parent) === "vars";
}

/** An editor offers a variable's named types, and no lists of them. */
function isName(node: ts.StringLiteral): boolean {
  const { text, parent } = node;
  const isType = ts.isPropertyAssignment(parent) && parent.name.getText() === "type";
  const isDeclared = isDeclaration(parent) || (isType && isDeclaration(parent.parent.parent));
  return !text.startsWith("[") && (isDeclared || !!positionIn(parent, node));
}
