import type { BlameObject, DidYouMean, IsFine, LenientGate, Say } from "@querent/ast";

// Assignability lets two things through that `coerceVariables` refuses: a key too many, and a null
// for a custom scalar that is `unknown`. An outline, which is the variables' type with every leaf
// `unknown`, shows both.

/** `{ a: 1; b?: 2 }` → `"a"` */
type RequiredKeys<T> = {
  [K in keyof T]-?: Record<never, never> extends Pick<T, K> ? never : K;
}[keyof T];

/** The keys that any member of a union names: `{ a: 1 } | { b: 2 }` → `"a" | "b"` */
type KeysOf<T> = T extends object ? keyof T : never;
type ValueAt<T, Key> = T extends object ? T[Key & keyof T] : never;

/** A type may be recursive, so the walk has fuel. */
type Burn = [0, 0, 1, 2, 3, 4, 5, 6];
type Fuel = Burn[number] | 7;

/** An optional key may well be absent, so only the others are looked at. */
type InspectValue<Outline, Given, Left extends Fuel> = unknown extends Outline | Given
  ? never
  : Left extends 0
    ? never
    : Given extends readonly (infer Item)[]
      ? InspectValue<ValueAt<Extract<Outline, readonly unknown[]>, number>, Item, Burn[Left]>
      : Given extends object
        ? InspectKey<Outline, Given, RequiredKeys<Given>, "input field", Burn[Left]>
        : never;

type InspectKey<Outline, Given, Key, Noun extends string, Left extends Fuel> = Key extends string &
  keyof Given
  ? Key extends KeysOf<Outline>
    ? InspectNull<Outline, Key, Given[Key]> | InspectValue<ValueAt<Outline, Key>, Given[Key], Left>
    : Given[Key] extends
          undefined | ((...args: never) => unknown) // a method is no key
      ? never
      : `There is no ${Noun} '${Key}'${DidYouMean<Key, KeysOf<Outline>>}`
  : never;

type InspectNull<Outline, Key extends string, Value> = unknown extends Value
  ? never
  : IsFine<Exclude<Value, NonNullable<Value>>> extends true
    ? never
    : [NonNullable<Outline>] extends [Record<Key, unknown>]
      ? `'${Key}' is required, so it cannot be null or undefined`
      : never;

type InspectVariable<Outline, Given, Key> = unknown extends Outline
  ? never
  : InspectKey<Outline, Given, Key & RequiredKeys<Given>, "variable", 7>;

type Blame<Outline, Given> = [Given] extends [infer Values]
  ? BlameObject<
      Values,
      { [K in keyof Values]: Say<Values[K], InspectVariable<Outline, Values, K>> },
      InspectVariable<Outline, Values, keyof Values>
    >
  : never;

/**
 * The type of a parameter that takes an operation's variables. An `unknown` outline checks nothing.
 * `Values` is there because of a union tsc may infer just one member as `Given`.
 */
export type ExactVariables<
  Values,
  Outline,
  Given,
  Sentences = InspectVariable<Outline, Given, keyof Given>,
> =
  | ((Given | NoInfer<Values>) & LenientGate<Sentences>)
  | (IsFine<Sentences> extends true ? never : Blame<Outline, Given>);

/** The variables, which may be left out if none is required, and then the options. */
export type WithVariables<Values, Given, Options> =
  Record<never, never> extends Values
    ? [variables?: Given | undefined, options?: Options]
    : [variables: Given, options?: Options];
