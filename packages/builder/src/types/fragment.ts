// What the `Fragment` interface in builders.ts works out from its type parameters, and `SelectionOn`.

import type { AcceptedItems, AcceptedNames } from "./check-items";
import type { Nested, Selected } from "./result";
import type { IsUntyped, SchemaTypes } from "./schema";
import type { Absence, Group, Sealed } from "./shapes";
import type { Fits, IsNever, Keys, Settled } from "./tools";

/** The type that a fragment's items are chosen from. `string` stands for one that is not known. */
export type Within<Parent, On> = On extends undefined ? Parent : On;

/** One shape for each type that the fragment may be on. */
export type ShapeOfFragment<On, Items, Flags> = On extends unknown
  ? Group<On, Items, Flags>
  : never;

/** Whether the fragment's type is known, so that its check can be exact. */
export type IsExact<S extends SchemaTypes, On> = true extends
  IsUntyped<S> | Fits<undefined, On> | Fits<string, On>
  ? false
  : true;

export type Accepted<S extends SchemaTypes, Parent, On, New extends readonly unknown[]> =
  IsExact<S, On> extends true
    ? AcceptedItems<S, On, New>
    : AcceptedNames<S, Within<Parent, On>, New>;

export type FragmentResult<S extends SchemaTypes, On, Items, Flags, Form> =
  IsExact<S, On> extends true
    ? IsNever<Extract<Flags, Absence>> extends true
      ? Selected<S, On, Sealed<On, Items>, Form>
      : Nested<S, On, Group<undefined, Items, Flags>, Form>
    : Record<string, unknown>;

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether there is an error depends on the version of tsc */

/** What `SelectionOn` stands for. */
export interface Selection<
  in out S extends SchemaTypes,
  in out On,
  /** @ts-ignore */
  in Picked,
> {
  /** For the compiler only. */
  readonly "~shape": (shape: Sealed<On, Picked>) => void;
  /** For the compiler only. */
  readonly "~schema": S;
  /** For the compiler only. */
  readonly "~result": Settled<Selected<S, On, Sealed<On, Picked>, "parsed">, Picked>;
  /** For the compiler only: it selects something, and has no variables and no condition. */
  readonly "~caveats": never;
}

/* eslint-enable @typescript-eslint/ban-ts-comment */

/**
 * A parameter that takes any `Q.fragment` or `Q.on` on that type, with no variables. `Picked` is the
 * helper's type parameter.
 *
 * @example
 * ```ts
 * const me = <Picked>(pick: SelectionOn<typeof Q, "User", Picked>) =>
 *   client.run(Q.query(Q.field("viewer").select(pick)));
 * await me(Q.on("User").select("login"));
 * ```
 */
export type SelectionOn<
  Q extends { readonly "~schema": SchemaTypes },
  Type extends Keys<Q["~schema"]["types"]>,
  Picked,
> = Selection<Q["~schema"], Type, Picked>;
