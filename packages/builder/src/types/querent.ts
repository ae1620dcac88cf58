import type { DidYouMean, Gate, IsFine, LenientGate, Mistake, Say, Verified } from "@querent/ast";
import type { ZodEnum, ZodType } from "zod";

import type { Fragment, Scope, Spread } from "./builders";
import type { AcceptedName, InspectTypeName, NeedsSchema } from "./check-names";
import type { DirectiveOption, InspectDirectiveOption } from "./directives";
import type { AnyString, EnumNames, TypeNames, VariableTypes } from "./hints";
import type { PresentInput } from "./inputs";
import type { InspectType } from "./inspect-values";
import type { ShapesOf } from "./items";
import type { OperationBuilder, RootItem, RootItems } from "./operation";
import type {
  DeprecatedIn,
  FieldNames,
  InputTypeNames,
  IsUntyped,
  Rule,
  SchemaTypes,
  WithScalars,
} from "./schema";
import type {
  EnumValue,
  FloatValue,
  Piece,
  ScalarFields,
  Sentences,
  Use,
  Variable,
} from "./shapes";
import type { IsNever, Keys, Or, Settled } from "./tools";

type NoSuchScalar<S extends SchemaTypes, Name> =
  Name extends Keys<S["scalars"]>
    ? never
    : `The schema has no custom scalar '${Name & string}'${DidYouMean<Name, Keys<S["scalars"]>>}`;

type InspectScalar<S extends SchemaTypes, Name> = Or<
  NeedsSchema<S, "Q.scalars">,
  NoSuchScalar<S, Name>
>;

type CheckedScalars<S extends SchemaTypes, Rules, Wrong = InspectScalar<S, keyof Rules>> =
  | (Rules & Gate<Wrong>)
  | (IsFine<Wrong> extends true
      ? never
      : NoInfer<{ [K in keyof Rules]: Say<Rules[K], InspectScalar<S, K>> }>);

type InspectStated<S extends SchemaTypes, Type> =
  IsUntyped<S> extends true ? never : InspectType<S, Type>;

type CheckedStated<Type, Wrong> =
  (Type & LenientGate<Wrong>) | (IsFine<Wrong> extends true ? never : NoInfer<Mistake<Wrong>>);

/** The type of `this` in `Q.scalarFields`, which has no other argument that could be blamed. */
type ScalarFieldsCaller<S extends SchemaTypes> = [IsUntyped<S>, IsNever<DeprecatedIn<S>>] extends [
  false,
  true,
]
  ? "Q.scalarFields needs a newer schema module. Run node_modules/.bin/querent generate again"
  : void;

type InspectInputName<S extends SchemaTypes, Name> = Name extends `${string}${"!" | "]"}`
  ? "Q.input takes the name of a type, without ! or []"
  : InspectType<S, Name>;

type InputRule<S extends SchemaTypes, Name> =
  Name extends Keys<S["enums"]>
    ? ZodEnum<{ [Value in S["enums"][Name] & string]: Value }>
    : ZodType<PresentInput<S, Name, "plain">, PresentInput<S, Name, "wire">>;

type InspectDefinition<S extends SchemaTypes, Directive> = InspectDirectiveOption<
  S,
  "FRAGMENT_DEFINITION",
  Directive
>;

/** The type of `Q`. */
export interface Querent<in out S extends SchemaTypes> extends NamedCalls<S> {
  /** For the compiler only. */
  readonly "~schema": S;
}

type NamedCalls<S extends SchemaTypes> = { readonly [Name in keyof Calls<S>]: Call<S, Name> };

/** One function of `Q`. Declarations name this type, as in `export const f = Q.field`, since it is too large to write out. */
export type Call<S extends SchemaTypes, Name extends keyof Calls<S>> = Calls<S>[Name] & {
  /** For the compiler only. */
  readonly "~name"?: Name;
};

