import type { MembersOf, SchemaTypes } from "./schema";
import type { Group } from "./shapes";
import type { Fits } from "./tools";

/** The members that some fragment treats differently from the others. */
export type SingledOut<S extends SchemaTypes, Members, Item> =
  Item extends Group<infer On, infer Items>
    ? SomeButNotAll<Members, MembersOf<S, On>> | SingledOut<S, Members, Items>
    : never;

/** `"A" | "B", "A" | "C"` → `"A"`; `"A", "A" | "C"` → `never` */
type SomeButNotAll<Members, Matched> =
  Fits<Members, Matched> extends true ? never : Extract<Matched, Members>;
