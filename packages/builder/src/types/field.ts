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
  /** The path to the payload's error, or its list of errors. Anything there is a failure. */
  readonly errors?: Name | undefined;
  /** The path to the payload's flag. Anything but `true` is a failure. */
  readonly success?: Name | undefined;
  /** The value of `success` that means success, if that field is an enum or a string. */
  readonly equals?: string | undefined;
}
