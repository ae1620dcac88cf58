import {
  areSame,
  at,
  checkEnumValue,
  checkName,
  hasVariable,
  isBytes,
  isFile,
  isUnusable,
  numberNode,
  quote,
  someValue,
  sourceOf,
  toSourceValue,
  toValueNode,
  UNSAFE_INTEGER,
  USE_A_FILE,
  type ArgumentNode,
  type Issues,
  type Place,
  type ValueNode,
} from "@querent/ast";
import type * as z from "zod";

import type { EnumType, Input, InputObjectType, Inputs } from "./definitions";
import { builtInScalar, type BuiltInScalar } from "./scalars";
import type { Schema } from "./schema";
import { withNonNull, type TypeRef } from "./type-ref";
import { applyRule } from "./user-rules";

/** A variable, and the position that it stands in. */
export interface VariablePosition extends Input {
  readonly name: string;
  readonly place: Place;
  readonly inOneOf: boolean;
}

const UPLOAD_SCALARS = ["Upload", "File"];

const KINDS: Record<ValueNode["kind"], string> = {
  Int: "a whole number",
  Float: "a float",
  String: "a string",
  Boolean: "a boolean",
  Enum: "an enum value",
  Null: "null",
  List: "a list",
  Object: "an object",
  Variable: "a variable",
  Invalid: "a file",
};

/**
 * Checks values against input types, and returns them as they should be sent: with enum strings
 * as enums, and custom scalars encoded. Without a schema it knows the built-in scalars only.
 * What needs no change is shared, so that a large value is not held twice.
 *
 * https://spec.graphql.org/September2025/#sec-Input-Values
 */
export class Coercion {
  readonly positions: VariablePosition[] = [];
  /** How many values have been through a user's codec. */
  encodings = 0;

  constructor(
    private readonly schema: Schema | undefined,
    private readonly issues: Issues,
    private readonly origin: "literal" | "variable",
  ) {}

  value(node: ValueNode, type: TypeRef, place: Place, hasDefault = false): ValueNode {
    if (node.kind === "Variable") {
      this.positions.push({ name: node.name, type, hasDefault, place, inOneOf: false });
      return node;
    }
    if (node.kind === "Null") {
      if (type.nonNull) this.#refuse(place, `${type.text} cannot be null. Pass a value.`);
      return node;
    }
    const { item } = type;
    if (!item) return this.#named(node, type.name, place);
    // A lone value stands for a list of one.
    if (node.kind !== "List") return this.value(node, item, place);
    const values = node.values.map((value, i) => this.value(value, item, at(place, "member", i)));
    return areSame(values, node.values) ? node : { kind: "List", values };
  }

  /** The arguments of a field or directive, or the fields of an input object. */
  members(
    given: readonly ArgumentNode[],
    inputs: Inputs,
    owner: string,
    place: Place,
    step: "argument" | "member",
  ): readonly ArgumentNode[] {
    const noun = step === "argument" ? "argument" : "field";
    for (const name of inputs.required) {
      if (given.some((member) => member.name === name)) continue;
      const type = inputs.byName.get(name)?.type.text ?? "";
      this.issues.add("missing-argument", place, `${owner} needs the ${noun} "${name}" (${type}).`);
    }
    if (given.length === 0) return given;

    const members = given.map((member) => {
      const { name, value } = member;
      const input = inputs.byName.get(name);
      const inner = at(place, step, name);
      if (input) {
        const coerced = this.value(value, input.type, inner, input.hasDefault);
        return coerced === value ? member : { name, value: coerced };
      }
      // An argument's name that is no name at all gets its own message.
      if (step === "member" || !checkName(name)) {
        const hint = this.issues.suggest(name, inputs.byName.keys());
        this.issues.add(
          "unknown-argument",
          inner,
          `${owner} has no ${noun} ${quote(name)}.${hint}`,
        );
      }
      return member;
    });
    return areSame(members, given) ? given : members;
  }

