import type { InputTypeNames, MembersOf, Nullable, SchemaTypes } from "./schema";
import type { Each, Get, IsUnion, Keys } from "./tools";

// What the editor offers. A hint refuses nothing, since tsc's own message for it would be long.

/** Any string, without swallowing the names beside it. */
export type AnyString = string & {};

/** The types that a fragment inside `Parent` is likely to be on. */
export type TypeNames<S extends SchemaTypes, Parent> =
  | ((string extends Parent
      ? Keys<S["types"]>
      : Parent | MembersOf<S, Parent> | Keys<S["members"]>) &
      string)
  | AnyString;

export type VariableTypes<S extends SchemaTypes> = `${InputTypeNames<S>}${"" | "!"}` | AnyString;

export type EnumNames<S extends SchemaTypes> = (S["enums"][keyof S["enums"]] & string) | AnyString;

export type DirectiveNames<S extends SchemaTypes> = (Keys<S["directives"]> & string) | AnyString;

/** The keys of an object of arguments. `Inputs` is a union of the lists that namesakes declare. */
export type ArgsHint<S extends SchemaTypes, Inputs> =
  true extends IsUnion<Inputs> ? KeysHint<S, AllKeys<Inputs>, Inputs> : KeysHint<S, Inputs, Inputs>;

/** `{ a: 1 } | { b: 2 }` → one object with both keys, since a hover on a union shows no comments. */
type AllKeys<Inputs> = (
  Inputs extends unknown ? (each: { [K in keyof Inputs]: unknown }) => void : never
) extends (all: infer All) => void
  ? All
  : never;

type KeysHint<S extends SchemaTypes, Named, Inputs> = {
  readonly [K in keyof Named]?: ValueHint<S, Nullable<Each<Inputs, K>>> | null | undefined;
};

type ValueHint<S extends SchemaTypes, Type> = Type extends `[${infer Item}]`
  ? readonly ValueHint<S, Nullable<Item>>[] | ValueHint<S, Nullable<Item>> | AnyValue
  : Type extends Keys<S["inputs"]>
    ? KeysHint<S, S["inputs"][Type], S["inputs"][Type]> & AnyObject
    : Get<S["enums"], Type> | AnyValue;

/** Any value, without swallowing the other members of a union. */
type AnyValue = NonNullable<unknown>;

/** Lets a variable stand for an input object. A union with it would hide the comments from a hover. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- with `unknown`, no interface would fit
type AnyObject = Record<string, any>;
