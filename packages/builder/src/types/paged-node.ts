import type { FieldShape, Group, Sealed } from "./shapes";
import type { At, Get, IsNever, Or } from "./tools";

/** The rows of the outermost `.all()` in `Parsed`, the result of `Item`. */
export type PagedNode<Parsed, Item> =
  Item extends FieldShape<unknown, infer Key, unknown, infer Items, infer Flags>
    ? "all" extends Flags
      ? RowsOf<Below<Parsed, Key>, Items, ListIn<Flags>>
      : PagedNode<Below<Parsed, Key>, Items>
    : Item extends Group<unknown, infer Items>
      ? PagedNode<Parsed, Items>
      : never;

/** `"all" | "rows at a.b"` → `"a.b"` */
type ListIn<Flags> = Flags extends `rows at ${infer Path}` ? Path : never;

type Below<Parsed, Key> = unknown extends Parsed
  ? unknown
  : Parsed extends object
    ? Get<Parsed, Key>
    : never;

/** Stripping may have made the value a list before its path has ended. */
type RowsOf<Value, Items, Path> = unknown extends Value
  ? unknown
  : Value extends readonly (infer Row)[]
    ? Row
    : Value extends object
      ? IsNever<Path> extends true
        ? RowsOf<Get<Value, UsualKey<Value, Items>>, never, never>
        : Path extends `${infer Name}.${infer Rest}`
          ? RowsOf<Get<Value, KeyOf<Items, Name>>, At<Named<Items, Name>, "items">, Rest>
          : RowsOf<
              Or<Get<Value, KeyOf<Items, Path> & ListKeys<Value>>, Get<Value, "nodes">>,
              never,
              never
            >
      : never;

/** Where no `by.list` says, the rows are under a usual name, or else in the one list there is. */
type UsualKey<Value, Items> = Or<
  "nodes" & keyof Value,
  Or<
    KeyOf<Items, "items" | "results" | "docs" | "data" | "edges"> & ListKeys<Value>,
    ListKeys<Value>
  >
>;

type ListKeys<Value> = {
  [K in keyof Value]-?: NonNullable<Value[K]> extends readonly unknown[] ? K : never;
}[keyof Value];

/** The shapes that select a field of this name. What a helper was given may be a type parameter. */
type Named<Item, Name> = Item extends Sealed
  ? never
  : Item extends Group<unknown, infer Items>
    ? Named<Items, Name>
    : Item extends Name
      ? FieldShape<Item, Item, never, never, never>
      : Extract<Item, FieldShape<Name>>;

type KeyOf<Items, Name> = At<Named<Items, Name>, "key">;
