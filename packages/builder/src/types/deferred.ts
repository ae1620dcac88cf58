import type { Composite, RootObject } from "./result";
import type { SchemaTypes } from "./schema";
import type { FieldShape, Group, Sealed } from "./shapes";

/** The sealed fragments on one level of a result. An edge is part of its connection's level. */
export type SealedIn<Item> = Item extends string
  ? never
  : Item extends FieldShape<infer Name, unknown, unknown, infer Items>
    ? Name extends "edges"
      ? SealedIn<Items>
      : never
    : Item extends Sealed
      ? Item
      : Item extends Group<unknown, infer Items>
        ? SealedIn<Items>
        : never;

/** `"ready"`, but not before tsc knows what each of these holds, and each one inside them. */
type Readiness<Fragments> =
  Fragments extends Sealed<unknown, infer Picked> ? "ready" | Readiness<SealedIn<Picked>> : never;

/**
 * The value of an object that holds a helper's `Picked`. While that is a type parameter, tsc would
 * try it with every field of the schema. For an index that it cannot work out yet it takes the widest
 * instead, so all that it sees is `unknown`. Declarations name this type.
 */
export type Selected<S extends SchemaTypes, Type, Items, Form, IsRoot = false> = {
  [waiting: string]: unknown;
  ready: IsRoot extends true ? RootObject<S, Type, Items, Form> : Composite<S, Type, Items, Form>;
}[[Readiness<SealedIn<Items>>] extends [never] ? string : "ready"];