  #named(node: ValueNode, name: string, place: Place): ValueNode {
    const builtIn = builtInScalar(name);
    const type = builtIn ? undefined : this.schema?.type(name);
    const rule = type?.kind === "scalar" ? this.schema?.scalars.get(name) : undefined;
    if (rule) return this.#customScalar(node, rule, place);
    const source = sourceOf(node);
    if (typeof source === "number") return this.#largeNumber(source, node, name, place);
    // Whoever prints or sends the value reports an invalid node. Only a file may pass them.
    if (node.kind === "Invalid" && !(this.origin === "variable" && isFile(source))) {
      return node;
    }
    if (builtIn) return this.#builtInScalar(node, name, builtIn, place);
    if (UPLOAD_SCALARS.includes(name) && type?.kind !== "input" && isBytes(source)) {
      // A Buffer has a JSON form, which some other scalars do accept.
      this.#refuse(place, `${name} cannot be a Buffer. ${USE_A_FILE}`);
    }
    if (type?.kind === "enum") return this.#enum(node, type, place);
    if (type?.kind === "input") return this.#inputObject(node, type, place);
    return node;
  }

  /** A number past 2^53 is right only as a Float. */
  #largeNumber(number: number, node: ValueNode, name: string, place: Place): ValueNode {
    const isCustom =
      !builtInScalar(name) && (this.schema?.type(name)?.kind ?? "scalar") === "scalar";
    if (name !== "ID" && !isCustom) return this.#named(numberNode(number), name, place);
    this.#refuse(place, UNSAFE_INTEGER);
    return node;
  }

  #builtInScalar(node: ValueNode, name: string, scalar: BuiltInScalar, place: Place): ValueNode {
    if (!scalar.kinds.includes(node.kind)) {
      this.#mismatch(node, name, scalar.advice, place);
    } else if (scalar.range && (node.kind === "Int" || node.kind === "Float")) {
      if (!scalar.range.has(Number(node.value))) this.#refuse(place, scalar.range.problem);
      // Without its source, a large bigint goes into JSON as the number that a Float must be.
      if (sourceOf(node) !== undefined) return { kind: node.kind, value: node.value };
    }
    return node;
  }

  #customScalar(node: ValueNode, rule: z.core.$ZodType, place: Place): ValueNode {
    if (hasVariable(node) || someValue(node, isUnusable)) return node;
    this.encodings++;
    const outcome = applyRule(rule, toSourceValue(node), "encode");
    if (!outcome.faults) {
      const isSameFloat = node.kind === "Float" && outcome.output === Number(node.value);
      return isSameFloat && Math.abs(Number(node.value)) > Number.MAX_SAFE_INTEGER
        ? node
        : toValueNode(outcome.output);
    }
    for (const fault of outcome.faults) this.issues.addFault(fault, place);
    return { kind: "Null" };
  }

  #enum(node: ValueNode, type: EnumType, place: Place): ValueNode {
    if (node.kind !== "Enum" && node.kind !== "String") {
      this.#mismatch(node, type.name, choicesOf(type), place);
      return node;
    }
    const known = type.nodes.get(node.value);
    if (known) return known;
    if (this.origin === "literal" && node.kind === "Enum" && checkEnumValue(node.value)) {
      return node;
    }

    // A string that is nearly an enum value is a typo. Any other might be a secret in the wrong place.
    const hint = this.issues.suggest(node.value, type.values);
    const isSafeToShow = this.origin === "literal" && (node.kind === "Enum" || hint !== "");
    const subject = isSafeToShow ? quote(node.value) : "The value";
    this.#refuse(
      place,
      `${subject} is not ${withArticle(type.name)}.${hint || ` ${choicesOf(type)}`}`,
    );
    return node;
  }

  #inputObject(node: ValueNode, type: InputObjectType, place: Place): ValueNode {
    if (node.kind !== "Object") {
      this.#mismatch(node, type.name, "Pass an object.", place);
      return node;
    }
    const fields = this.members(node.fields, type.fields, type.name, place, "member");
    if (type.oneOf) this.#oneOf(fields, type, place);
    return fields === node.fields ? node : { kind: "Object", fields };
  }

  #oneOf(fields: readonly ArgumentNode[], type: InputObjectType, place: Place): void {
    const [only] = fields;
    if (!only || fields.length > 1 || only.value.kind === "Null") {
      const names = [...type.fields.byName.keys()].join(", ");
      this.#refuse(place, `${type.name} takes exactly one of ${names}, and not as null.`);
      return;
    }
    const input = type.fields.byName.get(only.name);
    if (input && only.value.kind === "Variable") {
      this.positions.push({
        name: only.value.name,
        type: withNonNull(input.type, true),
        hasDefault: false,
        place: at(place, "member", only.name),
        inOneOf: true,
      });
    }
  }

  #mismatch(node: ValueNode, expected: string, advice: string, place: Place): void {
    this.#refuse(
      place,
      `Expected ${withArticle(expected)}, but got ${KINDS[node.kind]}. ${advice}`,
    );
  }

  #refuse(place: Place, problem: string): void {
    this.issues.add("invalid-value", place, problem);
  }
}

function choicesOf({ values }: EnumType): string {
  return `Use one of ${values.slice(0, 8).join(", ")}${values.length > 8 ? ", ..." : "."}`;
}

function withArticle(name: string): string {
  return `${/^(?:[aeio]|un)/i.test(name) ? "an" : "a"} ${name}`;
}
