import { toJSONValue } from "./from-value";
import {
  NONE,
  type ArgumentNode,
  type FieldNode,
  type FragmentNode,
  type FragmentSpreadNode,
  type InlineFragmentNode,
  type DirectiveNode,
  type OperationKind,
  type OperationNode,
  type SelectionNode,
  type VariableDefinitionNode,
  type ValueNode,
} from "./nodes";

export function fieldNode(
  name: string,
  selections: readonly SelectionNode[] = NONE,
  alias?: string,
): FieldNode {
  return {
    kind: "Field",
    name,
    alias,
    arguments: NONE,
    directives: NONE,
    selections,
    all: undefined,
    marks: undefined,
    rules: undefined,
    scalarsExcept: undefined,
  };
}

/** Spelt out because a spread is several times slower, and this runs for nearly every field. */
export function withParts(
  field: FieldNode,
  args: readonly ArgumentNode[],
  selections: readonly SelectionNode[],
  directives = field.directives,
): FieldNode {
  const { name, alias, all, marks, rules, scalarsExcept } = field;
  return {
    kind: "Field",
    name,
    alias,
    arguments: args,
    directives,
    selections,
    all,
    marks,
    rules,
    scalarsExcept,
  };
}

/** A copy with changes, and with the hidden class of every other node of its kind, which keeps walks over nodes fast. */
export function changed<Node extends SelectionNode>(node: Node, changes: Partial<Node>): Node {
  return inUsualShape({ ...node, ...changes }) as Node; // of the same kind
}

function inUsualShape(node: SelectionNode): SelectionNode {
  if (node.kind === "Field") return withParts(node, node.arguments, node.selections);
  if (node.kind === "FragmentSpread") return spreadNode(node.fragment, node.directives, node.only);
  return inlineFragmentNode(node.on, node.selections, node.directives, node.only);
}

export function spreadNode(
  fragment: FragmentNode,
  directives: readonly DirectiveNode[] = NONE,
  only?: true,
): FragmentSpreadNode {
  return { kind: "FragmentSpread", fragment, directives, only };
}

export function operationNode(
  operation: OperationKind,
  selections: readonly SelectionNode[],
  name?: string,
  variables: readonly VariableDefinitionNode[] = NONE,
  directives: readonly DirectiveNode[] = NONE,
): OperationNode {
  return { kind: "Operation", operation, name, variables, directives, selections };
}

export function inlineFragmentNode(
  on: string | undefined,
  selections: readonly SelectionNode[],
  directives: readonly DirectiveNode[] = NONE,
  only?: true,
): InlineFragmentNode {
  return { kind: "InlineFragment", on, directives, selections, only };
}

export function responseKey(field: FieldNode): string {
  return field.alias ?? field.name;
}

/** Whether there is nothing to a field but its name and alias, as with most. */
export function isBare({ arguments: args, directives, selections, rules }: FieldNode): boolean {
  return args.length + directives.length + selections.length === 0 && !rules;
}

export function argumentOf(field: FieldNode, name: string): ValueNode | undefined {
  return field.arguments.find((argument) => argument.name === name)?.value;
}

/** A later argument replaces an earlier one of the same name, in its place. */
export function mergeByName<T extends Pick<ArgumentNode, "name">>(
  earlier: readonly T[],
  later: readonly T[],
): readonly T[] {
  if (earlier.length === 0) return later;
  return [...new Map([...earlier, ...later].map((entry) => [entry.name, entry])).values()];
}

/** The node that holds a selection's children: itself, or the fragment that it spreads. */
export function bodyOf(
  selection: Exclude<SelectionNode, FieldNode>,
): InlineFragmentNode | FragmentNode;
export function bodyOf(selection: SelectionNode): FieldNode | InlineFragmentNode | FragmentNode;
export function bodyOf(selection: SelectionNode): FieldNode | InlineFragmentNode | FragmentNode {
  return selection.kind === "FragmentSpread" ? selection.fragment : selection;
}

/** A field as found in a selection set, perhaps through fragments. */
export interface Occurrence {
  readonly field: FieldNode;
  /** The innermost type condition around it, or else the type that the search began in. */
  readonly on: string | undefined;
  /** Whether `@skip` or `@include` is on it or around it. */
  readonly conditional: boolean;
  /** Whether its type condition is inside another, and so may exclude the parent's own type. */
  readonly isRecast: boolean;
}

export function isCondition({ name }: { readonly name: string }): boolean {
  return name === "include" || name === "skip";
}

/** Whether `@skip` or `@include` leaves a selection out, with these values for the variables. */
export function isSkipped(
  { directives }: SelectionNode,
  variables: ReadonlyMap<string, unknown>,
): boolean {
  return directives.some(({ name, arguments: [condition] }) => {
    const value = condition && toJSONValue(condition.value, variables);
    return name === "skip" ? value === true : name === "include" && value === false;
  });
}

/** Groups the fields of a selection set by response key, looking through fragments. */
export function collectFields(
  selections: readonly SelectionNode[],
  on?: string,
  groups = new Map<string, Occurrence[]>(),
  outer = { conditional: false, isRecast: false },
): Map<string, Occurrence[]> {
  for (const selection of selections) {
    const conditional = outer.conditional || selection.directives.some(isCondition);
    if (selection.kind === "Field") {
      const occurrence = { field: selection, on, conditional, isRecast: outer.isRecast };
      const group = groups.get(responseKey(selection));
      if (group) group.push(occurrence);
      else groups.set(responseKey(selection), [occurrence]);
    } else {
      const body = bodyOf(selection);
      const isRecast = outer.isRecast || (on !== undefined && (body.on ?? on) !== on);
      collectFields(body.selections, body.on ?? on, groups, { conditional, isRecast });
    }
  }
  return groups;
}

/** Whether any field, at any depth, passes a test. */
export function someField(
  selections: readonly SelectionNode[],
  test: (field: FieldNode) => boolean,
): boolean {
  return selections.some(
    (selection) =>
      (selection.kind === "Field" && test(selection)) ||
      someField(bodyOf(selection).selections, test),
  );
}

/** Whether a selection has `.required()`, `.orThrow()` or `.only()` on it. */
export function isMarked(selection: SelectionNode): boolean {
  return !!(selection.kind === "Field" ? selection.marks : selection.only);
}

/** Whether any selection, at any depth, has such a mark. */
export function hasMarks(selections: readonly SelectionNode[]): boolean {
  return selections.some((one) => isMarked(one) || hasMarks(bodyOf(one).selections));
}
