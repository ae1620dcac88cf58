import type { Scope } from "./builders";
import type { SchemaTypes } from "./schema";
import type { FieldShape, Group, Piece, Use } from "./shapes";
import type { IsUnion, Keys } from "./tools";

type Skipped = false | null | undefined;

/**
 * Anything that `.select` takes, for selections that are put together at run time. tsc then knows
 * nothing of their fields; they are still checked when the operation is built.
 *
 * @example
 * ```ts
 * const items: Item[] = ["id"];
 * if (process.env.VERBOSE) items.push(Q.field("author").select("login"));
 * ```
 */
export type Item =
  | string
  | Piece
  | Skipped
  | readonly Item[]
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- it must take the scope of any schema and parent
  | ((scope: any) => Item);

/** The items of a selection on `Parent`. It gives completion; `Inspect` gives the errors. */
export type ItemOn<S extends SchemaTypes, Parent> =
  | FieldNames<S, Parent>
  | (string & {}) // any string, without swallowing the names above
  | Piece
  | Skipped
  | readonly [] // makes tsc infer a tuple for the array that a callback returns
  | readonly ItemOn<S, Parent>[]
  | ((scope: Scope<S, Parent>) => ItemOn<S, Parent>);

/** The fields of any of the `Parent` types. `string` stands for a parent that is not known. */
export type FieldNames<S extends SchemaTypes, Parent> = string extends Parent
  ? Keys<S["fields"]> & string
  : Parent extends Keys<S["types"]>
    ? Keys<S["types"][Parent]> & string
    : never;

/**
 * The type of a rest parameter that takes `Items`, where `Verdict` is `unknown` or a `Mistake`. A
 * half-typed name is a mistake, and the second member is where the editor then finds the names.
 */
export type Checked<Items extends readonly unknown[], Verdict, Names> =
  | (Items & NoInfer<Verdict>)
  | (unknown extends NoInfer<Verdict> ? never : readonly Names[] & NoInfer<Verdict>);

/** `["id", false | "title"]` → `"id" | Group<undefined, "title", "maybe">` */
export type ShapesOf<Items extends readonly unknown[]> = number extends Items["length"]
  ? OpenEnded<Items>
  : { [K in keyof Items]: Slot<Items[K]> }[number];

/** `["id", ...Field[]]`: the items at either end are certain, and the rest are not. */
type OpenEnded<Items extends readonly unknown[]> = Items extends readonly [
  infer First,
  ...infer Rest,
]
  ? Slot<First> | OpenEnded<Rest>
  : Items extends readonly [...infer Rest, infer Last]
    ? OpenEnded<Rest> | Slot<Last>
    : string extends Items[number]
      ? Unknowable<Items[number]>
      : Group<
          undefined,
          ShapeOf<Items[number]>,
          Skipped & Items[number] extends never ? "listed" : "maybe"
        >;

type Slot<Item> = string extends Item
  ? Unknowable<Item>
  : true extends IsUnion<Item>
    ? Group<undefined, ShapeOf<Item>, "maybe">
    : ShapeOf<Item>;

type ShapeOf<Item> = Item extends string
  ? Item
  : Item extends Piece<infer Shape>
    ? true extends IsUnion<Shape> // `Q.field(name)`, where the name is one of several
      ? Group<undefined, Shape, "listed">
      : Shape
    : Item extends readonly unknown[]
      ? ShapesOf<Item>
      : Item extends (scope: never) => infer Returned
        ? Slot<Returned>
        : never;

/** A `string` may be any field. An `Item` may also bring any variable. */
type Unknowable<Item> = FieldShape<
  string,
  string,
  never,
  never,
  Piece extends Item ? Use<string, undefined, undefined, false> : never
>;
