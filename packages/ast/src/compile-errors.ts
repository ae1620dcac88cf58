// How a type tells of a mistake. A check yields a sentence for each one, and `never` if there is
// none. The parameter's type is then `(Given & Gate<Sentences>) | Blame`: the argument's own type
// while all is well, and otherwise a copy of it with a sentence in place of the wrong part.

/** Nothing can be assigned to this, so tsc shows the sentence. */
export interface Mistake<Sentence> {
  readonly "~mistake": Sentence;
}

/** `never` → `true`; `"Issue has no field 'x'"` → `false` */
export type IsFine<Sentences> = Sentences | "~" extends "~" ? true : false;

/** `unknown`, which changes nothing in an intersection, or `never` if there are sentences. */
export type Gate<Sentences> = NoInfer<IsFine<Sentences> extends true ? unknown : never>;

/**
 * A gate that is also open while the check waits for a type parameter, as in a generic helper. For
 * an index that it cannot work out yet, tsc takes the widest that it may be: `string`.
 */
export type LenientGate<Sentences> = NoInfer<
  { [open: string]: unknown; shut: never }[IsFine<Sentences> extends true ? string : "shut"]
>;

/** Any one member of a union: `"a" | "b"` → `"b"` */
export type OneOf<Union> = (Union extends unknown ? (each: () => Union) => void : never) extends (
  all: infer Overloads,
) => void
  ? Overloads extends () => infer Last
    ? Last
    : never
  : never;

/**
 * What a part of an argument should have been: itself, or a sentence. A bare sentence makes the
 * shortest error, but where a string is given the editor would offer it as a completion.
 */
export type Say<Given, Sentences> =
  IsFine<Sentences> extends true
    ? Given
    : IsFine<Extract<Given, string>> extends true
      ? OneOf<Sentences>
      : Mistake<OneOf<Sentences>>;

/**
 * The type of a parameter that is blamed as a whole. Given an intersection here, tsc would work out the
 * properties of `Given`'s constraint, which may be a union of every name in the schema.
 */
export type Verified<Given, Sentences> =
  IsFine<Sentences> extends true ? Given : NoInfer<Mistake<OneOf<Sentences>>>;

/** A `const` type parameter makes the keys of an object read-only if it is written in the call. */
type IsWrittenInPlace<Given> =
  (<T>() => T extends { [K in keyof Given]: 1 } ? 1 : 2) extends <T>() => T extends {
    readonly [K in keyof Given]: 1;
  }
    ? 1
    : 2
    ? true
    : false;

/** Of an object that was made elsewhere tsc can underline no key, and would print all of `ByKey`. */
export type BlameObject<Given, ByKey, Sentences> =
  IsWrittenInPlace<Given> extends true ? ByKey : OneOf<Sentences>;

/** `Parameter`, with `Given` inferred whole. From a union type tsc would take just one member of a union. */
export type InferringWhole<Given, Parameter> = [Given] extends [never] ? Given : Parameter;
