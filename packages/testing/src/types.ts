import type { InputOf } from "@querent/builder";

// Only the builder's public types are used, since the published declarations import them.

/** The `Q` of a module that `node_modules/.bin/querent generate` wrote. */
export type GeneratedQ = {
  readonly "~schema": Record<
    | "roots"
    | "types"
    | "fields"
    | "members"
    | "enums"
    | "inputs"
    | "oneOf"
    | "scalars"
    | "directives",
    unknown
  >;
};

type At<T, Key> = Key extends keyof T ? T[Key] : never;

/** `"Issue"` → `{ title: "String!"; comments: { type: "IssueCommentConnection!"; args: { … } } }` */
type FieldsOf<Q extends GeneratedQ, Name> = At<Q["~schema"]["types"], Name>;

/** `"ID!"` and `{ type: "ID!"; args: { … } }` → `"ID!"` */
type TypeOf<Field> = Field extends string ? Field : At<Field, "type">;

/** `"[Int!]!="` → `"[Int!]"` */
type Nullable<Type> = Type extends `${infer Inner}${"!" | "="}` ? Nullable<Inner> : Type;

/** `"Int"` → `null`; `"Int!"` → `never` */
type NullIn<Type> = Type extends `${string}!${"" | "="}` ? never : null;

/** `"[Issue]!"` → `"Issue"`; `"Issue"` → `never` */
type ItemOf<Type> = Nullable<Type> extends `[${infer Item}]` ? Item : never;

/** A scalar or enum, as a program holds it. A server gets every `ID` as a string. */
type Plain<Q extends GeneratedQ, Name> = Name extends "ID"
  ? string
  : InputOf<Q, Name & InputName<Q>>;

type InputName<Q extends GeneratedQ> = (
  | ("String" | "Int" | "Float" | "Boolean" | "ID")
  | KeysOf<Q["~schema"]["enums"] | Q["~schema"]["inputs"] | Q["~schema"]["scalars"]>
) &
  string;

type KeysOf<T> = T extends unknown ? keyof T : never;

/** `"[ID!]"` → `string[] | null` */
type Argument<Q extends GeneratedQ, Type> =
  | NullIn<Type>
  | (Nullable<Type> extends `[${infer Item}]`
      ? Argument<Q, Item>[]
      : NamedArgument<Q, Nullable<Type>>);

type NamedArgument<Q extends GeneratedQ, Name> = Name extends keyof Q["~schema"]["inputs"]
  ? Arguments<Q, Q["~schema"]["inputs"][Name]>
  : Plain<Q, Name>;

/** `{ name: "String!"; first: "Int" }` → `{ name: string; first?: number | null }` */
type Arguments<Q extends GeneratedQ, Args> = {
  [K in keyof Args as Args[K] extends `${string}!` ? K : never]: Argument<Q, Args[K]>;
} & {
  [K in keyof Args as Args[K] extends `${string}!` ? never : K]?: Argument<Q, Args[K]>;
};

/** `unknown` would swallow the function beside it, whose arguments would then have no types. */
type Leaf<Value> = unknown extends Value ? string | number | boolean | bigint | object : Value;

/** `"[Label!]"` → `readonly FakeObject<Q, "Label">[] | null` */
type Value<Q extends GeneratedQ, Type, Name = Nullable<Type>> =
  | NullIn<Type>
  | (Name extends `[${infer Item}]`
      ? readonly Value<Q, Item>[]
      : Name extends keyof Q["~schema"]["types"]
        ? AnyMember<Q, MembersOf<Q, Name>> | RowsOf<Q, FieldsOf<Q, Name>>
        : Leaf<Plain<Q, Name>>);

type MembersOf<Q extends GeneratedQ, Name> = Name extends keyof Q["~schema"]["members"]
  ? Q["~schema"]["members"][Name]
  : Name;

type AnyMember<Q extends GeneratedQ, Name> = Name extends unknown ? FakeObject<Q, Name> : never;

/** The array that stands for a connection or a page. `never` for an object that is neither. */
type RowsOf<Q extends GeneratedQ, Fields, Edge = Nullable<ItemOf<TypeOf<At<Fields, "edges">>>>> = [
  Edge,
] extends [never]
  ? ListOf<Q, ItemOf<TypeOf<At<Fields, "items" | "results" | "docs" | "nodes" | "data">>>>
  : ListOf<Q, TypeOf<At<FieldsOf<Q, Edge>, "node">>>;

type ListOf<Q extends GeneratedQ, Item> = Item extends string ? readonly Value<Q, Item>[] : never;

type Given<Q extends GeneratedQ, Field, Result = Value<Q, TypeOf<Field>>> =
  | Result
  | undefined
  | ((args: Arguments<Q, ArgumentsOf<Field>>) => Result | undefined | Promise<Result | undefined>);

type ArgumentsOf<Field> = Field extends string ? object : At<Field, "args">;

/** A function has a `name` and an array has `values`, so either could pass for an object of optional fields. */
interface Neither {
  readonly [Symbol.hasInstance]?: never;
  readonly [Symbol.iterator]?: never;
  /** The fields of the edge that leads to a row. */
  readonly $edge?: Readonly<Record<string, unknown>>;
}

type FakeObject<Q extends GeneratedQ, Name, Fields = FieldsOf<Q, Name>> = Neither & {
  readonly [K in keyof Fields]?: K extends "__typename" ? Name : Given<Q, Fields[K]>;
};

type RootFields<Q extends GeneratedQ, Kind, Name = At<Q["~schema"]["roots"], Kind>> = [
  Name,
] extends [never]
  ? unknown
  : { readonly [K in keyof FieldsOf<Q, Name>]?: Given<Q, FieldsOf<Q, Name>[K]> };

/** The data of a fake server: any of the fields of the query and mutation roots. */
export type FakeData<Q extends GeneratedQ> = string extends keyof Q["~schema"]["types"]
  ? Readonly<Record<string, unknown>>
  : RootFields<Q, "query"> & RootFields<Q, "mutation">;
