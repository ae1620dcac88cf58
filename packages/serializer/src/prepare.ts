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
import { settlePaging } from "@querent/paging";
import { Binding, type Schema } from "@querent/schema";

import { Declarations } from "./declare";
import { Extent, withinLimit } from "./extent";
import { GrammarCheck, type PlacedRules } from "./grammar";
import { MergeCheck } from "./merging";
import { printCompact } from "./print";
import { printPretty } from "./print-pretty";
import { checkSubscription } from "./subscription";

/** A tree that has passed every check, with its values coerced and its variables declared. */
export interface Prepared<Node extends RootNode = OperationNode> {
  readonly node: Node;
  readonly fragments: readonly FragmentNode[];
  readonly schema: Schema | undefined;
  readonly text: string;
  /** What `.vars` declared, used or not. */
  readonly declared: readonly VariableDefinitionNode[];
  readonly rules: readonly PlacedRules[];
  /** Whether any field is marked with `.all()`. */
  readonly paged: boolean;
}

/** How the client gets at an operation's `Prepared`, even one made by another copy of the package. */
export const PREPARED: unique symbol = Symbol.for("querent.prepared");

/** The only way to text. Throws a `BuildError` that lists every fault. */
export function prepareOperation(
  draft: OperationNode,
  schema?: Schema,
  options?: { readonly allowsAnyKey: boolean },
): Prepared {
  const { paged } = new Extent(draft);
  const issues = new Issues();
  const binding = schema && new Binding(schema, issues);
  const sized = paged ? settlePaging(draft, schema, issues) : draft;
  const bound = binding?.operation(sized) ?? sized;

  const grammar = new GrammarCheck(issues, options?.allowsAnyKey);
  grammar.root(bound);
  const variables = new Declarations(schema, binding, issues).of(bound, grammar.variables);
  if (grammar.mayMerge) {
    new MergeCheck(schema, issues).selections(
      bound.selections,
      schema?.root(bound.operation)?.name,
      undefined,
    );
  }
  if (bound.operation === "subscription") checkSubscription(bound, schema !== undefined, issues);
  throwIfAny(issues);

  const node = operationNode(
    bound.operation,
    bound.selections,
    bound.name,
    variables,
    bound.directives,
  );
  const { fragments, rules } = grammar;
  const text = withinLimit(printCompact(node, fragments));
  return { node, fragments, schema, text, declared: draft.variables, rules, paged };
}

/** A field or fragment on its own, where variables need no type. */
export function prepareSelection(draft: SelectionNode, schema?: Schema): Prepared<SelectionNode> {
  const { paged } = new Extent(draft);
  const issues = new Issues();
  const { node, parent } = schema ? new Binding(schema, issues).lone(draft) : { node: draft };

  const grammar = new GrammarCheck(issues);
  grammar.root(node);
  new MergeCheck(schema, issues).selections([node], parent, undefined);
  throwIfAny(issues);

  const { fragments, rules } = grammar;
  const text = withinLimit(printCompact(node, fragments));
  return { node, fragments, schema, text, declared: NONE, rules, paged };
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
