import type { AnyUse, FieldShape, Group, Piece } from "./shapes";
import type { Fits, IsNever, IsUnion } from "./tools";

/** Without `strictNullChecks`, tsc takes `cond && "id"` for `"" | "id"`. */
// eslint-disable-next-line @typescript-eslint/no-redundant-type-constituents -- it is `never` only under this project's settings
export type Skipped = false | null | undefined | (null extends string ? "" : never);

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

/** `["id", false | "title"]` → `"id" | Group<undefined, "title", "maybe">` */
export type ShapesOf<Items extends readonly unknown[]> =
  true extends IsUnion<Items> ? Alternatives<Items, EachList<Items>> : ShapesIn<Items>;

/** `...(cond ? ["a"] : [])` makes a union of lists. Only what all of them hold is certain. */
type Alternatives<Items extends readonly unknown[], All> =
  Unlike<All, MissingFromAny<Items, All>> | Group<undefined, MissingFromAny<Items, All>, "maybe">;

type MissingFromAny<Items extends readonly unknown[], All> = Items extends unknown
  ? Unlike<All, EachList<Items>>
  : never;

/** Each of `All` that is not itself among `Own`. Being assignable to one is not enough. */
type Unlike<All, Own> = All extends unknown
  ? IsNever<Own extends All ? Extract<All, Own> : never> extends true
    ? All
    : never
  : never;

type EachList<Items extends readonly unknown[]> = Items extends unknown ? ShapesIn<Items> : never;

type ShapesIn<Items extends readonly unknown[]> = number extends Items["length"]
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

/** The shapes of one item. */
export type Slot<Item> = string extends Item
  ? Unknowable<Item>
  : true extends IsUnion<Item>
    ? Group<undefined, ShapeOf<Item>, "maybe">
    : ShapeOf<Item>;

type ShapeOf<Item> = Item extends string
  ? Item extends Skipped
    ? never
    : Item
  : Item extends Piece<infer Shape>
    ? true extends IsUnion<Shape> // `Q.field(name)`, where the name is one of several
      ? HasOneKey<Shape> extends true
        ? Shape
        : Group<undefined, Shape, "listed">
      : Shape
    : Item extends readonly unknown[]
      ? ShapesIn<Item>
      : Item extends (scope: never) => infer Returned
        ? Slot<Returned>
        : never;

/** Under one alias, the key is there whichever name the field has. */
type HasOneKey<Shape> = [Shape] extends [FieldShape<unknown, infer Key>]
  ? Fits<IsUnion<Key>, false>
  : false;

/** A `string` may be any leaf. Beside builders it may be any field, and bring any variable. */
type Unknowable<Item> =
  IsNever<Extract<Item, object>> extends true
    ? FieldShape<string, string, never, never, never>
    : FieldShape<string, string, never, string, AnyUse>;
