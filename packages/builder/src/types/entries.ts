import type { WithMarks } from "./marks";
import type { ScalarShapes } from "./scalar-fields";
import type { Define, FieldOf, FieldsOf, MembersOf, SchemaTypes } from "./schema";
import type { Absence, FieldShape, Group, Reported, ScalarFields } from "./shapes";
import type { At, Fits, Get, IsLiteral, IsNever, IsUnion, Keys } from "./tools";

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

/** Stands for the definition of a field whose name is only known at run time. */
export type Unforeseen = "~unforeseen";

/** Where in a result some items apply. */
export interface Site<Who = unknown, Owner = Who, Parent = Owner> {
  /** The types that the object may have. */
  who: Who;
  /** The narrowest type that it is known to have, on which fields are looked up. */
  owner: Owner;
  /** The type that the items were selected on. */
  parent: Parent;
}

/** The fields that an object gets: `Site<"User">, "id" | Group<"Bot", "url">` → `Entry<"id">` */
export type Entries<S extends SchemaTypes, At extends Site, Items, Absent = never> = EachEntry<
  S,
  At,
  FieldsOf<S, At["owner"]>,
  Items,
  Absent
>;

/** Most items are leaves, so they get the shortest way out. `Names` saves a `keyof` for each. */
type EachEntry<
  S extends SchemaTypes,
  At extends Site,
  Fields,
  Item,
  Absent,
  Names extends keyof Fields = Keys<Fields>,
> = Item extends Names
  ? Entry<
      Item,
      Item,
      Item extends "__typename" ? Typename<At["who"]> : Define<Fields[Item]>,
      never,
      Absent
    >
  : OtherEntries<S, At, Item, Absent>;

type OtherEntries<S extends SchemaTypes, At extends Site, Item, Absent> =
  Item extends FieldShape<infer Name, infer Key, unknown, infer Items, infer Flags>
    ? Entry<
        Key,
        Name,
        WithMarks<DefinitionOf<S, At, Name>, Flags>,
        At["parent"] extends At["owner"] ? Items : AsDeclared<S, At, Name, Items>,
        Absent | AbsenceIn<Key, Flags>
      >
    : Item extends Group<infer On, infer Items, infer Flags>
      ? GroupEntries<S, At, On, Items, Absent | Extract<Flags, Absence>>
      : Item extends ScalarFields<infer Except, infer Certain>
        ? Entries<S, At, ScalarShapes<S, At["parent"], Except, Certain>, Absent>
        : Entry<string, string, Item extends string ? Reported : Unforeseen, never, Absent>;

/** A member may narrow the type of an interface's field, but the items were selected on the wider one. */
type AsDeclared<
  S extends SchemaTypes,
  At extends Site,
  Name,
  Items,
  Declared = Get<FieldOf<S, At["parent"], Name>, "name">,
> =
  Fits<Declared, Get<FieldOf<S, At["owner"], Name>, "name">> extends true
    ? Items
    : Group<Declared, Items, never>;

/** Of a key that is only known at run time, any one may be absent. */
type AbsenceIn<Key, Flags> = string extends Key ? "listed" : Extract<Flags, Absence>;

type DefinitionOf<S extends SchemaTypes, At extends Site, Name> = Name extends "__typename"
  ? Typename<At["who"]>
  : string extends Name
    ? Unforeseen
    : FieldOf<S, At["owner"], Name>;

type GroupEntries<S extends SchemaTypes, At extends Site, On, Items, Absent> = On extends undefined
  ? Entries<S, At, Items, Absent>
  : string extends On
    ? Entry<string, string, Unforeseen, string, "maybe">
    : Fits<At["who"], MembersOf<S, On>> extends true
      ? Entries<S, Within<At, On>, Items, Absent>
      : never;

type Within<At extends Site, On> = Site<
  At["who"],
  Fits<At["who"], At["owner"]> extends true ? At["owner"] : On,
  On
>;

/** The entries that are always in the result. */
export type Present<All> = Extract<All, Entry<string, unknown, unknown, unknown, never>>;

/** The items of entries with one key. What only an uncertain entry selects is uncertain too. */
export type MergedItems<Same> =
  true extends IsUnion<Same> ? ItemsWithAbsence<Same> | SharedBy<Same> : Get<Same, "items">;

/**
 * If the key is there at all, one of its entries was selected, and so was each field that all of them have.
 * These shapes say no more than that, and leave each such field's own items to the entries.
 */
type SharedBy<Same, Fields = CertainFields<At<Same, "items">>> = Exclude<
  Fields,
  FieldShape<unknown, LackedByAny<Same, At<Fields, "key">>>
>;

type LackedByAny<One, AllKeys> =
  One extends Entry<unknown, unknown, unknown, infer Items>
    ? IsNever<Items> extends true
      ? never
      : Exclude<AllKeys, At<CertainFields<Items>, "key">>
    : never;

type CertainFields<Item> =
  Item extends FieldShape<infer Name, infer Key, unknown, unknown, infer Flags>
    ? IsNever<Extract<Flags, Absence>> | IsLiteral<Key> extends true
      ? FieldShape<Name, Key, never, never, Flags>
      : never
    : never;

/** Even under `.skip`, what is gone leaves no trace in the form of the others, so it counts as `"listed"`. */
type ItemsWithAbsence<One> =
  One extends Entry<unknown, unknown, unknown, infer Items, infer Absent>
    ? true extends IsNever<Absent> | IsNever<Items>
      ? Items
      : Group<undefined, Items, "listed">
    : never;
