import {
  didYouMean,
  isFile,
  isList,
  isPlainObject,
  limitPassedBy,
  MAX_DEPTH,
  MAX_PARTS,
  quote,
  refuse,
  someValue,
  sourceOf,
  stringSchema,
  TOO_DEEP,
  TOO_MANY_PARTS,
  toValueNode,
  type Data,
} from "@querent/ast";
import * as z from "zod";

import type { InputObjectType } from "./definitions";
import type { Schema } from "./schema";
import type { TypeRef } from "./type-ref";

/** Its JSON Schema should name no format of our own. */
const text = (): z.ZodType => stringSchema.meta({ format: undefined });

function builtInRule(name: string): z.ZodType | undefined {
  switch (name) {
    case "Int":
      return z.int32();
    case "Float":
      return z.number();
    case "Boolean":
      return z.boolean();
    case "String":
      return text();
    case "ID": {
      const whole = z
        .number()
        .refine(Number.isSafeInteger, "Invalid input: expected a whole number");
      return z.union([text(), whole.meta({ type: "integer" })], "Invalid input: expected ID");
    }
  }
}

/** What a custom scalar without a rule of its own takes. */
function isSendable(value: unknown): boolean {
  const node = toValueNode(value);
  if (value === null || typeof sourceOf(node) === "number") return false;
  return !someValue(node, (part) => part.kind === "Invalid" && !isFile(sourceOf(part)));
}

/** A lone value stands for a list of one. */
const asList = (value: unknown): unknown =>
  isList(value) || value === null || value === undefined ? value : [value];

/** zod would take an inherited `constructor` or `toString` for an input field of that name. */
const withoutPrototype = (value: unknown): unknown =>
  isPlainObject(value) ? Object.assign(Object.create(null), value) : value;

const hasOneField = (value: Data): boolean =>
  Object.values(value).filter((field) => field !== undefined).length === 1;

/** zod recurses, so a body that is nested absurdly deep would overflow the stack. */
function refusePastLimits(value: unknown, context: z.RefinementCtx): unknown {
  const passed = limitPassedBy(value, { depth: MAX_DEPTH, parts: MAX_PARTS });
  if (passed) context.addIssue((passed === "depth" ? TOO_DEEP : TOO_MANY_PARTS).problem);
  return value;
}

/**
 * The zod schemas of a schema's input types, each made when it is first needed.
 *
 * https://spec.graphql.org/September2025/#sec-Input-Values
 */
export class InputRules {
  readonly #inner = new Map<string, z.core.$ZodType>();
  readonly #guarded = new Map<string, z.core.$ZodType>();

  constructor(private readonly schema: Schema) {}

  /** The rule for a whole value from outside. */
  of(name: string): z.core.$ZodType {
    if (this.schema.type(name)?.kind !== "input") return this.#named(name);
    const rule = this.#guarded.get(name) ?? z.preprocess(refusePastLimits, this.#named(name));
    this.#guarded.set(name, rule);
    return rule;
  }

  #named(name: string): z.core.$ZodType {
    const rule = this.#inner.get(name) ?? builtInRule(name) ?? this.#declared(name);
    this.#inner.set(name, rule);
    return rule;
  }

  #declared(name: string): z.core.$ZodType {
    const type = this.schema.type(name);
    switch (type?.kind) {
      case "enum":
        return z.enum(type.values);
      case "input":
        return z.lazy(() => this.#object(type));
      case "scalar": {
        const own = this.schema.scalars.get(name);
        const problem = `Invalid input: expected ${name}`;
        if (!own) return z.unknown().refine(isSendable, problem);
        return z.lazy(() => own).refine((value) => value !== null && value !== undefined, problem);
      }
      default: {
        const inputs = this.schema.typeNames().filter((other) => !this.schema.composite(other));
        const problem = `Q.input(): The schema has no input type ${quote(name)}.${didYouMean(name, inputs)}`;
        return refuse({ code: "unknown-type", problem });
      }
    }
  }

  #object({ name, fields, oneOf }: InputObjectType): z.core.$ZodType {
    const shape = [...fields.byName].map(([key, { type }]) => {
      const rule = oneOf ? this.#present(type) : this.#value(type);
      return [key, fields.required.includes(key) ? rule : z.optional(rule)] as const;
    });
    const object = z.strictObject(Object.fromEntries(shape));
    const rule = oneOf
      ? object
          .refine(hasOneField, `${name} takes exactly one field`)
          .meta({ minProperties: 1, maxProperties: 1 })
      : object;
    const isShadowed = shape.some(([key]) => key in Object.prototype);
    return isShadowed ? z.preprocess(withoutPrototype, rule) : rule;
  }

  #value(type: TypeRef): z.core.$ZodType {
    return type.nonNull ? this.#present(type) : z.nullable(this.#present(type));
  }

  #present({ item, name }: TypeRef): z.core.$ZodType {
    return item ? z.preprocess(asList, z.array(this.#value(item))) : this.#named(name);
  }
}
