// Most servers read an empty filter as "every row". So no part of a mutation's filter may be missing.

import {
  at,
  isFilterName,
  omittedFrom,
  type ArgumentNode,
  type Issues,
  type OperationNode,
  type Place,
  type ValueNode,
} from "@querent/ast";
import {
  builtInScalar,
  mapFields,
  parseTypeRef,
  type Inputs,
  type Schema,
  type TypeRef,
} from "@querent/schema";

const WIDENS = "so the mutation could change more rows than you mean";
const NULL_OPERATORS = ["isNull", "_is_null", "is_null", "null", "_null"];
const ALTERNATIVES = /^[_$]?or$/i;

/** Where a value stands in a mutation's arguments. */
export interface Slot {
  readonly place: Place;
  /** The argument or input field. The items of a list have that of the list. */
  readonly name: string;
  /** The name of its type, if that is known. */
  readonly type: string | undefined;
  /** The arguments or input fields that it is one of, if those are known. */
  readonly siblings: Inputs | undefined;
  /** Whether it is a filter or part of one. */
  readonly isInFilter: boolean;
  /** What kind of whole it is, unless it is part of a filter or an item of a list. */
  readonly whole: "argument" | "member" | undefined;
}

/** By the name of each variable: where it stands. */
export type VariableSlots = ReadonlyMap<string, readonly Slot[]>;

/** Checks the literals of a mutation that is within the limits on size. Its variables have no values yet. */
export function checkFilters(
  { selections }: OperationNode,
  schema: Schema | undefined,
  issues: Issues,
): VariableSlots {
  const check = new FilterCheck(schema, issues);
  mapFields(selections, schema?.root("mutation")?.name, schema, (field, parent, place) => {
    const inputs = schema?.field(parent, field.name)?.args;
    check.members(field.arguments, inputs, place, "argument", false);
    return field;
  });
  return check.variables;
}

/** Checks a variable's value, or its lack of one, in each kind of slot that it stands in. */
export function checkFiltersIn(
  variable: { readonly name: string; readonly type: string; readonly value: ValueNode | undefined },
  slots: readonly Slot[],
  schema: Schema | undefined,
  issues: Issues,
): void {
  const { name, value } = variable;
  const type = parseTypeRef(variable.type).name;
  for (const slot of slots) {
    // Without a schema, only now does it show that a `filter` is a mere string.
    const isInFilter = slot.isInFilter && !(slot.whole && builtInScalar(type));
    if (value) {
      const place = at(undefined, "variable", name);
      new FilterCheck(schema, issues).value(value, { ...slot, type, place, isInFilter });
    } else if (isInFilter) {
      const problem = `$${name} has no value, and is part of a filter, ${WIDENS}. Pass a value, or give it a default with .vars().`;
      issues.add("missing-variable", slot.place, problem);
    }
  }
}

const isEmpty = (node: ValueNode): boolean =>
  node.kind === "Null" || (node.kind === "List" && node.values.length === 0);

const isDrizzles = (operators: Inputs | undefined): boolean =>
  ["inArray", "notInArray", "isNotNull"].every((name) => operators?.byName.has(name));

class FilterCheck {
  readonly variables = new Map<string, Slot[]>();

  constructor(
    private readonly schema: Schema | undefined,
    private readonly issues: Issues,
  ) {}

  members(
    nodes: readonly ArgumentNode[],
    siblings: Inputs | undefined,
    parent: Place,
    step: "argument" | "member",
    isParentInFilter: boolean,
  ): void {
    const slotOf = (name: string): Slot => {
      const type = siblings?.byName.get(name)?.type;
      const isInFilter = isParentInFilter || (isFilterName(name, step) && !this.#isLeaf(type));
      const whole = isParentInFilter ? undefined : step;
      return { place: at(parent, step, name), name, type: type?.name, siblings, isInFilter, whole };
    };
    for (const { place, isInFilter } of omittedFrom(nodes).map(slotOf)) {
      if (!isInFilter) continue;
      const advice = isParentInFilter ? "leave out the whole condition" : "write {} for every row";
      this.#refuse(place, `A filter has undefined here, ${WIDENS}. Pass a value, or ${advice}.`);
    }
    for (const { name, value } of nodes) this.value(value, slotOf(name));
  }

  value(node: ValueNode, slot: Slot): void {
    const { place, name, isInFilter } = slot;
    if (node.kind === "Variable") {
      const slots = this.variables.get(node.name) ?? [];
      const isAlike = (other: Slot): boolean =>
        (["name", "siblings", "isInFilter", "whole"] as const).every(
          (key) => other[key] === slot[key],
        );
      if (!slots.some(isAlike)) this.variables.set(node.name, [...slots, slot]);
    } else if (node.kind === "Object") {
      // The keys inside a JSON scalar are data, and no input fields.
      const isKnown = this.schema && slot.type !== undefined;
      const fields = this.#fieldsOf(slot.type);
      if (fields || isInFilter || !isKnown) {
        this.members(node.fields, fields, place, "member", isInFilter);
      }
    } else if (isInFilter && isEmpty(node) && ALTERNATIVES.test(name)) {
      const problem = `Some servers ignore an empty ${name}, ${WIDENS}. Do not run it when the list is empty.`;
      this.#refuse(place, problem);
    } else if (node.kind === "List") {
      for (const [index, item] of node.values.entries()) {
        this.value(item, { ...slot, place: at(place, "member", index), whole: undefined });
      }
    } else if (node.kind === "Null" && isInFilter) {
      this.#null(slot);
    } else if (node.kind === "Boolean" && !node.value && isInFilter && isDrizzles(slot.siblings)) {
      const problem = `drizzle-graphql ignores false in a filter, ${WIDENS}. Write the opposite, such as ne: true.`;
      this.#refuse(place, problem);
    }
  }

  /** On many servers `{ eq: null }` matches nulls. Those that have an operator for that ignore it instead. */
  #null({ place, type, siblings, whole }: Slot): void {
    const isWholeArgument = whole === "argument";
    const near = whole ? [] : [siblings, this.#fieldsOf(type)];
    const operator = NULL_OPERATORS.find((one) => near.some((inputs) => inputs?.byName.has(one)));
    if (!operator && !isWholeArgument) return;
    const advice = isWholeArgument ? "write {} for every row" : `use ${operator} to match null`;
    this.#refuse(place, `A filter has null here, ${WIDENS}. Pass a value, or ${advice}.`);
  }

  #fieldsOf(name: string | undefined): Inputs | undefined {
    const type = name === undefined ? undefined : this.schema?.type(name);
    return type?.kind === "input" ? type.fields : undefined;
  }

  #isLeaf(type: TypeRef | undefined): boolean {
    return !!type && (!!builtInScalar(type.name) || this.schema?.type(type.name)?.kind === "enum");
  }

  #refuse(place: Place, problem: string): void {
    this.issues.add("invalid-value", place, problem);
  }
}
