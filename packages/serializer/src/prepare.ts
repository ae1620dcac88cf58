import {
  Issues,
  NONE,
  operationNode,
  throwIfAny,
  type FragmentNode,
  type OperationNode,
  type RootNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from "@querent/ast";
import { Binding, type Schema } from "@querent/schema";
import { resolvePaging } from "@querent/styles";

import { Declarations } from "./declare";
import { extentOf, withinLimit } from "./extent";
import { checkFilters, type VariableSlots } from "./filters";
import { unique, type Definition, type PlacedRules } from "./findings";
import { withPayloadChecks, type PayloadChecks } from "./marks/check-payloads";
import { checkSharedKeys } from "./marks/check-shared-keys";
import { resolveMarks } from "./marks/resolve";
import { MergeCheck } from "./merging";
import { printPretty } from "./print-pretty";
import { checkSubscription } from "./subscription";
import { Writer } from "./write";

/** A tree that has passed every check, with its values coerced and its variables declared. */
export interface Prepared<Node extends RootNode = OperationNode> {
  readonly node: Node;
  readonly fragments: readonly FragmentNode[];
  readonly schema: Schema | undefined;
  readonly text: string;
  /** What `.vars` declared, used or not. */
  readonly declared: readonly VariableDefinitionNode[];
  readonly rules: readonly PlacedRules[];
  /** Where a mutation's variables stand, so that `coerceVariables` can check its filters. */
  readonly slots?: VariableSlots | undefined;
  /** Whether any field is marked with `.all()`. */
  readonly paged: boolean;
  /** Whether anything has `.required()`, `.orThrow()` or `.only()`. */
  readonly marked: boolean;
  /** Set if its text is no valid GraphQL until its literals are hoisted. */
  readonly allowsAnyKey?: boolean | undefined;
}

/** How the client gets at an operation's `Prepared`, even one made by another copy of the package. */
export const PREPARED: unique symbol = Symbol.for("querent.prepared");

/** How it gets the same operation with its payloads checked. */
export const CHECKED: unique symbol = Symbol.for("querent.checked");

interface PrepareOptions {
  readonly allowsAnyKey?: boolean | undefined;
  /** Set for a tree that comes from a prepared one. It has the fields that its marks need, and its filters have passed. */
  readonly isDerived?: boolean;
}

/** The only way to text. Throws a `BuildError` that lists every fault. */
export function prepareOperation(
  draft: OperationNode,
  schema?: Schema,
  options?: PrepareOptions,
): Prepared {
  let issues = new Issues();
  let writer = new Writer(issues, options?.allowsAnyKey);
  // Most plain operations need no rewriting, and so take this one walk.
  let body = schema ? "" : writer.body(draft);
  const { paged, marked } = schema ? extentOf(draft) : writer.found;
  const needsFields = marked && !options?.isDerived;
  if (paged || needsFields) writer = new Writer((issues = new Issues()), options?.allowsAnyKey);

  const binding = schema && new Binding(schema, issues);
  const sized = paged ? resolvePaging(draft, schema, issues) : draft;
  const whole = needsFields ? resolveMarks(sized, schema, issues) : sized;
  const bound = binding?.operation(whole) ?? whole;
  if (bound !== draft || schema) body = writer.body(bound);

  const { operation, selections, name, directives } = bound;
  const definitions = writer.definitions();
  const hasFilters = operation === "mutation" && !options?.isDerived;
  const slots = hasFilters ? checkFilters(draft, schema, issues) : undefined;
  const variables = new Declarations(schema, binding, issues, slots).of(bound, writer.found.uses);
  if (writer.found.mayMerge) {
    new MergeCheck(schema, issues).selections(selections, schema?.root(operation)?.name, undefined);
  }
  if (needsFields) {
    checkSharedKeys(
      [{ selections, type: schema?.root(operation)?.name, guards: [] }],
      schema,
      issues,
    );
  }
  if (operation === "subscription") checkSubscription(bound, schema !== undefined, issues);
  // A variable's faults have been reported, and would be again.
  const node = operationNode(
    operation,
    selections,
    name,
    issues.found.length > 0 ? NONE : variables,
    directives,
  );
  const head = writer.head(node);
  throwIfAny(issues);

  return {
    node,
    fragments: definitions.length > 0 ? definitions.map(({ node }) => node) : NONE,
    schema,
    text: withDefinitions(head + body, definitions),
    declared: draft.variables,
    rules: unique(writer.found.rules),
    slots,
    paged,
    marked,
    allowsAnyKey: options?.allowsAnyKey,
  };
}

/** A mutation with the fields that report a failure added, or the same one if there are none to add. */
export function prepareChecked(prepared: Prepared, which: PayloadChecks): Prepared {
  const { node, schema } = prepared;
  const root = node.operation === "mutation" && schema?.root("mutation");
  if (!schema || !root) return prepared;
  const selections = withPayloadChecks(node.selections, root, schema, which);
  if (selections === node.selections) return prepared;
  return { ...rewritten(prepared, { ...node, selections }), marked: true };
}

/** The same operation with fields added. Its values have been coerced, which must not happen twice, so it is written without the schema. */
export function rewritten(prepared: Prepared, added: OperationNode): Prepared {
  const options = { isDerived: true, allowsAnyKey: prepared.allowsAnyKey };
  const { node, fragments, text } = prepareOperation(added, undefined, options);
  return { ...prepared, node, fragments, text };
}

/** A field or fragment on its own, where variables need no type. */
export function prepareSelection(draft: SelectionNode, schema?: Schema): Prepared<SelectionNode> {
  const { paged, marked } = extentOf(draft);
  const issues = new Issues();
  const { node, parent } = schema ? new Binding(schema, issues).lone(draft) : { node: draft };

  const writer = new Writer(issues);
  const body = writer.body(node);
  const definitions = writer.definitions();
  new MergeCheck(schema, issues).selections([node], parent, undefined);
  throwIfAny(issues);

  const text = withDefinitions(node.kind === "FragmentSpread" ? "" : body, definitions);
  const fragments = definitions.map(({ node }) => node);
  return { node, fragments, schema, text, declared: NONE, rules: NONE, paged, marked };
}

function withDefinitions(text: string, definitions: readonly Definition[]): string {
  for (const definition of definitions) text += definition.text;
  return withinLimit(text);
}

/** How text is laid out. */
export interface PrintOptions {
  /** Lay the text out over indented lines, as graphql-js's `print` does. */
  readonly pretty?: boolean | undefined;
}

export function textOf(prepared: Prepared<RootNode>, options: PrintOptions | undefined): string {
  return options?.pretty
    ? withinLimit(printPretty(prepared.node, prepared.fragments))
    : prepared.text;
}
