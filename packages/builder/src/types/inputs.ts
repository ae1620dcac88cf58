import type { Flatten } from "@querent/response";

import type { Nullable, RequiredIn, Rule, SchemaTypes } from "./schema";
import type { EnumValue, FloatValue, Variable } from "./shapes";
import type { Each, Get, IsNever, Keys } from "./tools";

/** `"build"`: as `build` takes it. `"wire"`: as JSON, for other clients. */
export type InputForm = "build" | "wire";

/** The value of a variable: `"[Int!]"` → `readonly number[] | null` */
export type InputOf<S extends SchemaTypes, Type, Form> = Type extends `${string}!${"" | "="}`
  ? PresentInput<S, Nullable<Type>, Form>
  : PresentInput<S, Nullable<Type>, Form> | null;

type PresentInput<S extends SchemaTypes, Type, Form> = Type extends `[${infer Item}]`
  ? readonly InputOf<S, Item, Form>[]
  : Type extends Keys<S["inputs"]>
    ? Type extends S["oneOf"]
      ? OneOf<S, S["inputs"][Type], Form>
      : InputObject<S, S["inputs"][Type], Form>
    : LeafInput<S, Type, Form>;

type InputObject<S extends SchemaTypes, Fields, Form> = Flatten<
  { [K in RequiredIn<Fields>]: InputOf<S, Fields[K], Form> } & {
    [K in Exclude<keyof Fields, RequiredIn<Fields>>]?:
      InputOf<S, Fields[K], Form> | Inherited<K> | undefined;
  }
>;

/** `{ id: "ID"; name: "String" }` → `{ id: string; name?: undefined } | { name: string; id?: undefined }` */
type OneOf<S extends SchemaTypes, Fields, Form, Key = keyof Fields> = Key extends keyof Fields
  ? Flatten<
      { [K in Key]: PresentInput<S, Nullable<Fields[K]>, Form> } & {
        [K in Exclude<keyof Fields, Key>]?: Inherited<K> | undefined;
      }
    >
  : never;

/** tsc sees `constructor` and `toString` on every object, even where they are optional input fields. */
// eslint-disable-next-line @typescript-eslint/no-wrapper-object-types -- the prototype is what is meant
export type Inherited<Key> = Get<Object, Key>;

interface BuiltInInputs<Form> {
  String: string;
  Int: number;
  Float: number;
  Boolean: boolean;
  ID: string | number | (Form extends "build" ? bigint : never);
}

/** A scalar or enum. One that is neither built in nor mapped is `unknown`. */
type LeafInput<S extends SchemaTypes, Name, Form> = Name extends keyof BuiltInInputs<Form>
  ? BuiltInInputs<Form>[Name]
  : Name extends Keys<S["enums"]>
    ? S["enums"][Name] | (Form extends "build" ? EnumValue<S["enums"][Name]> : never)
    : IsNever<Get<S["scalars"], Name>> extends true
      ? unknown
      : Get<S["scalars"], Name> extends Rule<infer Decoded, infer Encoded>
        ? Form extends "build"
          ? Decoded
          : Encoded
        : unknown;

/** A scalar or enum written into a query, where there are more ways to give a number. */
export type LeafLiteral<S extends SchemaTypes, Name> = Name extends "Int"
  ? number | bigint
  : Name extends "Float"
    ? number | bigint | FloatValue
    : Name extends "String" | "ID"
      ? LeafInput<S, Name, "build"> | { toJSON(): string }
      : LeafInput<S, Name, "build">;

/**
 * What an argument of this type may be given. It is for completion and the plainest errors, so
 * every key is optional; `InspectArgs` does the exact check.
 */
type Literal<S extends SchemaTypes, Type> =
  PresentLiteral<S, Nullable<Type>> | Variable | null | undefined;

type PresentLiteral<S extends SchemaTypes, Type> = Type extends `[${infer Item}]`
  ? readonly Literal<S, Item>[] | PresentLiteral<S, Nullable<Item>> // a lone value is a list of one
  : Type extends Keys<S["inputs"]>
    ? Literals<S, S["inputs"][Type]>
    : LeafLiteral<S, Type>;

/** `Inputs` may be a union. It is joined key by key, or a member with few keys would accept anything. */
export type Literals<S extends SchemaTypes, Inputs> = {
  readonly [K in Keys<Inputs>]?: Literal<S, Each<Inputs, K>> | Inherited<K>;
};

/** What `.args(values, rules)` takes: the rules' input, with enums and variables at any depth. */
type RuleInput<T> =
  | Variable
  | (T extends string
      ? T | EnumValue<T>
      : T extends Date | Blob
        ? T
        : T extends readonly (infer Item)[]
          ? readonly RuleInput<Item>[]
          : T extends object
            ? RuleInputs<T>
            : T);

export type RuleInputs<T> = { readonly [K in keyof T]: RuleInput<T[K]> };
