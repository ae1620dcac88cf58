import type { AnyFile, UsesInValue } from "./inspect-values";
import type { Arg, EnumValue, Variable } from "./shapes";
import type { Fits, IsNever } from "./tools";

/** What `.args(values, rules)` takes: the rules' input, with enums and variables at any depth. */
export type RuleInputs<T> = { readonly [K in keyof T]: RuleInput<T[K]> };

type RuleInput<T> =
  | Variable
  | (T extends string
      ? T | EnumValue<T>
      : T extends Date | AnyFile
        ? T
        : T extends readonly (infer Item)[]
          ? readonly RuleInput<Item>[]
          : T extends object
            ? RuleInputs<T>
            : T);

/** What `.args(values, rules)` prints: the rules' output, as exactly as the values tell it. */
export type RuledArgs<Values, Output> = {
  [K in keyof Output]-?: K extends keyof Values
    ? Arg<K, IsKeptAsGiven<Values[K], Output[K]> extends true ? Values[K] : unknown>
    : undefined extends Output[K]
      ? never
      : Arg<K, unknown>;
}[keyof Output];

/** A value that the rules may have transformed is left for the run-time check. */
type IsKeptAsGiven<Value, Output> =
  IsNever<UsesInValue<Value>> extends true ? Fits<Value, Output | EnumValue> : true;
