import type { AllOptions } from "./all";
import type { Children, ListNameOf, InputsOf, NodeTypes } from "./candidates";
import type { AcceptedArgs, CheckedArgs, MergeArgs } from "./check-arguments";
import type { AcceptedNames, CheckedNames } from "./check-items";
import type {
  CheckedDirective,
  Condition,
  ConditionFlags,
  DirectiveArgs,
  DirectiveFlags,
  DirectiveForm,
} from "./directives";
import type { Facts, Reform } from "./guarantees";
import type { AnyString, DirectiveNames } from "./hints";
import type { ItemOn } from "./items";
import type { Printable } from "./printable";
import type { RuledArgs, RuleInputs } from "./ruled-arguments";
import type { FieldNames, Rule, SchemaTypes } from "./schema";
import type { FieldShape } from "./shapes";
import type { IsNever, Settled } from "./tools";

/** One shape for each name and alias that the field may have. */
type ShapeOfField<Name, Alias, Args, Items, Flags> = Name extends unknown
  ? Alias extends undefined
    ? FieldShape<Name, Name, Args, Items, Flags>
    : FieldShape<Name, Alias, Args, Items, Flags>
  : never;

/** As `Guarantees`, but it leaves even the shape until it is needed. */
type FieldGuarantees<S extends SchemaTypes, Parent, Name, Alias, Items> = S extends unknown
  ? { holds: (fact: Facts<S, Parent, ShapeOfField<Name, Alias, never, Items, never>>) => void }
  : never;

/** What `.nodes` selects. */
type ListShape<List, Items> = List extends "nodes"
  ? FieldShape<"nodes", "nodes", never, Items, never>
  : FieldShape<"edges", "edges", never, FieldShape<"node", "node", never, Items, never>, never>;

interface OrThrowOptions<Name> {
  /** The payload's list of errors. Anything in it is a failure. */
  readonly errors?: Name | undefined;
  /** The payload's Boolean. Anything but `true` is a failure. */
  readonly success?: Name | undefined;
}

/** A field. Every method returns a new builder, so any field can be reused anywhere. */
export interface Field<
  S extends SchemaTypes,
  Parent,
  Name,
  Alias = undefined,
  Args = never,
  Items = never,
  Flags = never,
  in out Form = never,
  out Holds = FieldGuarantees<S, Parent, Name, Alias, Items>,
