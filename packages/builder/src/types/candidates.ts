import type { Define, FieldOf, IsUntyped, SchemaTypes } from "./schema";
import type { Each, Get, IsNever, Or } from "./tools";

// A builder that does not know its parent is taken for any field of its name. That gives completion,
// and shows most mistakes on the spot. The operation does the exact check.

/** The definitions that a field may have. `Parent` is `string` when it is not known. */
export type Candidates<S extends SchemaTypes, Parent, Name> = string extends Parent
  ? Define<Get<S["fields"], Name>>
  : FieldOf<S, Parent, Name>;

/** The types that a field may have, or `string` when there is no telling. */
export type Children<S extends SchemaTypes, Parent, Name> = string extends Name
  ? string
  : Each<Candidates<S, Parent, Name>, "name">;

/** The types of a connection's nodes, or `string`, which leaves it to the operation to object. */
export type NodeTypes<S extends SchemaTypes, Parent, Name> = NodesOf<S, Children<S, Parent, Name>>;

/** It depends on the type alone, so tsc reuses its answer. */
type NodesOf<S extends SchemaTypes, Type> =
  ListNameOf<S, Type> extends "nodes"
    ? Children<S, Type, "nodes">
    : Or<Children<S, Children<S, Type, "edges">, "node">, string>;

/** What `.nodes` selects in a field: `"nodes"` if its type has that list and no `edges`. */
export type ListNameOf<S extends SchemaTypes, Type> =
  IsNever<Children<S, Type, "edges">> extends true
    ? IsNever<Children<S, Type, "nodes">> extends true
      ? "edges"
      : "nodes"
    : "edges";

/** The argument lists that a field may have, or `unknown` when there is no telling. */
export type InputsOf<S extends SchemaTypes, Parent, Name> = string extends Name
  ? unknown
  : IsUntyped<S> extends true
    ? unknown
    : Each<Candidates<S, Parent, Name>, "args">;
