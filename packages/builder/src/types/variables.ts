import type { Flatten } from "@querent/response";

import type { Inherited, InputValue } from "./inputs";
import type { InspectType } from "./inspect-values";
import type { IsUntyped, Nullable, SchemaTypes } from "./schema";
import type { Arg, InFilter, Use } from "./shapes";
import type { Fits, IsNever, Or } from "./tools";

/** `"Int"` → `"Int"`; `{ type: "Int!"; default: 1 }` → `"Int!="`; `{ default: 1 }` → `"="` */
type TypeInDeclaration<Declaration> = Declaration extends string
  ? Declaration
  : `${Declaration extends { type: infer Type extends string } ? Type : ""}${Declaration extends { default: NonNullable<unknown> | null } ? "=" : ""}`;

/** What `.vars` was given, as a union: `{ n: "Int" }` → `Arg<"n", "Int">` */
export type DeclaredIn<Declarations> = {
  [K in keyof Declarations]-?: Arg<K, TypeInDeclaration<Declarations[K]>>;
}[keyof Declarations];

type DeclaredType<Declared, Name> = Declared extends Arg<Name, infer Type> ? Type : never;
type UsesOf<Uses, Name> = Extract<Uses, Use<Name>>;

/** From `.vars`, else from `Q.var`, else from the strictest position. */
type TypeOf<Declared, Uses extends Use> = "=" extends Declared
  ? `${TypeFromUses<Uses> & string}=`
  : Or<Exclude<Declared, "">, TypeFromUses<Uses>>;

type TypeFromUses<Uses extends Use> = Or<
  Exclude<Uses["stated"], undefined>,
  Or<
    Extract<Exclude<Uses["position"], undefined>, `${string}!`>,
    Or<Exclude<Uses["position"], undefined>, "unknown">
  >
>;

/** The uses among a mutation's findings, with a non-null position for each variable in a filter. */
export type RequiredInFilters<Finding, All = Finding> =
  Finding extends Use<infer Name, infer Stated, infer Position, infer IsCertain>
    ? InFilter<Name> extends Extract<All, InFilter>
      ? Use<Name, Stated, `${Nullable<Position> & string}!`, IsCertain>
      : Finding
    : never;

interface Slot<Name = unknown, Type = unknown, IsRequired = boolean> {
  name: Name;
  type: Type;
  required: IsRequired;
}

type SlotFor<Name, Declared, Uses extends Use, Type = TypeOf<Declared, Uses>> = Slot<
  Name,
  Type,
  Fits<Type, `${string}!`> extends true ? IsNeeded<Declared, Uses> : false
>;

/** An undeclared variable under `cond && item` may not exist, and a value for it is then refused. */
type IsNeeded<Declared, Uses extends Use> = true extends Uses["certain"]
  ? true
  : true extends IsNever<Declared> | IsNever<Uses>
    ? false
    : true;

/** A name that is only known at run time says nothing of the others, so it allows any value. */
type Slots<Uses, Declared, Source = Uses | Declared> = Source extends
  Use<infer Name> | Arg<infer Name>
  ? string extends Name
    ? Slot<string, "unknown", false>
    : SlotFor<Name, DeclaredType<Declared, Name>, UsesOf<Uses, Name>>
  : never;

/** `Use<"n", "Int!">` → `{ n: number }` */
export type Variables<S extends SchemaTypes, Uses, Declared, Form> =
  IsNever<Uses | Declared> extends true
    ? Record<string, never>
    : ObjectOf<S, Slots<Uses, Declared>, Form>;

type ObjectOf<S extends SchemaTypes, All, Form> = Flatten<
  {
    [V in Extract<All, Slot<unknown, unknown, true>> as V["name"] & string]: InputValue<
      S,
      V["type"],
      Form
    >;
  } & {
    [V in Extract<All, Slot<unknown, unknown, false>> as V["name"] & string]?:
      InputValue<S, V["type"], Form> | Inherited<V["name"]> | undefined;
  }
>;

/** A sentence for each variable whose type does not suit where it is used. */
export type InspectUses<S extends SchemaTypes, Uses, Declared> =
  IsUntyped<S> extends true
    ? never
    : Uses extends Use<infer Name, infer Stated, infer Position>
      ? InspectUse<
          S,
          Name,
          Or<Exclude<DeclaredType<Declared, Name>, "" | "=">, Exclude<Stated, undefined>>,
          Position
        >
      : never;

/** A type that the schema lacks has had its error where it was written. */
type InspectUse<S extends SchemaTypes, Name, Type, Position> = Type extends string
  ? true extends Fits<string, Type> | Fits<Position, undefined>
    ? never
    : IsNever<InspectType<S, Type>> extends true
      ? CanFeed<Type, Type extends `${string}=` ? Nullable<Position> : Position> extends true
        ? never
        : `$${Name & string} is ${WithoutDefault<Type>}, but ${WithoutDefault<Position & string>} is needed`
      : never
  : never;

type WithoutDefault<Type extends string> = Type extends `${infer Bare}=` ? Bare : Type;

/** `"[Int!]!", "[Int]"` → `true`; `"Int", "Int!"` → `false`; `"Int", "Int!="` → `true` */
type CanFeed<Type, Position> = [Position, Type] extends [`${string}!`, Nullable<Type>]
  ? false
  : [Nullable<Type>, Nullable<Position>] extends [`[${infer Item}]`, `[${infer Needed}]`]
    ? CanFeed<Item, Needed>
    : Nullable<Type> extends Nullable<Position>
      ? true
      : false;
