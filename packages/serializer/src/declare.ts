import {
  at,
  checkType,
  isCondition,
  NONE,
  quote,
  type Issues,
  type OperationNode,
  type Place,
  type VariableDefinitionNode,
} from "@querent/ast";
import {
  builtInScalar,
  canFeed,
  Coercion,
  parseTypeRef,
  strictest,
  withNonNull,
  type Binding,
  type Schema,
  type TypeRef,
  type VariablePosition,
} from "@querent/schema";

import { limitDeclarations } from "./extent";
import type { VariableSlots } from "./filters";
import { ValueWriter, type VariableUse } from "./write-values";

/** All that is known about one variable. */
interface Variable {
  readonly name: string;
  readonly declared: VariableDefinitionNode | undefined;
  readonly uses: VariableUse[];
  readonly positions: VariablePosition[];
}

/** Gives each variable its one type: from `.vars`, from `Q.var`, or from where it is used. */
export class Declarations {
  constructor(
    private readonly schema: Schema | undefined,
    private readonly binding: Binding | undefined,
    private readonly issues: Issues,
    private readonly slots: VariableSlots | undefined,
  ) {}

  /** The definitions to print: the declared ones in order, then the others by first use. */
  of(node: OperationNode, uses: readonly VariableUse[]): readonly VariableDefinitionNode[] {
    if (node.variables.length + uses.length === 0) return NONE;
    if (node.variables.length > 0) limitDeclarations(node.variables);
    const variables = new Map<string, Variable>();
    for (const declared of node.variables) {
      variables.set(declared.name, { name: declared.name, declared, uses: [], positions: [] });
    }
    for (const use of uses) {
      const { name } = use.node;
      const known = variables.get(name);
      if (known) known.uses.push(use);
      else variables.set(name, { name, declared: undefined, uses: [use], positions: [] });
    }
    for (const position of this.binding?.values.positions ?? NONE) {
      variables.get(position.name)?.positions.push(position);
    }

    const definitions: VariableDefinitionNode[] = [];
    for (const variable of variables.values()) {
      const definition = this.#define(variable);
      if (variable.uses.length > 0) definitions.push(definition);
    }
    return definitions;
  }

  #define(variable: Variable): VariableDefinitionNode {
    const { name, declared } = variable;
    const place = at(undefined, "variable", name);
    const type = this.#statedType(variable, place) ?? this.#inferredType(variable, place);
    const definition = declared
      ? this.#checkDeclared({ ...declared, type }, place)
      : { name, type, default: undefined, directives: NONE };

    if (this.schema && type !== undefined && !isExactFit(type, variable) && !checkType(type)) {
      const ref = parseTypeRef(type);
      if (this.#isInputType(ref, this.schema, place)) this.#checkUsage(variable, ref);
    }
    return definition;
  }

  #statedType({ declared, uses }: Variable, place: Place): string | undefined {
    let stated = declared?.type;
    for (const { node } of uses) {
      stated ??= node.type;
      if (node.type === undefined || node.type === stated) continue;
      const problem = `The variable has two types, ${quote(stated ?? "")} and ${quote(node.type)}. Use one, or rename a variable.`;
      this.issues.add("invalid-variable", place, problem);
    }
    return stated;
  }

  #inferredType({ name, uses, positions }: Variable, place: Place): string | undefined {
    if (positions.length > 0) {
      // Where there is a default to fall back on, the caller may leave the variable out.
      const needs = positions.map(({ type, hasDefault }) =>
        hasDefault ? withNonNull(type, false) : type,
      );
      const type = needs.reduce(strictest);
      const isInFilter = this.slots?.get(name)?.some(({ isInFilter }) => isInFilter);
      return withNonNull(type, type.nonNull || !!isInFilter).text;
    }
    if (uses.some(isConditionArgument)) return "Boolean!";
    // With a schema, a misspelt field or argument also leaves a variable without a position.
    if (uses.length > 0 && !(this.schema && this.issues.found.length > 0)) {
      const problem = `The variable has no type. Write Q.var(${quote(name)}, "String!") or the like, or declare it with .vars().`;
      this.issues.add("invalid-variable", place, problem);
    }
    return undefined;
  }

  #checkDeclared(node: VariableDefinitionNode, place: Place): VariableDefinitionNode {
    const writer = new ValueWriter(this.issues);
    writer.name("$", node.name, undefined);
    const type =
      node.type !== undefined && writer.isType(node.type, place) && parseTypeRef(node.type);
    const coercion = new Coercion(this.schema, this.issues, "literal");
    const fallback =
      type && node.default ? coercion.value(node.default, type, place) : node.default;
    const directives =
      this.binding?.directives(node.directives, "VARIABLE_DEFINITION", place) ?? node.directives;

    if (fallback) writer.value("", fallback, place);
    writer.directives(directives, place);
    for (const use of writer.uses) {
      const problem = `A variable's default and directives cannot use $${use.node.name}. Write the value itself.`;
      this.issues.add("invalid-variable", use.place, problem);
    }
    return { name: node.name, type: node.type, default: fallback, directives };
  }

  #isInputType({ name }: TypeRef, schema: Schema, place: Place): boolean {
    const type = schema.type(name);
    if (type?.kind === "composite") {
      const problem = `${name} is an output type. Use a scalar, an enum or an input type.`;
      this.issues.add("invalid-type", place, problem);
    } else if (!type) {
      const hint = builtInScalar(name) ? "" : this.issues.suggest(name, schema.typeNames());
      this.issues.add("unknown-type", place, `The schema has no type ${quote(name)}.${hint}`);
    }
    return type !== undefined && type.kind !== "composite";
  }

  /** https://spec.graphql.org/September2025/#sec-All-Variable-Usages-Are-Allowed */
  #checkUsage({ name, declared, positions }: Variable, type: TypeRef): void {
    const hasDefault = (declared?.default?.kind ?? "Null") !== "Null";
    for (const position of positions) {
      const excused = !position.inOneOf && (hasDefault || position.hasDefault);
      if (canFeed(type, excused ? withNonNull(position.type, false) : position.type)) continue;
      const problem = `$${name} is ${type.text}, but ${position.type.text} is needed here. Change its type, or use another variable.`;
      this.issues.add("invalid-variable", position.place, problem);
    }
  }
}

/** The usual case, in which there is nothing more to check. */
function isExactFit(type: string, { positions }: Variable): boolean {
  return positions.length > 0 && positions.every((position) => position.type.text === type);
}

/** `@include(if:)` and `@skip(if:)` have the same type on every server. */
function isConditionArgument({ place }: VariableUse): boolean {
  const owner = place?.parent;
  return (
    place?.key === "if" && owner?.kind === "directive" && isCondition({ name: String(owner.key) })
  );
}
