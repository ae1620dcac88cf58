import type { IsComposite, MembersOf, Nullable, SchemaTypes } from "./schema";
import type { Absence, FieldShape, Group, Sealed } from "./shapes";
import type { At, Fits, Get, IsNever, Keys, Or } from "./tools";

// What `.required()`, `.orThrow()` and `.only()` do to a result's type. Each is a flag on a shape.

export type FieldMark = "required" | "orThrow";

/** Stands for the definition of a field that has marks. */
export interface Marked<Definition = unknown, Marks = unknown> {
  definition: Definition;
  marks: Marks;
}

/** The definition itself, unless the flags hold a mark. */
export type WithMarks<Definition, Flags> =
  IsNever<Extract<Flags, FieldMark>> extends true
    ? Definition
    : Marked<Definition, Extract<Flags, FieldMark>>;

/** The items of a marked field of the type `Name`, with what its marks imply. */
export type MarkedItems<S extends SchemaTypes, Name, Items, Marks> =
  | ("required" extends Marks ? WithRequiredLists<Items> : Items)
  | ("orThrow" extends Marks ? OnlySuccesses<S, Name> : never);

/** A connection that is required must have its list too. */
type WithRequiredLists<Item> =
  Item extends FieldShape<
    infer Name extends "edges" | "nodes",
    infer Key,
    infer Args,
    infer Items,
    infer Flags
  >
    ? FieldShape<Name, Key, Args, Items, Flags | "required">
    : Item extends Sealed
      ? Item
      : Item extends Group<infer On, infer Items, infer Flags>
        ? Group<On, WithRequiredLists<Items>, Flags>
        : Item;

/** A payload's error members are gone, as if the others had been selected with `.only()`. */
type OnlySuccesses<S extends SchemaTypes, Name> =
  IsComposite<S, Name> extends true
    ? Group<Successes<MembersOf<S, Name>, ErrorsAmong<S, Name, MembersOf<S, Name>>>, never, "only">
    : never;

/** The members that implement an interface of errors. Without any, those of a union that are named as errors. */
type ErrorsAmong<S extends SchemaTypes, Name, Members> = Or<
  Members & ErrorTypes<S, Keys<S["members"]>>,
  Fits<Keys<Get<S["types"], Name>>, "__typename"> extends true ? NamedErrors<S, Members> : never
>;

type NamedErrors<S extends SchemaTypes, Member> = Member extends `${string}Error`
  ? "id" extends Keys<Get<S["types"], Member>>
    ? never
    : Member
  : never;

/** If every member is an error, the convention does not apply. */
type Successes<Members, Errors> =
  Fits<Members, Errors> extends true ? Members : Exclude<Members, Errors>;

/** `"ErrorResult" | "Node"` → the types that implement `ErrorResult`. A union has no field but `__typename`. */
type ErrorTypes<S extends SchemaTypes, Name> = Name extends `${string}Error${string}`
  ? Fits<Keys<Get<S["types"], Name>>, "__typename"> extends true
    ? never
    : Get<S["members"], Name>
  : never;

/** `"[X]", A | null` → `A[]`: each payload in a list is checked. */
export type EachPresent<Type, Value> =
  Nullable<Type> extends `[${infer Item}]` ? EachPresent<Item, Value>[] : Exclude<Value, null>;

/** An `.only()` fragment: the types of the objects that meet it, and those of them that it keeps. */
interface Filter<Among = unknown, Kept = unknown, IsCertain = boolean> {
  among: Among;
  kept: Kept;
  certain: IsCertain;
}

/** `"User" | "Bot", Group<"User", "id", "only">` → `Filter<"User" | "Bot", "User", true>` */
export type FiltersIn<S extends SchemaTypes, Among, Item, IsCertain = true> =
  Item extends Group<infer On, infer Items, infer Flags>
    ? | ("only" extends Flags
          ? Filter<Among, Matching<S, Among, On>, IfKnown<On, IsCertain>>
          : never)
      | FiltersIn<
          S,
          Matching<S, Among, On>,
          Items,
          IsNever<Extract<Flags, Absence>> extends true ? IfKnown<On, IsCertain> : false
        >
    : never;

/** Of a type that is only known at run time, any object may be. */
type Matching<S extends SchemaTypes, Among, On> = On extends undefined
  ? Among
  : string extends On
    ? Among
    : Among & MembersOf<S, On>;

type IfKnown<On, IsCertain> = string extends On ? false : IsCertain;

type Certain<Filters> = Extract<Filters, Filter<unknown, unknown, true>>;

/** The types whose objects always become null. */
export type Dropped<Filters> = Exclude<At<Certain<Filters>, "among">, At<Filters, "kept">>;

/** `null`, if some object may become that. */
export type NullIfDropped<Filters> =
  Fits<At<Filters, "among">, At<Certain<Filters>, "kept">> extends true ? never : null;
