import type {
  ArgumentNode,
  DirectiveNode,
  FragmentNode,
  OperationNode,
  RootNode,
  SelectionNode,
  ValueNode,
  VariableDefinitionNode,
} from "@querent/ast";

// Compact text. It trusts its input: `prepare` has checked every token.

// eslint-disable-next-line no-control-regex -- control characters are what must be escaped
const NEEDS_ESCAPE = /["\\\x00-\x1f\x7f-\x9f]/;
const EVERY_ESCAPE = new RegExp(NEEDS_ESCAPE, "g");

export function printString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return `"${text.replace(EVERY_ESCAPE, escape)}"`;
}

function escape(character: string): string {
  const short = JSON.stringify(character).slice(1, -1);
  if (short.length === 2) return short;
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** `gap` follows each comma and colon. */
export function printValue(node: ValueNode, gap = ""): string {
  switch (node.kind) {
    case "Variable":
      return `$${node.name}`;
    case "String":
      return printString(node.value);
    case "Int":
    case "Float":
    case "Enum":
      return node.value;
    case "Boolean":
      return String(node.value);
    case "List": {
      let text = "";
      for (const value of node.values) text += (text && `,${gap}`) + printValue(value, gap);
      return `[${text}]`;
    }
    case "Object":
      return `{${printMembers(node.fields, gap)}}`;
    case "Null":
    case "Invalid": // printed only to compare parts of a tree that is about to be refused
      return "null";
  }
}

export function printMembers(nodes: readonly ArgumentNode[], gap = ""): string {
  let text = "";
  for (const { name, value } of nodes) {
    text += `${text && `,${gap}`}${name}:${gap}${printValue(value, gap)}`;
  }
  return text;
}

export function printDirectives(nodes: readonly DirectiveNode[], gap = ""): string {
  let text = "";
  for (const node of nodes) {
    text += `${gap}@${node.name}`;
    if (node.arguments.length > 0) text += `(${printMembers(node.arguments, gap)})`;
  }
  return text;
}

export function printVariables(nodes: readonly VariableDefinitionNode[], gap = ""): string {
  let text = "";
  for (const node of nodes) {
    text += `${text && `,${gap}`}$${node.name}:${gap}${node.type ?? ""}`;
    if (node.default) text += `${gap}=${gap}${printValue(node.default, gap)}`;
    text += printDirectives(node.directives, gap);
  }
  return text && `(${text})`;
}

function printSelection(node: SelectionNode): string {
  switch (node.kind) {
    case "Field": {
      let text = node.alias === undefined ? node.name : `${node.alias}:${node.name}`;
      if (node.arguments.length > 0) text += `(${printMembers(node.arguments)})`;
      if (node.directives.length > 0) text += printDirectives(node.directives);
      return node.selections.length > 0 ? text + printSelections(node.selections) : text;
    }
    case "InlineFragment": {
      const condition = node.on === undefined ? "" : `on ${node.on}`;
      return `...${condition}${printDirectives(node.directives)}${printSelections(node.selections)}`;
    }
    case "FragmentSpread":
      return `...${node.fragment.name}${printDirectives(node.directives)}`;
  }
}

function printSelections(nodes: readonly SelectionNode[]): string {
  let text = "";
  for (const node of nodes) text += (text ? " " : "{") + printSelection(node);
  return `${text}}`;
}

export function printFragment({ name, on, directives, selections }: FragmentNode): string {
  return `fragment ${name} on ${on}${printDirectives(directives)}${printSelections(selections)}`;
}

function printOperation(node: OperationNode): string {
  const head = node.name === undefined ? node.operation : `${node.operation} ${node.name}`;
  const signature = printVariables(node.variables) + printDirectives(node.directives);
  return head + signature + printSelections(node.selections);
}

export function printCompact(root: RootNode, fragments: readonly FragmentNode[]): string {
  if (root.kind === "FragmentSpread") return fragments.map(printFragment).join("");
  if (root.kind !== "Operation") return printSelection(root);
  let text = printOperation(root);
  for (const fragment of fragments) text += printFragment(fragment);
  return text;
}
