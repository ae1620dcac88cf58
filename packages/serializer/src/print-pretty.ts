import type { FieldNode, FragmentNode, OperationNode, RootNode, SelectionNode } from "@querent/ast";

import { writeDirectives, writeMembers, writeVariables, type Style } from "./print";

// The layout of graphql-js 16's `print`.

const SPACED: Style = { comma: ", ", colon: ": ", space: " " };
const INDENT = "  ";
const MAX_LINE = 80;

function printFieldHead({ alias, name, arguments: args }: FieldNode, indent: string): string {
  const prefix = alias === undefined ? name : `${alias}: ${name}`;
  if (args.length === 0) return prefix;
  const oneLine = `${prefix}(${writeMembers("", args, SPACED)})`;
  if (oneLine.length <= MAX_LINE) return oneLine;
  const lines = args.map(
    (argument) => `${indent}${INDENT}${writeMembers("", [argument], SPACED)}\n`,
  );
  return `${prefix}(\n${lines.join("")}${indent})`;
}

function printSelection(node: SelectionNode, indent: string): string {
  const directives = writeDirectives("", node.directives, SPACED);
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
  for (const node of nodes) text += `${inner}${printSelection(node, inner)}\n`;
  return `${text}${indent}}`;
}

function printFragment({ name, on, directives, selections }: FragmentNode): string {
  return `fragment ${name} on ${on}${writeDirectives("", directives, SPACED)} ${printBlock(selections, "")}`;
}

function printOperation(node: OperationNode): string {
  const signature = (node.name ?? "") + writeVariables("", node.variables, SPACED);
  const head =
    node.operation + (signature && ` ${signature}`) + writeDirectives("", node.directives, SPACED);
  return (head === "query" ? "" : `${head} `) + printBlock(node.selections, "");
}

export function printPretty(root: RootNode, fragments: readonly FragmentNode[]): string {
  if (root.kind === "FragmentSpread") return fragments.map(printFragment).join("\n\n");
  if (root.kind !== "Operation") return printSelection(root, "");
  return [printOperation(root), ...fragments.map(printFragment)].join("\n\n");
}
