import {
  mergeByName,
  NONE,
  quote,
  refuseUnknownOptions,
  toValueNode,
  type AST,
  type OperationNode,
  type VariableDefinitionNode,
} from "@querent/ast";
import { checkResult, parseData, planFor, type Plan, type StripOptions } from "@querent/response";
import {
  CHECKED,
  coerceVariables,
  effectiveVariables,
  estimate,
  hoist,
  HOISTABLE,
  PREPARED,
  prepareChecked,
  prepareHoistable,
  prepareOperation,
  requestOf,
  saveAST,
  textOf,
  toDocument,
  type Estimate,
  type GraphQLNode,
  type GraphQLRequest,
  type PayloadChecks,
  type Prepared,
  type PrintOptions,
} from "@querent/serializer";
import type * as z from "zod";

import { expectObject, expectString, expectZod, toDirective, toDirectives } from "./arguments";
import { INSPECT, orProblem, outlineOf } from "./inspect";
import { toSelections } from "./items";
import { append, type Scope } from "./selection-builder";

interface Derived extends Partial<Record<PayloadChecks, OperationBuilder>> {
  hoistable?: OperationBuilder;
  plan?: Plan;
  document?: GraphQLNode;
}

/** The run-time side of an operation. What users see of it is in ./types/operation.ts. */
export class OperationBuilder {
  readonly #node: OperationNode;
  readonly #scope: Scope;
  readonly #returns: z.core.$ZodType | undefined;
  // An operation never changes, so each of these is worked out once, on first use.
  #prepared: Prepared | undefined;
  #derived: Derived | undefined;

  constructor(node: OperationNode, scope: Scope, returns?: z.core.$ZodType) {
    this.#node = node;
    this.#scope = scope;
    this.#returns = returns;
    Object.defineProperty(this, "built", OperationBuilder.#built);
  }

  /** The one property that a deep comparison sees. It is worked out only when it is read. */
  static readonly #built: PropertyDescriptor = {
    enumerable: true,
    get(this: OperationBuilder) {
      const outline = orProblem(() => outlineOf(this[PREPARED]));
      const content =
        typeof outline === "string" ? { problem: outline, node: this.#node } : outline;
      return this.#returns ? { ...content, returns: this.#returns } : content;
    },
  };

  get [PREPARED](): Prepared {
    return (this.#prepared ??= prepareOperation(this.#node, this.#scope.schema));
  }

  [CHECKED](which: PayloadChecks): OperationBuilder {
    const derived = (this.#derived ??= {});
    if (derived[which]) return derived[which];
    const checked = this.#with({});
    checked.#prepared = prepareChecked(this[PREPARED], which);
    return (derived[which] = checked);
  }

  get [HOISTABLE](): OperationBuilder {
    const derived = (this.#derived ??= {});
    if (derived.hoistable) return derived.hoistable;
    const hoistable = this.#with({});
    hoistable.#prepared = prepareHoistable(this.#node, this.#scope.schema);
    return (derived.hoistable = hoistable);
  }

  select(...items: unknown[]): OperationBuilder {
    return this.#with({
      selections: append(this.#node.selections, toSelections(items, this.#scope)),
    });
  }

  name(name: unknown): OperationBuilder {
    return this.#with({ name: expectString(name, ".name()") });
  }

  vars(declarations: unknown): OperationBuilder {
    const added = Object.entries(expectObject(declarations, ".vars()"))
      .filter(([, declaration]) => declaration !== undefined)
      .map(([name, declaration]) => toDefinition(name, declaration));
    return this.#with({ variables: mergeByName(this.#node.variables, added) });
  }

  directive(name: unknown, args?: unknown): OperationBuilder {
    return this.#with({ directives: [...this.#node.directives, toDirective(name, args)] });
  }

  returns(rule: unknown): OperationBuilder {
    return new OperationBuilder(this.#node, this.#scope, expectZod(rule, ".returns()"));
  }

  toString(options?: PrintOptions): string {
    return textOf(this[PREPARED], options);
  }

  toAST(): AST {
    return saveAST(this[PREPARED].node);
  }

  toDocument(): GraphQLNode {
    const { node, fragments } = this[PREPARED];
    return ((this.#derived ??= {}).document ??= toDocument(node, fragments));
  }

  build(variables?: unknown, options?: { hoist?: boolean }): GraphQLRequest {
    if (options) refuseUnknownOptions(options, ["hoist"], "build()");
    if (!options?.hoist) {
      return requestOf(this[PREPARED], coerceVariables(this[PREPARED], variables));
    }
    const prepared = this[HOISTABLE][PREPARED];
    const { form, values } = hoist(prepared);
    return requestOf(form, { ...coerceVariables(prepared, variables), ...values() });
  }

  estimate(variables?: unknown): Estimate {
    const prepared = this[PREPARED];
    const values = coerceVariables(prepared, variables, { allowMissing: true });
    return estimate(prepared.node.selections, effectiveVariables(prepared.node, values));
  }

  parse(data: unknown, options?: StripOptions): unknown {
    const { node, schema } = this[PREPARED];
    const plan = ((this.#derived ??= {}).plan ??= planFor(
      node.selections,
      schema?.root(node.operation)?.name,
      schema,
    ));
    const result = parseData(data, plan, options?.dropNulls === true);
    return this.#returns ? checkResult(this.#returns, result) : result;
  }

  [INSPECT](): string {
    return orProblem(() => this.toString());
  }

  #with(changes: Partial<OperationNode>): OperationBuilder {
    return new OperationBuilder({ ...this.#node, ...changes }, this.#scope, this.#returns);
  }
}

const DECLARATION_KEYS = ["type", "default", "directives"];

function toDefinition(name: string, declaration: unknown): VariableDefinitionNode {
  if (typeof declaration === "string") return { name, type: declaration, directives: NONE };
  const options = expectObject(declaration, `.vars()'s ${quote(name)}, if not a type string,`);
  refuseUnknownOptions(options, DECLARATION_KEYS, ".vars(): A variable");
  return {
    name,
    type: options.type === undefined ? undefined : expectString(options.type, ".vars()'s type"),
    default: options.default === undefined ? undefined : toValueNode(options.default),
    directives: toDirectives(options.directives),
  };
}
