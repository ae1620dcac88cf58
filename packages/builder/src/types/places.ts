import type { Children } from "./candidates";
import type { Overlap, SchemaTypes } from "./schema";
import type { Absence, FieldShape, Group, Sealed } from "./shapes";
import type { Fits } from "./tools";

/** A field of one level, with the fragments around it resolved. Unlike an `Entry`, it needs no known parent. */
export interface Place<
  Name = unknown,
  Key = unknown,
  Items = unknown,
  On = unknown,
  Absent = unknown,
> {
  name: Name;
  key: Key;
  items: Items;
  /** The innermost type condition, or `undefined`. */
  on: On;
  absent: Absent;
}

/**
 * `"id" | Group<"User", "bio">` → `Place<"id", …, undefined> | Place<"bio", …, "User">`. What a helper
 * was given may be a type parameter, so it is left out.
 */
export type Places<Shape, On = undefined, Absent = never> =
  Shape extends FieldShape<infer Name, infer Key, unknown, infer Items, infer Flags>
    ? Place<Name, Key, Items, On, Absent | Extract<Flags, Absence>>
    : Shape extends Sealed
      ? never
      : Shape extends Group<infer Type, infer Items, infer Flags>
        ? Places<Items, Type extends undefined ? On : Type, Absent | Extract<Flags, Absence>>
        : Place<Shape, Shape, never, On, Absent>;

/** The places that can be in one object with a place on `On`. */
export type Peers<S extends SchemaTypes, On, Other> = Other extends Place
  ? true extends
      | Fits<undefined, On | Other["on"]>
      | Fits<string, On | Other["on"]>
      | Overlap<S, On, Other["on"]>
    ? Other
    : never
  : never;

/** The types that a place is selected on. */
export type ParentOf<One extends Place, Parent> = One["on"] extends undefined ? Parent : One["on"];

/** The types that its own items are selected on. */
export type TypeOf<S extends SchemaTypes, One extends Place, Parent> = Children<
  S,
  ParentOf<One, Parent>,
  One["name"]
>;
