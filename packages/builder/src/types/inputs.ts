import type { Nullable, RequiredIn, Rule, SchemaTypes } from "./schema";
import type { EnumValue, FloatValue } from "./shapes";
import type { Get, IsNever, Keys } from "./tools";

/**
 * `"plain"`: as a program holds it. `"build"`: also with `Q.enum` and bigints, as `build` takes it.
 * `"wire"`: as JSON, for other clients. `"outline"`: only its keys, with every leaf `unknown`.
 */
export type InputForm = "plain" | "build" | "wire" | "outline";

/** The value of a variable: `"[Int!]"` → `readonly number[] | null` */
export type InputValue<S extends SchemaTypes, Type, Form> = Type extends `${string}!${"" | "="}`
  ? PresentInput<S, Nullable<Type>, Form>
  : PresentInput<S, Nullable<Type>, Form> | null;

export type PresentInput<S extends SchemaTypes, Type, Form> = Type extends `[${infer Item}]`
  ? readonly InputValue<S, Item, Form>[]
  : Type extends Keys<S["inputs"]>
    ? Type extends S["oneOf"]
      ? EachChoice<S, Type, Form, keyof S["inputs"][Type]>
      : InputObject<S, Type, Form>
    : Form extends "outline"
      ? unknown
      : LeafInput<S, Type, Form>;

type EachChoice<S extends SchemaTypes, Name, Form, Key> = Key extends unknown
  ? InputObject<S, Name, Form, Key>
  : never;

/**
 * An input object, or the `Chosen` member of a `@oneOf`. Declarations name it, since writing out a
 * recursive one would never end. Users write `InputOf`.
 */
export type InputObject<S extends SchemaTypes, Name, Form, Chosen = never> = {
  [K in keyof InputFields<S, Name, Form, Chosen>]: InputFields<S, Name, Form, Chosen>[K];
};

type InputFields<S extends SchemaTypes, Name, Form, Chosen, Fields = Get<S["inputs"], Name>> =
  IsNever<Chosen> extends true
    ? AllFields<S, Fields, Form>
    : OneField<S, Fields, Form, Chosen & keyof Fields>;

/** Keys that extend `keyof Fields` keep their doc comments. */
type AllFields<
  S extends SchemaTypes,
  Fields,
  Form,
  Needed extends keyof Fields = RequiredIn<Fields>,
  Optional extends keyof Fields = Exclude<keyof Fields, Needed>,
> = { [K in Needed]: InputValue<S, Fields[K], Form> } & {
  [K in Optional]?: InputValue<S, Fields[K], Form> | Inherited<K> | undefined;
};

/** `{ id: "ID"; name: "String" }, "name"` → `{ name: string; id?: undefined }` */
type OneField<
  S extends SchemaTypes,
  Fields,
  Form,
  Chosen extends keyof Fields,
  Others extends keyof Fields = Exclude<keyof Fields, Chosen>,
> = { [K in Chosen]: PresentInput<S, Nullable<Fields[K]>, Form> } & {
  [K in Others]?: Inherited<K> | undefined;
};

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
        ? Form extends "wire"
          ? Encoded
          : Decoded
        : unknown;

/** A scalar or enum written into a query, where there are more ways to give a number. */
export type LeafLiteral<S extends SchemaTypes, Name> = Name extends "Int"
  ? number | bigint
  : Name extends "Float"
    ? number | bigint | FloatValue
    : Name extends "String" | "ID"
      ? LeafInput<S, Name, "build"> | { toJSON(): string }
      : LeafInput<S, Name, "build">;
