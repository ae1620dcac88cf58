import type { Level, OfObjectType } from "./connections";
import type { SealedIn, Selected } from "./deferred";
import type { Entries, MergedItems, Site, Typename } from "./entries";
import type { Dropped, EachPresent, FiltersIn, Marked, MarkedItems, NullIfDropped } from "./marks";
import type { ObjectOf } from "./objects";
import type { FieldDefinition, MembersOf, Rule, SchemaTypes } from "./schema";
import type { FieldShape, Group, Reported } from "./shapes";
import type { At, Fits, Get, IsNever, Keys } from "./tools";

/** `"wire"`: as the server sends it. `"parsed"`: stripped and decoded. `"dense"`: also without null nodes. */
export type ResultForm = "wire" | "parsed" | "dense";

/** The result of an operation. The root object is never taken for a connection. */
export type Result<S extends SchemaTypes, Root, Items, Form> = [Items] extends [unknown] // waits for `Items`
  ? IsNever<SealedIn<Items>> extends true
    ? RootObject<S, Root, Items, Form>
    : Selected<S, Root, Items, Form, true>
  : never;

export type RootObject<S extends SchemaTypes, Root, Items, Form> = ObjectOf<
  S,
  Root,
  Entries<S, Site<Root>, Items>,
  Form
>;

/** The value of an object, interface or union. */
export type Nested<S extends SchemaTypes, Type, Items, Form> =
  IsNever<SealedIn<Items>> extends true
    ? Composite<S, Type, Items, Form>
    : Selected<S, Type, Items, Form>;

export type MergedValue<S extends SchemaTypes, Same, Form> = FieldValue<
  S,
  At<Same, "definition">,
  MergedItems<Same>,
  Form
>;

export type FieldValue<S extends SchemaTypes, Definition, Items, Form> =
  Definition extends FieldDefinition<infer Type, infer Name>
    ? Wrap<Type, IsNever<Items> extends true ? Leaf<S, Name, Form> : Nested<S, Name, Items, Form>>
    : Definition extends Typename<infer Who>
      ? Who
      : Definition extends Reported
        ? any // eslint-disable-line @typescript-eslint/no-explicit-any -- as tsc does after an error, so that no more follow
        : Definition extends Marked<infer Inner, infer Marks>
          ? MarkedValue<S, Inner, Items, Form, Marks>
          : unknown;

/** Marks act in `parse`, so they say nothing of what the server sends. */
type MarkedValue<S extends SchemaTypes, Definition, Items, Form, Marks> = Form extends "wire"
  ? FieldValue<S, Definition, Items, Form>
  : Definition extends FieldDefinition<infer Type, infer Name>
    ? "orThrow" extends Marks
      ? Payload<S, Type, Name, MarkedItems<S, Name, Items, Marks>, Form>
      : Exclude<FieldValue<S, Definition, MarkedItems<S, Name, Items, Marks>, Form>, null>
    : FieldValue<S, Definition, Items, Form>;

type Payload<S extends SchemaTypes, Type, Name, Items, Form> =
  IsNever<Items> extends true
    ? Exclude<Wrap<Type, Leaf<S, Name, Form>>, null>
    : EachPresent<Type, Nested<S, Name, Items, Form>>;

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

export type Composite<S extends SchemaTypes, Type, Items, Form> =
  Type extends Keys<S["members"]>
    ? Filtered<S, Type, Items, Form>
    : Items | "~" extends
          string | FieldShape // no fragments, so no `.only()`
      ? OfObjectType<S, Type, Items, Form>
      : Filtered<S, Type, Items, Form>;

type Filtered<
  S extends SchemaTypes,
  Type,
  Items,
  Form,
  Filters = Form extends "wire" ? never : FiltersIn<S, MembersOf<S, Type>, Items>,
> =
  IsNever<Filters> extends true
    ? Members<S, Type, MembersOf<S, Type>, Items, Form>
    : | Members<S, Type, Exclude<MembersOf<S, Type>, Dropped<Filters>>, Items, Form>
      | NullIfDropped<Filters>;

/** The objects of the types `Kept`, which are `Type` or some of its members. */
type Members<S extends SchemaTypes, Type, Kept, Items, Form> =
  Type extends Keys<S["members"]>
    ? Branches<S, Type, Kept, Items, Form, SingledOut<S, Kept, Items>>
    : OfObjectType<S, Type, Items, Form>;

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
  Kept,
  Items,
  Form,
  Singled,
  Rest = Exclude<Kept, Singled>,
> =
  IsNever<Rest> extends true
    ? EachMember<S, Type, Singled, Items, Form>
    : EachMember<S, Type, Singled, Items, Form> | Level<S, Site<Rest, Type>, Items, Form>;

type EachMember<S extends SchemaTypes, Type, Member, Items, Form> = Member extends unknown
  ? Level<S, Site<Member, Member, Type>, Items, Form>
  : never;
