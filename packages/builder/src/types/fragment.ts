import type { AcceptedItems, AcceptedNames, CheckedItems, CheckedNames } from "./check-items";
import type {
  CheckedDirective,
  Condition,
  ConditionFlags,
  DirectiveArgs,
  DirectiveFlags,
  DirectiveForm,
} from "./directives";
import type { Selected } from "./deferred";
import type { Guarantees, Reform } from "./guarantees";
import type { DirectiveNames } from "./hints";
import type { Inspect } from "./inspect";
import type { ItemOn } from "./items";
import type { Printable } from "./printable";
import type { Nested } from "./result";
import type { IsUntyped, SchemaTypes } from "./schema";
import type { Absence, Group, Sealed } from "./shapes";
import type { Fits, IsNever, IsUnion, Keys, Settled } from "./tools";

/** The type that a fragment's items are chosen from. `string` stands for one that is not known. */
type Within<Parent, On> = On extends undefined ? Parent : On;

/** One shape for each type that the fragment may be on. */
type ShapeOfFragment<On, Items, Flags> = On extends unknown ? Group<On, Items, Flags> : never;

/** Whether the fragment's type is known, so that its check can be exact. */
type IsExact<S extends SchemaTypes, On> = true extends
  IsUntyped<S> | Fits<undefined, On> | Fits<string, On>
  ? false
  : true;

type Accepted<S extends SchemaTypes, Parent, On, New extends readonly unknown[]> =
  IsExact<S, On> extends true
    ? AcceptedItems<S, On, New>
    : AcceptedNames<S, Within<Parent, On>, New>;

type PickedResult<S extends SchemaTypes, On, Picked> = Selected<
  S,
  On,
  Sealed<On, Picked>,
  "parsed"
>;

type FragmentResult<S extends SchemaTypes, On, Items, Flags> =
  IsExact<S, On> extends true
    ? IsNever<Extract<Flags, Absence>> extends true
      ? PickedResult<S, On, Items>
      : Nested<S, On, Group<undefined, Items, Flags>, "parsed">
    : Record<string, unknown>;

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether there is an error depends on the version of tsc */
/** An inline or a named fragment. Directives go where it is spread. */
export interface Fragment<
  in out S extends SchemaTypes,
  Parent,
  /** @ts-ignore */
  in On,
  Location,
  // As on an operation, more items make a subtype.
  /** @ts-ignore */
  in Items = never,
  /** @ts-ignore */
  in Flags = never,
  in out Form = never,
  out Holds = Guarantees<S, Parent, ShapeOfFragment<On, Items, never>>,
> extends Printable {
  /** For the compiler only. */
  readonly "~shape": (shape: ShapeOfFragment<On, Items, Flags>) => void;
  /** For the compiler only. */
  readonly "~facts": Holds;
  /** For the compiler only. */
  readonly "~form": (form: Form) => Form;
  /** For the compiler only. */
  readonly "~schema": S;
  /** For the compiler only. */
  readonly "~result": FragmentResult<S, On, Items, Flags>;
  /** For the compiler only: its variables and conditions, and whether it is empty. */
  readonly "~caveats":
    | Inspect<S, On, Group<On, Items, Flags>>
    | Flags
    | (true extends IsUnion<On> ? "one of several types" : never);

  /** Appends to the selection, as on a field. */
  select<const New extends readonly ItemOn<S, Within<Parent, On>>[]>(
    ...items: IsExact<S, On> extends true
      ? CheckedItems<S, On, New, never>
      : CheckedNames<S, Within<Parent, On>, "The parent", New>
  ): Settled<
    Fragment<S, Parent, On, Location, Items | Accepted<S, Parent, On, New>, Flags, Form>,
    New
  >;

  /**
   * Turns an object into null if it matches none of the `.only()` fragments beside this one, nor this one.
   * `dropNulls` then removes such rows from a connection.
   *
   * @example
   * ```ts
   * Q.field("search").nodes(Q.on("PullRequest").only().select("number"));
   * ```
   */
  only(): Fragment<S, Parent, On, Location, Items, Flags | "only", Form | Reform<S, "only">, Holds>;

  /** Adds `@include(if: …)`. */
  include<If extends Condition>(
    condition: If,
  ): Fragment<
    S,
    Parent,
    On,
    Location,
    Items,
    Flags | ConditionFlags<If>,
    Form | Reform<S, "conditional">,
    Holds
  >;

  /** Adds `@skip(if: …)`. */
  skip<If extends Condition>(
    condition: If,
  ): Fragment<
    S,
    Parent,
    On,
    Location,
    Items,
    Flags | ConditionFlags<If>,
    Form | Reform<S, "conditional">,
    Holds
  >;

  /** Adds any directive. */
  directive<Directive extends DirectiveNames<S>, const Values extends object = object>(
    name: CheckedDirective<S, Location, Directive, Values>,
    args?: DirectiveArgs<S, Directive, Values>,
  ): Fragment<
    S,
    Parent,
    On,
    Location,
    Items,
    Flags | DirectiveFlags<S, Location, Directive, Values>,
    Form | DirectiveForm<S, Directive>,
    Holds
  >;
}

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
  readonly "~result": Settled<PickedResult<S, On, Picked>, Picked>;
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
