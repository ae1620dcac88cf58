import {
  Issues,
  MAX_TEXT,
  refuse,
  TOO_LARGE,
  type DirectiveNode,
  type FieldNode,
  type FragmentNode,
  type OperationNode,
  type RootNode,
  type SelectionNode,
} from "@querent/ast";

import { ValueWriter, type Style } from "./write-values";

// The layout of graphql-js 16's `print`.

const SPACED: Style = { comma: ", ", colon: ": ", equals: " = ", at: " @" };
const INDENT = "  ";
const MAX_LINE = 80;

/** The tree has passed every check, so no issue will be added. */
function print(write: (values: ValueWriter) => void): string {
  const values = new ValueWriter(new Issues(), [], true, SPACED);
  write(values);
  return values.buffer.take();
}

const printDirectives = (nodes: readonly DirectiveNode[]): string =>
  nodes.length > 0 ? print((values) => values.directives(nodes, undefined)) : "";

function printFieldHead({ alias, name, arguments: args }: FieldNode, indent: string): string {
  const prefix = alias === undefined ? name : `${alias}: ${name}`;
  if (args.length === 0) return prefix;
  const oneLine = prefix + print((values) => values.arguments(args, undefined));
  if (oneLine.length <= MAX_LINE) return oneLine;
  const lines = args.map(
    ({ name, value }) =>
      `${indent}${INDENT}${name}${print((values) => values.value(": ", value, undefined))}\n`,
  );
  return `${prefix}(\n${lines.join("")}${indent})`;
}

function printSelection(node: SelectionNode, indent: string): string {
  const directives = printDirectives(node.directives);
  switch (node.kind) {
    case "Field": {
      const head = printFieldHead(node, indent) + directives;
      return node.selections.length > 0 ? `${head} ${printBlock(node.selections, indent)}` : head;
    }
    case "InlineFragment": {
      const condition = node.on === undefined ? "" : ` on ${node.on}`;
      return `...${condition}${directives} ${printBlock(node.selections, indent)}`;
    }
    case "FragmentSpread":
      return `...${node.fragment.name}${directives}`;
  }
}

function printBlock(nodes: readonly SelectionNode[], indent: string): string {
  const inner = indent + INDENT;
  let text = "{\n";
  for (const node of nodes) {
    text += `${inner}${printSelection(node, inner)}\n`;
    if (text.length > MAX_TEXT) refuse(TOO_LARGE);
  }
  return `${text}${indent}}`;
}

function printFragment({ name, on, directives, selections }: FragmentNode): string {
  return `fragment ${name} on ${on}${printDirectives(directives)} ${printBlock(selections, "")}`;
}

function printOperation(node: OperationNode): string {
  const signature = (node.name ?? "") + print((values) => values.definitions(node.variables));
  const head = node.operation + (signature && ` ${signature}`) + printDirectives(node.directives);
  return (head === "query" ? "" : `${head} `) + printBlock(node.selections, "");
}

export function printPretty(root: RootNode, fragments: readonly FragmentNode[]): string {
  if (root.kind === "FragmentSpread") return fragments.map(printFragment).join("\n\n");
  if (root.kind !== "Operation") return printSelection(root, "");
  return [printOperation(root), ...fragments.map(printFragment)].join("\n\n");
}
