// A helper may be generic in its field names. No check can be worked out while a name is a type parameter,
// and tsc would try each check with every field of the schema. So such a call is told apart, and sealed.

import type { ShapesOf } from "./items";
import type { Piece, Sealed } from "./shapes";
import type { Waiting, WhenKnown } from "./tools";

/**
 * The default of a call's type parameter `Mode extends string`: `"known"`. If it has to wait for a helper's
 * type parameter, it does not fit that constraint, and tsc takes `string`. That misfit is meant, hence each `@ts-ignore`.
 */
export type ModeOf<Item> = string extends Item // as in the constraint of the items, which tsc tries first
  ? "known"
  : Item | "~" extends string | Piece
    ? "known"
    : [Pending<Item>] extends [never]
      ? "known"
      : unknown;

/** `never`, once tsc knows the item and what it lists. */
type Pending<Item> = Item extends readonly (infer Inner)[]
  ? Inner extends never
    ? 1
    : never
  : never;

/** The shapes of a generic call's items. No check looks into them, and only the helper's callers see them. */
export type Unchecked<New extends readonly unknown[]> = Sealed<undefined, GenericShapes<New>>;

/** Declarations name this type while the items hold a type parameter. */
export type GenericShapes<New extends readonly unknown[]> = ShapesLater<New>[WhenKnown<
  ShapesOf<New>
>];

interface ShapesLater<in out New extends readonly unknown[]> extends Waiting {
  ready: ShapesOf<New>;
}