interface Calls<in out S extends SchemaTypes> extends Scope<S, string> {
  /**
   * Starts a query.
   *
   * @example
   * ```ts
   * Q.query(Q.field("viewer").select("login"));
   * ```
   */
  query<const Items extends readonly RootItem<S, "query">[]>(
    this: void,
    ...items: RootItems<S, "query", Items>
  ): Settled<OperationBuilder<S, "query", ShapesOf<Items>>, Items>;

  /** Starts a mutation. */
  mutation<const Items extends readonly RootItem<S, "mutation">[]>(
    this: void,
    ...items: RootItems<S, "mutation", Items>
  ): Settled<OperationBuilder<S, "mutation", ShapesOf<Items>>, Items>;

  /** Starts a subscription, which takes one root field. */
  subscription<const Items extends readonly RootItem<S, "subscription">[]>(
    this: void,
    ...items: RootItems<S, "subscription", Items>
  ): Settled<OperationBuilder<S, "subscription", ShapesOf<Items>>, Items>;

  /**
   * Starts a named fragment. Selecting it prints the spread, and its definition follows the
   * operation once. `directives` go on the definition.
   *
   * @example
   * ```ts
   * const person = Q.fragment("Person", "User").select("login", "name");
   * Q.query(Q.field("viewer").select(person));
   * ```
   */
  fragment<On extends TypeNames<S, string>, const Directive extends DirectiveOption<S> = never>(
    this: void,
    name: string,
    type: Verified<On, InspectTypeName<S, On>>,
    options?: {
      readonly directives: Verified<
        readonly Directive[],
        Sentences<InspectDefinition<S, Directive>>
      >;
    },
  ): Settled<
    Fragment<
      S,
      string,
      AcceptedName<On, InspectTypeName<S, On>>,
      Spread,
      never,
      Extract<InspectDefinition<S, Directive>, Use>
    >,
    On
  >;

  /** A variable whose type comes from `.vars`, from another use, or from the schema. */
  var<Name extends string>(this: void, name: Name): Variable<Name, undefined>;
  /** A variable with its GraphQL type, such as `"String!"`. */
  var<Name extends string, Type extends VariableTypes<S>>(
    this: void,
    name: Name,
    type: CheckedStated<Type, InspectStated<S, Type>>,
  ): Variable<Name, AcceptedName<Type, never>>;

  /** An enum value. With a schema, a plain string does too. */
  enum<Name extends EnumNames<S>>(
    this: void,
    name: Name,
  ): EnumValue<string extends Name ? never : NoInfer<Name>>;

  /** A float with more digits than a JavaScript number holds, such as `"0.10000000000000000001"`. */
  float(this: void, digits: string): FloatValue;

  /**
   * A `Q` whose custom scalars are checked, encoded, decoded and typed by zod schemas. A schema's
   * input is what travels, and its output is what the program sees.
   */
  scalars<Rules extends { readonly [Name in keyof S["scalars"]]?: Rule } | Record<string, Rule>>(
    this: void,
    rules: CheckedScalars<S, Rules>,
  ): Querent<WithScalars<S, Rules>>;

  /**
   * An item that selects each scalar or enum field of its parent that is not deprecated and needs no
   * argument, in name order. The operation needs a schema.
   */
  scalarFields<const Except extends readonly string[] = []>(
    this: ScalarFieldsCaller<S>,
    options?: { readonly except?: Except | readonly FieldNames<S, string>[] | undefined },
  ): Settled<Piece<ScalarFields<Except[number], Extract<ShapesOf<Except>, string>>>, Except>;

  /**
   * The zod schema of an input object, enum or scalar, for checking data from outside. Its output can
   * be passed to `.args` and `build`. Needs a schema.
   */
  input<Name extends InputTypeNames<S> | AnyString>(
    this: void,
    name: Verified<Name, Or<NeedsSchema<S, "Q.input">, InspectInputName<S, Name>>>,
  ): InputRule<S, Name>;
}

/** The type of an input object, enum or scalar: `InputOf<typeof Q, "CreateIssueInput">` */
export type InputOf<
  Q extends { readonly "~schema": SchemaTypes },
  Name extends InputTypeNames<Q["~schema"]>,
> = PresentInput<Q["~schema"], Name, "plain">;
