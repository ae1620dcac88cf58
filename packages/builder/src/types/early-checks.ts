import type { Literals } from "./inputs";
import type { NoSuchField } from "./inspect";
import type { InspectGiven, UsesInValue } from "./inspect-values";
import type { FieldNames } from "./items";
import type { Define, FieldOf, IsUntyped, SchemaTypes } from "./schema";
import type { Arg, ArgsIn, EnumValue, Reject } from "./shapes";
import type { Each, Fits, Get, IsNever, IsUnion, Keys, Or } from "./tools";

// A builder that does not know its parent is checked against all the fields of its name. That
// gives completion, and flags most mistakes on the spot. The operation does the exact check.

/** The definitions that a field may have. `Parent` is `string` when it is not known. */
type Candidates<S extends SchemaTypes, Parent, Name> = string extends Parent
  ? Define<Get<S["fields"], Name>>
  : FieldOf<S, Parent, Name>;

/** The types that a field may have, or `string` when there is no telling. */
export type Children<S extends SchemaTypes, Parent, Name> = string extends Name
  ? string
  : Each<Candidates<S, Parent, Name>, "name">;

/** The types of a connection's nodes, or `string`, which leaves it to the operation to object. */
export type NodeTypes<S extends SchemaTypes, Parent, Name> = Or<
  Children<S, Children<S, Children<S, Parent, Name>, "edges">, "node">,
  string
>;

type InputsOf<S extends SchemaTypes, Parent, Name> = Each<Candidates<S, Parent, Name>, "args">;

type IsOpen<S extends SchemaTypes, Name> = string extends Name ? true : IsUntyped<S>;

export type ArgsHint<S extends SchemaTypes, Parent, Name> =
  IsOpen<S, Name> extends true ? object : Literals<S, InputsOf<S, Parent, Name>>;

export type CheckArgs<S extends SchemaTypes, Parent, Name, Values> =
  IsOpen<S, Name> extends true
    ? unknown
    : Reject<InspectEarly<S, Name, InputsOf<S, Parent, Name>, Values>>;

/** With one candidate the check can be exact, but for required arguments, which may yet come. */
type InspectEarly<S extends SchemaTypes, Name, Inputs, Values> = string extends keyof Values
  ? never
  : | `${Name & string} has no argument '${Exclude<keyof Values, Keys<Inputs>> & string}'`
    | (true extends IsUnion<Inputs> ? never : InspectGiven<S, ArgsIn<Values>, Inputs, Name>);

/** `"id" | "nmae" | Field, "id" | "name"` → `"nmae"` */
type Strays<Item, Names> = Item extends Names | object ? never : string extends Item ? never : Item;

/** Looks at plain names only. A nested builder has checked its own. */
export type CheckItems<S extends SchemaTypes, Parent, Item> = true extends
  Fits<string, Parent> | Fits<Item, FieldNames<S, Parent> | object>
  ? unknown
  : Reject<NoSuchField<Parent, Strays<Item, FieldNames<S, Parent>>>>;

export type CheckFieldName<S extends SchemaTypes, Parent, Name> = string extends Name
  ? unknown
  : Reject<
      string extends Parent
        ? `No type has a field '${Exclude<Name, Keys<S["fields"]>> & string}'`
        : NoSuchField<Parent, Exclude<Name, FieldNames<S, Parent>>>
    >;

export type CheckTypeName<S extends SchemaTypes, Name> = string extends Name
  ? unknown
  : Reject<`The schema has no object, interface or union '${Exclude<Name, Keys<S["types"]> | undefined> & string}'`>;

/** What `.args(values, rules)` prints: the rules' output, as exactly as the values tell it. */
export type RuledArgs<Values, Output> = {
  [K in keyof Output]-?: K extends keyof Values
    ? Arg<K, IsKeptAsGiven<Values[K], Output[K]> extends true ? Values[K] : unknown>
    : undefined extends Output[K]
      ? never
      : Arg<K, unknown>;
}[keyof Output];

/** A value that the rules may have transformed is left for the run-time check. */
type IsKeptAsGiven<Value, Output> =
  IsNever<UsesInValue<Value>> extends true ? Fits<Value, Output | EnumValue> : true;
