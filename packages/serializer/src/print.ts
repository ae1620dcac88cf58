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

function printString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  return `"${text.replace(EVERY_ESCAPE, escape)}"`;
}

function escape(character: string): string {
  const short = JSON.stringify(character).slice(1, -1);
  if (short.length === 2) return short;
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

// Each function appends to the text so far, which V8 joins faster than a tree of small strings.

/** The punctuation that the pretty printer spaces out. */
export interface Style {
  readonly comma: string;
  readonly colon: string;
  readonly space: string;
}

const COMPACT: Style = { comma: ",", colon: ":", space: "" };

function writeValue(text: string, node: ValueNode, style: Style): string {
  switch (node.kind) {
    case "Variable":
      return text + "$" + node.name;
    case "String":
      return text + printString(node.value);
    case "Int":
    case "Float":
    case "Enum":
      return text + node.value;
    case "Boolean":
      return text + String(node.value);
    case "List": {
      let before = "[";
      for (const value of node.values) {
        text = writeValue(text + before, value, style);
        before = style.comma;
      }
      return text + (before === "[" ? "[]" : "]");
    }
    case "Object":
      return writeMembers(text + "{", node.fields, style) + "}";
    case "Null":
    case "Invalid": // printed only to compare parts of a tree that is about to be refused
      return text + "null";
  }
}

export function writeMembers(text: string, nodes: readonly ArgumentNode[], style: Style): string {
  let isFirst = true;
  for (const { name, value } of nodes) {
    text = writeValue((isFirst ? text : text + style.comma) + name + style.colon, value, style);
    isFirst = false;
  }
  return text;
}

export function writeDirectives(
  text: string,
  nodes: readonly DirectiveNode[],
  style: Style,
): string {
  for (const node of nodes) {
    text += style.space + "@" + node.name;
    if (node.arguments.length > 0) text = writeMembers(text + "(", node.arguments, style) + ")";
  }
  return text;
}

export function writeVariables(
  text: string,
  nodes: readonly VariableDefinitionNode[],
  style: Style,
): string {
  let before = "($";
  for (const node of nodes) {
    text = text + before + node.name + style.colon + (node.type ?? "");
    if (node.default) {
      text = writeValue(text + style.space + "=" + style.space, node.default, style);
    }
    text = writeDirectives(text, node.directives, style);
    before = style.comma + "$";
  }
  return nodes.length > 0 ? text + ")" : text;
}

function writeSelection(text: string, node: SelectionNode): string {
  switch (node.kind) {
    case "Field":
      text += node.alias === undefined ? node.name : node.alias + ":" + node.name;
      if (node.arguments.length > 0) text = writeMembers(text + "(", node.arguments, COMPACT) + ")";
      if (node.directives.length > 0) text = writeDirectives(text, node.directives, COMPACT);
      return node.selections.length > 0 ? writeSelections(text, node.selections) : text;
    case "InlineFragment":
      text += node.on === undefined ? "..." : "...on " + node.on;
      return writeSelections(writeDirectives(text, node.directives, COMPACT), node.selections);
    case "FragmentSpread":
      return writeDirectives(text + "..." + node.fragment.name, node.directives, COMPACT);
  }
}

function writeSelections(text: string, nodes: readonly SelectionNode[]): string {
  let before = "{";
  for (const node of nodes) {
    text = writeSelection(text + before, node);
    before = " ";
  }
  return text + "}";
}

export function printValue(node: ValueNode): string {
  return writeValue("", node, COMPACT);
}

export function printFragment({ name, on, directives, selections }: FragmentNode): string {
  return writeSelections(
    writeDirectives(`fragment ${name} on ${on}`, directives, COMPACT),
    selections,
  );
}

function printOperation({
  operation,
  name,
  variables,
  directives,
  selections,
}: OperationNode): string {
  const head = writeVariables(
    name === undefined ? operation : operation + " " + name,
    variables,
    COMPACT,
  );
  return writeSelections(writeDirectives(head, directives, COMPACT), selections);
}

export function printCompact(root: RootNode, fragments: readonly FragmentNode[]): string {
  if (root.kind === "FragmentSpread") return fragments.map(printFragment).join("");
  if (root.kind !== "Operation") return writeSelection("", root);
  let text = printOperation(root);
  for (const fragment of fragments) text += printFragment(fragment);
  return text;
}
