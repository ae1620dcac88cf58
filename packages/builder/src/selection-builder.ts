import {
  bodyOf,
  changed,
  fieldNode,
  inlineFragmentNode,
  isPlainObject,
  markReused,
  NONE,
  quote,
  refuseCall,
  spreadNode,
  toArgumentNodes,
  withParts,
  type AST,
  type DirectiveNode,
  type FieldNode,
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
  toOrThrow,
} from "./arguments";
import { toAll } from "./all";
import { INSPECT, orProblem } from "./inspect";
import { SELECTION, toSelections } from "./items";
import { withArguments } from "./merge-arguments";
import { pickFields } from "./pick";
import { applyArgumentRules } from "./rules";

// The run-time side of the builders. What users see of them is in ./types/builders.ts.

/** Starts builders that are bound to one schema, or to none. It is also the `s` of a callback. */
export class Scope {
  constructor(readonly schema: Schema | undefined) {}

  // Arrow functions, so that `({ field }) => field("id")` works.
  readonly field = (name: unknown, extra?: unknown): SelectionBuilder => {
    if (isPlainObject(extra)) {
      refuseCall("Q.field() takes only a name. Pass arguments with .args().");
    }
    return new SelectionBuilder(fieldNode(expectString(name, "Q.field()")), this);
  };

  readonly on = (type?: unknown): SelectionBuilder => {
    const on = type === undefined ? undefined : expectString(type, "Q.on()");
    return new SelectionBuilder(inlineFragmentNode(on, NONE), this);
  };

  readonly fragment = (name: unknown, type: unknown, options: unknown = {}): SelectionBuilder => {
    const fragment = {
      name: expectString(name, "Q.fragment()"),
      on: expectString(type, "Q.fragment()'s type"),
      directives: toDirectives(expectObject(options, "Q.fragment()'s options").directives),
      selections: NONE,
    };
    return new SelectionBuilder(spreadNode(fragment), this);
  };
}

export function append<T>(earlier: readonly T[], later: readonly T[]): readonly T[] {
  return earlier.length === 0 ? later : earlier.concat(later);
}

/** A field or a fragment. One class serves all, since constructing a subclass is markedly slower. */
class SelectionBuilder {
  readonly #scope: Scope;
  #uses = 0;

  constructor(
    /** The one property that a deep comparison sees. */
    private readonly node: SelectionNode,
    scope: Scope,
  ) {
    this.#scope = scope;
  }

  get [SELECTION](): SelectionNode {
    this.#use();
    return this.node;
  }

  select(...items: unknown[]): SelectionBuilder {
    return this.#with(withSelections(this.node, toSelections(items, this.#scope)));
  }

  pick(paths: unknown, options: unknown = {}): SelectionBuilder {
    const { node } = this;
    if (node.kind === "Field") {
      const problem = `.pick() belongs on a fragment, such as Q.on("Issue"), not on the field ${quote(node.name)}.`;
      refuseCall(problem);
    }
    const fields = pickFields(paths, options, bodyOf(node).on, this.#scope.schema);
    return this.#with(withSelections(node, fields));
  }

  nodes(...items: unknown[]): SelectionBuilder {
    const edges = fieldNode("edges", [fieldNode("node", toSelections(items, this.#scope))]);
    return this.#with(withSelections(this.#field(".nodes()"), [edges]));
  }

  args(values: unknown, rules?: unknown): SelectionBuilder {
    const field = this.#field(".args()");
    const given = expectObject(values, ".args()");
    if (rules === undefined) return this.#with(withArguments(field, toArgumentNodes(given)));
    const applied = applyArgumentRules(given, expectZod(rules, ".args()"));
    return this.#with(withArguments(field, applied.args, applied.rules));
  }

  as(alias: unknown): SelectionBuilder {
    return this.#with(changed(this.#field(".as()"), { alias: expectString(alias, ".as()") }));
  }

  all(options: unknown = {}): SelectionBuilder {
    return this.#with(changed(this.#field(".all()"), { all: toAll(options) }));
  }

  required(): SelectionBuilder {
    const field = this.#field(".required()");
    return this.#with(changed(field, { marks: { ...field.marks, required: true } }));
  }

  orThrow(options: unknown = {}): SelectionBuilder {
    const field = this.#field(".orThrow()");
    return this.#with(changed(field, { marks: { ...field.marks, orThrow: toOrThrow(options) } }));
  }

  only(): SelectionBuilder {
    const { node } = this;
    if (node.kind === "Field" || bodyOf(node).on === undefined) {
      const given = node.kind === "Field" ? `the field ${quote(node.name)}` : "Q.on() without one";
      const problem = `.only() belongs on a fragment with a type, such as Q.on("Issue"), not on ${given}.`;
      refuseCall(problem);
    }
    return this.#with(changed(node, { only: true }));
  }

  directive(name: unknown, args?: unknown): SelectionBuilder {
    return this.#withDirective(toDirective(name, args));
  }

  include(condition: unknown): SelectionBuilder {
    return this.#withDirective(toCondition("include", condition));
  }

  skip(condition: unknown): SelectionBuilder {
    return this.#withDirective(toCondition("skip", condition));
  }

  toString(options?: PrintOptions): string {
    return textOf(prepareSelection(this.node, this.#scope.schema), options);
  }

  toAST(): AST {
    return saveAST(prepareSelection(this.node, this.#scope.schema).node);
  }

  [INSPECT](): string {
    return orProblem(() => this.toString());
  }

  #field(call: string): FieldNode {
    if (this.node.kind === "Field") return this.node;
    refuseCall(`${call} belongs on a field, not on a fragment.`);
  }

  #use(): void {
    if (++this.#uses === 2) markReused(bodyOf(this.node).selections);
  }

  #with(node: SelectionNode): SelectionBuilder {
    this.#use();
    return new SelectionBuilder(node, this.#scope);
  }

  #withDirective(directive: DirectiveNode): SelectionBuilder {
    return this.#with(changed(this.node, { directives: [...this.node.directives, directive] }));
  }
}

function withSelections(node: SelectionNode, added: readonly SelectionNode[]): SelectionNode {
  const selections = append(bodyOf(node).selections, added);
  switch (node.kind) {
    case "Field":
      return withParts(node, node.arguments, selections);
    case "InlineFragment":
      return inlineFragmentNode(node.on, selections, node.directives, node.only);
    case "FragmentSpread":
      return spreadNode({ ...node.fragment, selections }, node.directives, node.only);
  }
}