> extends Printable {
  /** For the compiler only. */
  readonly "~shape": (shape: ShapeOfField<Name, Alias, Args, Items, Flags>) => void;
  /** For the compiler only. */
  readonly "~facts": Holds;
  /** For the compiler only. */
  readonly "~form": (form: Form) => Form;

  /**
   * Sets arguments. A second call merges, and the later value wins; `undefined` is left out.
   *
   * @example
   * ```ts
   * Q.field("issues").args({ first: 20, after: Q.var("cursor", "String") });
   * ```
   */
  args<const Values extends object>(
    values: CheckedArgs<S, InputsOf<S, Parent, Name>, Name, Values>,
  ): Field<
    S,
    Parent,
    Name,
    Alias,
    MergeArgs<Args, AcceptedArgs<S, InputsOf<S, Parent, Name>, Values>>,
    Items,
    Flags,
    Form,
    Holds
  >;

  /**
   * Sets arguments that a zod object schema types and checks. Its output is what is printed. An
   * argument given as a variable meets its rule in `build`.
   */
  args<Rules extends Rule<object>, const Values extends RuleInputs<Rules["_zod"]["input"]>>(
    values: Values,
    rules: Rules,
  ): Field<
    S,
    Parent,
    Name,
    Alias,
    MergeArgs<Args, RuledArgs<Values, Rules["_zod"]["output"]>>,
    Items,
    Flags,
    Form,
    Holds
  >;

  /**
   * Appends to the selection: field names, builders, callbacks, or arrays of them. `false`, `null`
   * and `undefined` are skipped.
   *
   * @example
   * ```ts
   * Q.field("viewer").select("login", (s) => s.field("status").select("message"));
   * ```
   */
  select<const New extends readonly ItemOn<S, Children<S, Parent, Name>>[]>(
    ...items: CheckedNames<S, Children<S, Parent, Name>, Name, New>
  ): Settled<
    Field<
      S,
      Parent,
      Name,
      Alias,
      Args,
      Items | AcceptedNames<S, Children<S, Parent, Name>, New>,
      Flags,
      "list" extends Form ? Form | "list beside keys" : Form
    >,
    New
  >;

  /** Short for selecting `edges { node { … } }`, or `nodes { … }` if the schema shows that the type has no `edges`. */
  nodes<const New extends readonly ItemOn<S, NodeTypes<S, Parent, Name>>[]>(
    ...items: CheckedNames<S, NodeTypes<S, Parent, Name>, Name, New>
  ): Settled<
    Field<
      S,
      Parent,
      Name,
      Alias,
      Args,
      | Items
      | ListShape<
          ListNameOf<S, Children<S, Parent, Name>>,
          AcceptedNames<S, NodeTypes<S, Parent, Name>, New>
        >,
      Flags,
      Form | Reform<S, IsNever<Items> extends true ? "list" : "list beside keys">
    >,
    New
  >;

  /** Gives the field another key in the response. */
  as<NewAlias extends string>(
    alias: NewAlias,
  ): Field<S, Parent, Name, NewAlias, Args, Items, Flags, Form>;

  /**
   * Marks a list for the client to fetch whole. Its own size argument, such as `first`, is the page
   * size, 100 by default.
   *
   * @example
   * ```ts
   * Q.field("issues").all({ limit: 500 }).nodes("title");
   * Q.field("posts").all({ by: { offset: "offset", size: "limit" } }).select("title");
   * ```
   */
  all<const List extends string = never>(
    options?: AllOptions<List>,
  ): Field<S, Parent, Name, Alias, Args, Items, Flags | "all" | `rows at ${List}`, Form, Holds>;

  /**
   * Makes a null here throw a `ResultError`, so that the result's type has no null. On a connection, a null
   * list throws too. The query's text does not change.
   *
   * @example
   * ```ts
   * Q.field("repository").args({ owner: "github", name: "docs" }).required().select("id");
   * ```
   */
  required(): Field<S, Parent, Name, Alias, Args, Items, Flags | "required", Form, Holds>;

  /**
   * Selects the fields in which a mutation's payload reports a failure, and throws a `MutationError` if
   * they do, or if the payload is null. With a schema the fields are found. Without, name them.
   *
   * @example
   * ```ts
   * Q.field("productSet").args({ input: { title: "Hat" } }).orThrow({ errors: "userErrors" });
   * ```
   */
  orThrow(
    options?: OrThrowOptions<FieldNames<S, Children<S, Parent, Name>> | AnyString>,
  ): Field<S, Parent, Name, Alias, Args, Items, Flags | "orThrow", Form, Holds>;

  /** Adds `@include(if: …)`. */
  include<If extends Condition>(
    condition: If,
  ): Field<
    S,
    Parent,
    Name,
    Alias,
    Args,
    Items,
    Flags | ConditionFlags<If>,
    Form | Reform<S, "conditional">,
    Holds
  >;

  /** Adds `@skip(if: …)`. */
  skip<If extends Condition>(
    condition: If,
  ): Field<
    S,
    Parent,
    Name,
    Alias,
    Args,
    Items,
    Flags | ConditionFlags<If>,
    Form | Reform<S, "conditional">,
    Holds
  >;

  /** Adds any directive. */
  directive<Directive extends DirectiveNames<S>, const Values extends object = object>(
    name: CheckedDirective<S, "FIELD", Directive, Values>,
    args?: DirectiveArgs<S, Directive, Values>,
  ): Field<
    S,
    Parent,
    Name,
    Alias,
    Args,
    Items,
    Flags | DirectiveFlags<S, "FIELD", Directive, Values>,
    Form | DirectiveForm<S, Directive>,
    Holds
  >;
}
