import type { Flatten } from "@querent/response";

import type { Level } from "./connections";
import type { Entries, Entry, MergedItems, Present, Typename } from "./entries";
import type { FieldDefinition, MembersOf, Rule, SchemaTypes } from "./schema";
import type { Group } from "./shapes";
import type { Fits, Get, IsNever, Keys } from "./tools";

/** `"wire"`: as the server sends it. `"parsed"`: stripped and decoded. `"dense"`: also without null nodes. */
export type ResultForm = "wire" | "parsed" | "dense";

/** The result of an operation. The root object is never taken for a connection. */
export type Result<S extends SchemaTypes, Root, Items, Form> = ObjectOf<
  S,
  Entries<S, Root, Root, Items>,
  Form
>;

/**
 * Entries with one key merge, since tsc hands the property a union of them. The object types are
 * written in place, so that a hover shows their properties and not an alias.
 */
export type ObjectOf<S extends SchemaTypes, All, Form> =
  IsNever<Get<All, "absent">> extends true
    ? { [E in Extract<All, Entry> as E["key"]]: FieldValue<S, E["definition"], E["items"], Form> }
    : Flatten<RequiredPart<S, All, Form> & OptionalPart<S, All, Form>>;

type PresentKeys<All> = Get<Present<All>, "key"> & string;

type RequiredPart<S extends SchemaTypes, All, Form> = {
  [K in PresentKeys<All>]: MergedValue<S, Extract<All, Entry<K>>, Form>;
};

type OptionalPart<S extends SchemaTypes, All, Form> = {
  [E in Extract<All, Entry> as Exclude<E["key"], PresentKeys<All>>]?: MergedValue<S, E, Form>;
};

export type MergedValue<S extends SchemaTypes, Same, Form> = FieldValue<
  S,
  Get<Same, "definition">,
  MergedItems<Same>,
  Form
>;

type FieldValue<S extends SchemaTypes, Definition, Items, Form> =
  Definition extends FieldDefinition<infer Type, infer Name>
    ? Wrap<
        Type,
        IsNever<Items> extends true ? Leaf<S, Name, Form> : Composite<S, Name, Items, Form>
      >
    : Definition extends Typename<infer Who>
      ? Who
      : unknown;

/** `"[X]!", V` → `(V | null)[]` */
export type Wrap<Type, Value> = Type extends `[${infer Item}]!`
  ? Wrap<Item, Value>[]
  : Type extends `[${infer Item}]`
    ? Wrap<Item, Value>[] | null
    : Type extends `${string}!`
      ? Value
      : Value | null;

interface BuiltInOutputs {
  String: string;
  ID: string;
  Int: number;
  Float: number;
  Boolean: boolean;
}

type Leaf<S extends SchemaTypes, Name, Form> = Name extends keyof BuiltInOutputs
  ? BuiltInOutputs[Name]
  : Name extends Keys<S["enums"]>
    ? S["enums"][Name]
    : Get<S["scalars"], Name> extends Rule<infer Decoded, infer Encoded>
      ? Form extends "wire"
        ? Encoded
        : Decoded
      : unknown;

type Composite<S extends SchemaTypes, Type, Items, Form> =
  Type extends Keys<S["members"]>
    ? Branches<S, Type, Items, Form, SingledOut<S, S["members"][Type], Items>>
    : Level<S, Entries<S, Type, Type, Items>, Form>;

/** The members that some fragment treats differently from the others. */
type SingledOut<S extends SchemaTypes, Members, Item> =
  Item extends Group<infer On, infer Items>
    ? SomeButNotAll<Members, MembersOf<S, On>> | SingledOut<S, Members, Items>
    : never;

/** `"A" | "B", "A" | "C"` → `"A"`; `"A", "A" | "C"` → `never` */
type SomeButNotAll<Members, Matched> =
  Fits<Members, Matched> extends true ? never : Extract<Matched, Members>;

/**
 * One object type for each member that is singled out, and one for all the rest. The union is
 * inside a conditional type, so that a hover shows its members and not this alias.
 */
type Branches<
  S extends SchemaTypes,
  Type,
  Items,
  Form,
  Singled,
  Rest = Exclude<MembersOf<S, Type>, Singled>,
> =
  IsNever<Rest> extends true
    ? EachMember<S, Singled, Items, Form>
    : EachMember<S, Singled, Items, Form> | Level<S, Entries<S, Rest, Type, Items>, Form>;

type EachMember<S extends SchemaTypes, Member, Items, Form> = Member extends unknown
  ? Level<S, Entries<S, Member, Member, Items>, Form>
  : never;
