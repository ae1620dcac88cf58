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
export type Readiness<Fragments> =
  Fragments extends Sealed<unknown, infer Picked> ? "ready" | Readiness<SealedIn<Picked>> : never;
