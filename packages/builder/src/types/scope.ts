import type { Verified } from "@querent/ast";

import type { AcceptedName, InspectFieldName, InspectTypeName } from "./check-names";
import type { Field } from "./field";
import type { Fragment } from "./fragment";
import type { AnyString, TypeNames } from "./hints";
import type { FieldNames, SchemaTypes } from "./schema";
import type { Settled } from "./tools";

/** Starts fields and inline fragments. In a callback it knows the parent, so its completion is exact. */
export interface Scope<in out S extends SchemaTypes, Parent> {
  /** Starts a field. */
  field<Name extends FieldNames<S, Parent> | AnyString>(
    this: void,
    name: Verified<Name, InspectFieldName<S, Parent, Name>>,
  ): Field<S, Parent, AcceptedName<Name, InspectFieldName<S, Parent, Name>>>;

  /** Starts an inline fragment without a type condition, to put a directive on several items. */
  on(this: void): Fragment<S, Parent, undefined, "INLINE_FRAGMENT">;
  /** Starts an inline fragment on a type. */
  on<On extends TypeNames<S, Parent>>(
    this: void,
    type: Verified<On, InspectTypeName<S, On>>,
  ): Settled<Fragment<S, Parent, AcceptedName<On, InspectTypeName<S, On>>, "INLINE_FRAGMENT">, On>;
}
