import {
  fieldNode,
  inlineFragmentNode,
  mergeByName,
  NONE,
  toArgumentNodes,
  withParts,
  type AST,
  type DirectiveNode,
  type FieldNode,
  type FragmentSpreadNode,
  type InlineFragmentNode,
  type SelectionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";
import { prepareSelection, saveAST, textOf, type PrintOptions } from "@querent/serializer";

import {
  expectObject,
  expectString,
  expectZod,
  toCondition,
  toDirective,
  toDirectives,
  wrongArgument,
} from "./arguments";
import { SELECTION, toSelections } from "./items";
import { applyArgumentRules } from "./rules";

// The run-time side of the builders. What users see of them is in ./types/builders.ts.

/** Starts builders that are bound to one schema, or to none. It is also the `s` of a callback. */
export class Scope {
  constructor(readonly schema: Schema | undefined) {}

  // Arrow functions, so that `({ field }) => field("id")` works.
  readonly field = (name: unknown): FieldBuilder =>
    new FieldBuilder(fieldNode(expectString(name, "Q.field()")), this);

  readonly on = (type?: unknown): InlineFragmentBuilder => {
    const on = type === undefined ? undefined : expectString(type, "Q.on()");
    return new InlineFragmentBuilder(inlineFragmentNode(on, NONE), this);
  };

  readonly fragment = (name: unknown, type: unknown, options: unknown = {}): FragmentBuilder => {
    const fragment = {
      name: expectString(name, "Q.fragment()"),
      on: expectString(type, "Q.fragment()'s type"),
      directives: toDirectives(expectObject(options, "Q.fragment()'s options").directives),
      selections: NONE,
    };
    return new FragmentBuilder({ kind: "FragmentSpread", fragment, directives: NONE }, this);
  };
}

export function append<T>(earlier: readonly T[], later: readonly T[]): readonly T[] {
  return earlier.length === 0 ? later : earlier.concat(later);
}

abstract class SelectionBuilder<Node extends SelectionNode> {
  readonly #node: Node;

  constructor(
    node: Node,
    protected readonly scope: Scope,
  ) {
    this.#node = node;
  }

  get [SELECTION](): Node {
    return this.#node;
  }

  protected abstract with(node: Node): SelectionBuilder<Node>;

  directive(name: unknown, args?: unknown): SelectionBuilder<Node> {
    return this.#withDirective(toDirective(name, args));
  }

  include(condition: unknown): SelectionBuilder<Node> {
    return this.#withDirective(toCondition("include", condition));
  }

  skip(condition: unknown): SelectionBuilder<Node> {
    return this.#withDirective(toCondition("skip", condition));
  }

  toString(options?: PrintOptions): string {
    return textOf(prepareSelection(this.#node, this.scope.schema), options);
  }

  toAST(): AST {
    return saveAST(prepareSelection(this.#node, this.scope.schema).node);
  }

  #withDirective(directive: DirectiveNode): SelectionBuilder<Node> {
    return this.with({ ...this.#node, directives: [...this.#node.directives, directive] });
  }
}

class FieldBuilder extends SelectionBuilder<FieldNode> {
  protected with(node: FieldNode): FieldBuilder {
    return new FieldBuilder(node, this.scope);
  }

  args(values: unknown, rules?: unknown): FieldBuilder {
    const node = this[SELECTION];
    const given = expectObject(values, ".args()");
    if (rules === undefined) {
      return this.with(
        withParts(node, mergeByName(node.arguments, toArgumentNodes(given)), node.selections),
      );
    }
    const applied = applyArgumentRules(given, expectZod(rules, ".args()"));
    const args = mergeByName(node.arguments, applied.args);
    return this.with({ ...node, arguments: args, rules: [...(node.rules ?? NONE), applied.rules] });
  }

  select(...items: unknown[]): FieldBuilder {
    return this.#withSelections(toSelections(items, this.scope));
  }

  nodes(...items: unknown[]): FieldBuilder {
    return this.#withSelections([
      fieldNode("edges", [fieldNode("node", toSelections(items, this.scope))]),
    ]);
  }

  as(alias: unknown): FieldBuilder {
    return this.with({ ...this[SELECTION], alias: expectString(alias, ".as()") });
  }

  all(options: unknown = {}): FieldBuilder {
    const { limit } = expectObject(options, ".all()");
    if (
      limit !== undefined &&
      !(typeof limit === "number" && Number.isSafeInteger(limit) && limit >= 0)
    ) {
      wrongArgument(".all()'s limit", "a whole number from 0 up", limit);
    }
    return this.with({ ...this[SELECTION], all: { limit } });
  }

  #withSelections(selections: readonly SelectionNode[]): FieldBuilder {
    const node = this[SELECTION];
    return this.with(withParts(node, node.arguments, append(node.selections, selections)));
  }
}

class InlineFragmentBuilder extends SelectionBuilder<InlineFragmentNode> {
  protected with(node: InlineFragmentNode): InlineFragmentBuilder {
    return new InlineFragmentBuilder(node, this.scope);
  }

  select(...items: unknown[]): InlineFragmentBuilder {
    const node = this[SELECTION];
    return this.with({
      ...node,
      selections: append(node.selections, toSelections(items, this.scope)),
    });
  }
}

class FragmentBuilder extends SelectionBuilder<FragmentSpreadNode> {
  protected with(node: FragmentSpreadNode): FragmentBuilder {
    return new FragmentBuilder(node, this.scope);
  }

  select(...items: unknown[]): FragmentBuilder {
    const node = this[SELECTION];
    const selections = append(node.fragment.selections, toSelections(items, this.scope));
    return this.with({ ...node, fragment: { ...node.fragment, selections } });
  }
}
