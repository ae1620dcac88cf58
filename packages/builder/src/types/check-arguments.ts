import type { BlameObject, InferringWhole, IsFine, LenientGate, OneOf, Say } from "@querent/ast";

import type { ArgsHint } from "./hints";
import type { FullTank, InspectArg, NoSuchInput, UsesInValue } from "./inspect-values";
import type { Nullable, SchemaTypes } from "./schema";
import type { Arg, ArgsIn, CertainNames, Sentences, Variable } from "./shapes";
import type { Each, Get, IsNever, IsUnion, Keys, Or } from "./tools";

// What a builder can see of its arguments. `Inputs` is a union of the lists that its namesakes
// declare, or `unknown`. Required arguments may yet come, so those are left to the operation.

/** The type of a parameter that takes `Values` as the arguments of `Owner`. */
export type CheckedArgs<
  S extends SchemaTypes,
  Inputs,
  Owner,
  Values,
  Wrong = WrongNames<S, Inputs, Values>,
> = InferringWhole<
  Values,
  | (Values & ArgsHint<S, Inputs> & LenientGate<Wrong>)
  | (IsFine<Wrong> extends true ? never : BlameKeys<S, Inputs, Owner, "argument", Values>)
>;

/** The arguments for the shape. In place of a wrong name it gets one that could be any. */
export type AcceptedArgs<S extends SchemaTypes, Inputs, Values> = unknown extends Inputs
  ? ArgsIn<Values>
  : EachAccepted<S, Inputs, ArgsIn<Values>>;

type EachAccepted<S extends SchemaTypes, Inputs, Args> =
  Args extends Arg<infer Name, infer Value>
    ? Name extends Keys<Inputs>
      ? Arg<Name, AcceptedValue<S, Name, Value, Each<Inputs, Name>>>
      : string extends Name
        ? Args
        : Arg<string, StandIn<Value>>
    : never;

/** Takes the place of a value that has had its error. The variables in it must not vanish, or each call would fail too. */
type StandIn<Value> =
  IsNever<UsesInValue<Value>> extends true ? unknown : Variable<string, undefined>;

/** `Value`, or a stand-in if it has had its error. Declarations name this type while `Value` is a type parameter. */
export type AcceptedValue<S extends SchemaTypes, Name, Value, Types> =
  IsFine<Objection<S, Name, Value, Types>> extends true ? Value : StandIn<Value>;

/** A later argument replaces an earlier one. */
export type MergeArgs<Earlier, Later> =
  IsNever<Earlier> extends true ? Later : Replaced<Earlier, CertainNames<Later>> | Later;

/**
 * `Arg<"first", 10>, "first"` → `Arg<"first", unknown>`, which no check minds, and which lets
 * `field = field.args({ first: 100 })` compile. A variable that goes is a change that must show.
 */
type Replaced<Earlier, Names> =
  Earlier extends Arg<infer Name extends Names, infer Value>
    ? IsNever<UsesInValue<Value>> extends true
      ? Arg<Name>
      : never
    : Earlier;

/** `{ first: "1"; last: 1; frist: 1 }` → `"first" | "frist"` */
type WrongNames<S extends SchemaTypes, Inputs, Values> = unknown extends Inputs
  ? never
  : EachWrongName<S, Inputs, ArgsIn<Values>>;

type EachWrongName<S extends SchemaTypes, Inputs, Args> =
  Args extends Arg<infer Name, infer Value>
    ? Name extends Keys<Inputs>
      ? IsFine<Objection<S, Name, Value, Each<Inputs, Name>>> extends true
        ? never
        : Name
      : string extends Name
        ? never
        : Name
    : never;

/** What is wrong with a value. Where namesakes disagree on that, only the operation can tell. */
type Objection<S extends SchemaTypes, Name, Value, Types> =
  true extends IsUnion<Types>
    ? Agreed<Verdicts<S, Name, Value, Types>>
    : Sentences<InspectArg<S, Name, Value, Types, FullTank>>;

/** The sentences for each type. */
type Verdicts<S extends SchemaTypes, Name, Value, Type> = Type extends unknown
  ? { sentences: Sentences<InspectArg<S, Name, Value, Type, FullTank>> }
  : never;

type Agreed<All, Said = Get<All, "sentences">> =
  IsNever<Dissent<All, Said>> extends true ? Said : never;

type Dissent<One, Said> = One extends { sentences: infer Own } ? Exclude<Said, Own> : never;

/** `Values`, with a sentence in place of each wrong value. */
type BlameKeys<S extends SchemaTypes, Inputs, Owner, Noun, Values> = [Values] extends [infer Given]
  ? BlameObject<
      Given,
      {
        [K in keyof Given]: K extends Keys<Inputs>
          ? BlameValue<S, K, Given[K], Each<Inputs, K>>
          : Say<Given[K], NoSuchInput<K, Inputs, Owner, Noun>>;
      },
      Objections<S, Inputs, Owner, Noun, ArgsIn<Given>>
    >
  : never;

type Objections<S extends SchemaTypes, Inputs, Owner, Noun, Args> =
  Args extends Arg<infer Name, infer Value>
    ? Name extends Keys<Inputs>
      ? Objection<S, Name, Value, Each<Inputs, Name>>
      : NoSuchInput<Name, Inputs, Owner, Noun>
    : never;

type BlameValue<S extends SchemaTypes, Key, Value, Types, Said = Objection<S, Key, Value, Types>> =
  IsFine<Said> extends true
    ? Value
    : true extends IsUnion<Value>
      ? Say<Value, Said>
      : Or<BlameInside<S, Key, Value, Nullable<OneOf<Types>>>, Say<Value, Said>>;

/** Goes on into a list or an input object, if the fault is in one of its parts. */
type BlameInside<S extends SchemaTypes, Key, Value, Type> = Type extends `[${infer Item}]`
  ? Value extends readonly unknown[]
    ? { [K in keyof Value]: BlameValue<S, Key, Value[K], Item> }
    : BlameInside<S, Key, Value, Nullable<Item>>
  : Type extends Keys<S["inputs"]>
    ? Value extends Record<string, unknown>
      ? IsFine<WrongNames<S, S["inputs"][Type], Value>> extends true
        ? never
        : BlameKeys<S, S["inputs"][Type], Type, "field", Value>
      : never
    : never;
