import type { Define, FieldOf, FieldsOf, MembersOf, SchemaTypes } from "./schema";
import type { Absence, FieldShape, Group } from "./shapes";
import type { Fits, Get, IsNever, IsUnion, Keys } from "./tools";

/** One selected field of one object, with the fragments around it resolved. */
export interface Entry<
  Key = string,
  Name = unknown,
  Definition = unknown,
  Items = unknown,
  Absent = unknown,
> {
  key: Key;
  name: Name;
  definition: Definition;
  items: Items;
  absent: Absent;
}

/** Stands for the definition of `__typename`, whose type depends on the object. */
export interface Typename<Who> {
  typename: Who;
}

/**
 * The fields that an object gets if its type is any of `Who`. They are looked up on `Owner`.
 * `"User", "id" | Group<"Bot", "url">` → `Entry<"id">`
 */
export type Entries<S extends SchemaTypes, Who, Owner, Items, Absent = never> = EachEntry<
  S,
  Who,
  Owner,
  FieldsOf<S, Owner>,
  Items,
  Absent
>;

/** Most items are leaves, so they get the shortest way out. `Names` saves a `keyof` for each. */
type EachEntry<
  S extends SchemaTypes,
  Who,
  Owner,
  Fields,
  Item,
  Absent,
  Names extends keyof Fields = Keys<Fields>,
> = Item extends Names
  ? Entry<
      Item,
      Item,
      Item extends "__typename" ? Typename<Who> : Define<Fields[Item]>,
      never,
      Absent
    >
  : OtherEntries<S, Who, Owner, Item, Absent>;

type OtherEntries<S extends SchemaTypes, Who, Owner, Item, Absent> =
  Item extends FieldShape<infer Name, infer Key, unknown, infer Items, infer Flags>
    ? Entry<Key, Name, DefinitionOf<S, Who, Owner, Name>, Items, Absent | AbsenceIn<Key, Flags>>
    : Item extends Group<infer On, infer Items, infer Flags>
      ? GroupEntries<S, Who, Owner, On, Items, Absent | Extract<Flags, Absence>>
      : never;

/** Of a key that is only known at run time, any one may be absent. */
type AbsenceIn<Key, Flags> = string extends Key ? "listed" : Extract<Flags, Absence>;

type DefinitionOf<S extends SchemaTypes, Who, Owner, Name> = Name extends "__typename"
  ? Typename<Who>
  : string extends Name
    ? undefined
    : FieldOf<S, Owner, Name>;

type GroupEntries<S extends SchemaTypes, Who, Owner, On, Items, Absent> = On extends undefined
  ? Entries<S, Who, Owner, Items, Absent>
  : string extends On
    ? Entry<string, string, undefined, never, "maybe">
    : Fits<Who, MembersOf<S, On>> extends true
      ? Entries<S, Who, Fits<Who, Owner> extends true ? Owner : On, Items, Absent>
      : never;

/** The entries that are always in the result. */
export type Present<All> = Extract<All, Entry<string, unknown, unknown, unknown, never>>;

/** The items of entries with one key. What only an uncertain entry selects is uncertain too. */
export type MergedItems<Same> =
  true extends IsUnion<Same> ? ItemsWithAbsence<Same> : Get<Same, "items">;

type ItemsWithAbsence<One> =
  One extends Entry<unknown, unknown, unknown, infer Items, infer Absent>
    ? true extends IsNever<Absent> | IsNever<Items>
      ? Items
      : Group<undefined, Items, Absent>
    : never;
