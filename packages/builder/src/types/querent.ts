import type { Fragment, Scope, TypeNames } from "./builders";
import type { DirectiveOption, InspectDirectiveOption } from "./directives";
import type { CheckTypeName } from "./early-checks";
import type { ShapesOf } from "./items";
import type { OperationBuilder, RootItem, RootItems } from "./operation";
import type { IsUntyped, Rule, SchemaTypes, WithScalars } from "./schema";
import type { EnumValue, FloatValue, Reject, Use, Variable } from "./shapes";
import type { Keys, Settled } from "./tools";

type CheckScalars<S extends SchemaTypes, Rules> = Reject<
  IsUntyped<S> extends true
    ? "Q.scalars needs a schema. Import Q from a module made by querent generate"
    : `The schema has no custom scalar '${Exclude<keyof Rules, Keys<S["scalars"]>> & string}'`
>;

type InspectDefinition<S extends SchemaTypes, Directive> = InspectDirectiveOption<
  S,
  "FRAGMENT_DEFINITION",
  Directive
>;

/** The type of `Q`. */
export interface Querent<S extends SchemaTypes> extends Scope<S, string> {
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
    type: On & CheckTypeName<S, On>,
    options?: { readonly directives: readonly Directive[] } & Reject<
      InspectDefinition<S, Directive>
    >,
  ): Fragment<
    S,
    string,
    On,
    "FRAGMENT_SPREAD",
    never,
    Extract<InspectDefinition<S, Directive>, Use>
  >;

  /** A variable whose type comes from `.vars`, from another use, or from the schema. */
  var<Name extends string>(this: void, name: Name): Variable<Name, undefined>;
  /** A variable with its GraphQL type, such as `"String!"`. */
  var<Name extends string, Type extends string>(
    this: void,
    name: Name,
    type: Type,
  ): Variable<Name, Type>;

  /** An enum value. With a schema, a plain string does too. */
  enum<Name extends string>(this: void, name: Name): EnumValue<string extends Name ? never : Name>;

  /** A float with more digits than a JavaScript number holds, such as `"0.10000000000000000001"`. */
  float(this: void, digits: string): FloatValue;

  /**
   * A `Q` whose custom scalars are checked, encoded, decoded and typed by zod schemas. A schema's
   * input is what travels, and its output is what the program sees.
   */
  scalars<Rules extends { readonly [Name in keyof S["scalars"]]?: Rule }>(
    this: void,
    rules: Rules & CheckScalars<S, Rules>,
  ): Querent<WithScalars<S, Rules>>;
}
