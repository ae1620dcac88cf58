// What the `Field` interface in builders.ts works out from its type parameters.

import type { Facts } from "./guarantees";
import type { SchemaTypes } from "./schema";
import type { FieldShape } from "./shapes";

/** One shape for each name and alias that the field may have. */
export type ShapeOfField<Name, Alias, Args, Items, Flags> = Name extends unknown
  ? Alias extends undefined
    ? FieldShape<Name, Name, Args, Items, Flags>
    : FieldShape<Name, Alias, Args, Items, Flags>
  : never;

/** As `Guarantees`, but it leaves even the shape until it is needed. */
export type FieldGuarantees<S extends SchemaTypes, Parent, Name, Alias, Items> = S extends unknown
  ? { holds: (fact: Facts<S, Parent, ShapeOfField<Name, Alias, never, Items, never>>) => void }
  : never;

/** What `.nodes` selects. */
export type ListShape<List, Items> = List extends "nodes"
  ? FieldShape<"nodes", "nodes", never, Items, never>
  : FieldShape<"edges", "edges", never, FieldShape<"node", "node", never, Items, never>, never>;

export interface OrThrowOptions<Name> {
  /** The payload's list of errors. Anything in it is a failure. */
  readonly errors?: Name | undefined;
  /** The payload's Boolean. Anything but `true` is a failure. */
  readonly success?: Name | undefined;
}
