import type { Mistake, OperationKind } from "@querent/ast";
import type { StripOptions } from "@querent/response";
import type { Estimate, ExactVariables, GraphQLRequest, WithVariables } from "@querent/serializer";
import type { DocumentNode } from "graphql/language/ast.js";

import type { ItemOn } from "./builders";
import type { CheckedItems } from "./check-items";
import type { CheckedDeclarations, Declaration } from "./declarations";
import type { CheckedDirective, DirectiveArgs, DirectiveFlags } from "./directives";
import type { Guarantees, Root } from "./guarantees";
import type { DirectiveNames } from "./hints";
import type { InputForm } from "./inputs";
import type { Inspect } from "./inspect";
import type { ShapesOf } from "./items";
import type { PagedNode } from "./paged-node";
import type { Printable } from "./printable";
import type { Result, ResultForm } from "./result";
import type { IsUntyped, Rule, SchemaTypes } from "./schema";
import type { Arg, Use } from "./shapes";
import type { Get, Keys, Settled } from "./tools";
import type { DeclaredIn, RequiredInFilters, Variables } from "./variables";

/** A graphql-js document that carries its types, as Apollo, urql and graphql-request read them. */
export interface TypedDocumentNode<Data, Values> extends DocumentNode {
  /** For the compiler only. */
  __apiType?: (variables: Values) => Data;
}

interface BuildOptions {
  /** Moves literal arguments into variables, so that the text stays the same. Needs a schema. */
  readonly hoist?: boolean | undefined;
}

/** All of an operation but `build`, which is stricter where the variables' outline is known. */
interface Finished<Data, Values, DenseData> extends Printable {
  /** For the compiler only. */
  readonly "~result": Data;
  /** For the compiler only: the result with `dropNulls`. */
  readonly "~dense": DenseData;
  /** For the compiler only. */
  readonly "~variables": Values;

  /**
   * Strips, decodes and types a response's `data`. The input is never changed.
   *
   * @throws {@link ResultError} if the data does not fit `.returns` or a custom scalar.
   */
  parse(data: unknown, options: { readonly dropNulls: true }): DenseData;
  parse(data: unknown, options?: StripOptions): Data;

  /** The size of one request, with nodes and points by GitHub's published formula. */
  estimate(variables?: Partial<Values>): Estimate;
}

/** A finished operation, by what `parse` returns and what `build` takes. Any operation fits the defaults. */
export interface Operation<
  Data = unknown,
  Values = Record<string, unknown>,
  DenseData = Data,
> extends Finished<Data, Values, DenseData> {
  /** Checks the variables, and returns a request body. */
  build(...input: WithVariables<Values, Values, BuildOptions>): GraphQLRequest;
}

type RootOf<S extends SchemaTypes, Kind> = Get<S["roots"], Kind>;

type UsesOf<S extends SchemaTypes, Kind, Items, Directives> =
  Extract<Inspect<S, RootOf<S, Kind>, Items>, Use> | Directives;

type DataOf<
  S extends SchemaTypes,
  Kind,
  Items,
  Returns,
  Form extends ResultForm,
> = Returns extends undefined
  ? IsUntyped<S> extends true
    ? Record<string, unknown>
    : Result<S, RootOf<S, Kind>, Items, Form>
  : Returns extends Rule<infer Output>
    ? Output
    : never;

type ValuesOf<
  S extends SchemaTypes,
  Kind,
  Items,
  Declared,
  Directives,
  Form extends InputForm,
> = Variables<
  S,
  Kind extends "mutation"
    ? RequiredInFilters<Inspect<S, RootOf<S, Kind>, Items>> | Directives
    : UsesOf<S, Kind, Items, Directives>,
  Declared,
  Form
>;

export type RootItem<S extends SchemaTypes, Kind> = ItemOn<S, RootOf<S, Kind>>;

export type RootItems<
  S extends SchemaTypes,
  Kind,
  New extends readonly unknown[],
  Declared = never,
> =
  Kind extends Keys<S["roots"]>
    ? CheckedItems<S, RootOf<S, Kind>, New, Declared>
    : [Mistake<`The schema has no ${Kind & string} type`>, ...unknown[]];

/* eslint-disable @typescript-eslint/ban-ts-comment -- whether there is an error depends on the version of tsc */
/** An operation that can be built on. Every method returns a new one. */
export interface OperationBuilder<
  in out S extends SchemaTypes,
  in out Kind extends OperationKind,
  // More items make a subtype, so that `op = op.select(…)` compiles. tsc cannot prove that through
  // conditional types, and only this form of comment reaches the declarations that users load.
  /** @ts-ignore */
  in Items,
  /** @ts-ignore */
  in Declared = never,
  /** @ts-ignore */
  in Directives = never,
  in out Returns = undefined,
  out Holds = Guarantees<S, RootOf<S, Kind>, Items, Root>,
> extends Finished<
  DataOf<S, Kind, Items, Returns, "parsed">,
  ValuesOf<S, Kind, Items, Declared, Directives, "build">,
  DataOf<S, Kind, Items, Returns, "dense">
> {
  /** For the compiler only. */
  readonly "~kind": Kind;
  /** For the compiler only. */
  readonly "~facts": Holds;
  /** For the compiler only: the keys that the variables may have. */
  readonly "~outline": ValuesOf<S, Kind, Items, Declared, Directives, "outline">;
  /** For the compiler only: the result as the server sends it. */
  readonly "~wire": DataOf<S, Kind, Items, undefined, "wire">;
  /** For the compiler only: the nodes that `client.pages` yields. */
  readonly "~node": PagedNode<DataOf<S, Kind, Items, Returns, "parsed">, Items>;
  /** For the compiler only: the same with `dropNulls`. */
  readonly "~denseNode": PagedNode<DataOf<S, Kind, Items, Returns, "dense">, Items>;

  /**
   * Checks the variables, and returns a request body that is ready for `JSON.stringify`.
   *
   * @example
   * ```ts
   * const user = Q.query(Q.field("user").args({ login: Q.var("login", "String!") }).select("id"));
   * const body = JSON.stringify(user.build({ login: "octocat" }));
   * ```
   * @throws {@link BuildError} listing every fault.
   */
  build<const Given extends this["~variables"] = this["~variables"]>(
    ...input: WithVariables<
      this["~variables"],
      ExactVariables<this["~variables"], this["~outline"], Given>,
      BuildOptions
    >
  ): GraphQLRequest;

  /** Appends to the selection, as on a field. */
  select<const New extends readonly RootItem<S, Kind>[]>(
    ...items: RootItems<S, Kind, New, Declared>
  ): Settled<OperationBuilder<S, Kind, Items | ShapesOf<New>, Declared, Directives, Returns>, New>;

  /** Names the operation. */
  name(name: string): OperationBuilder<S, Kind, Items, Declared, Directives, Returns>;

  /**
   * Declares variables. They print in this order; one that is never used is left out.
   *
   * @example
   * ```ts
   * Q.query(Q.field("users").args({ first: Q.var("n") }).nodes("id")).vars({ n: { type: "Int", default: 20 } });
   * ```
   */
  vars<const New extends Readonly<Record<string, Declaration<S>>>>(
    declarations: CheckedDeclarations<S, UsesOf<S, Kind, Items, Directives>, New>,
  ): Settled<
    OperationBuilder<
      S,
      Kind,
      Items,
      Exclude<Declared, Arg<keyof New>> | DeclaredIn<New>,
      Directives,
      Returns
    >,
    New
  >;

  /** Adds a directive to the operation. */
  directive<Directive extends DirectiveNames<S>, const Values extends object = object>(
    name: CheckedDirective<S, Uppercase<Kind>, Directive, Values>,
    args?: DirectiveArgs<S, Directive, Values>,
  ): Settled<
    OperationBuilder<
      S,
      Kind,
      Items,
      Declared,
      Directives | Extract<DirectiveFlags<S, Uppercase<Kind>, Directive, Values>, Use>,
      Returns
    >,
    Directive
  >;

  /** Checks and types the stripped result with a zod schema. */
  returns<Output>(
    schema: Rule<Output>,
  ): OperationBuilder<
    S,
    Kind,
    Items,
    Declared,
    Directives,
    { readonly _zod: { output: Output; input: unknown } }
  >;

  /** The operation for Apollo, urql or graphql-request, typed with the unstripped result. */
  toDocument(): TypedDocumentNode<
    DataOf<S, Kind, Items, undefined, "wire">,
    ValuesOf<S, Kind, Items, Declared, Directives, "wire">
  >;
}

/* eslint-enable @typescript-eslint/ban-ts-comment */

/**
 * What an operation's `parse` returns, or the part of it that a fragment on a type selects. With
 * `{ dropNulls: true }`, it has no null rows.
 */
export type ResultOf<
  Op extends { readonly "~result": unknown },
  Options extends StripOptions = object,
> = Options extends { readonly dropNulls: true }
  ? Op["~dense" extends keyof Op ? "~dense" : "~result"]
  : Op["~result"];

/** One row of an operation's outermost `.all()` list: what `client.pages` gives in `nodes`. */
export type RowOf<
  Op extends { readonly "~node": unknown; readonly "~denseNode": unknown },
  Options extends StripOptions = object,
> = Options extends { readonly dropNulls: true } ? Op["~denseNode"] : Op["~node"];

/** What an operation's `build` takes. */
export type VariablesOf<Op extends { readonly "~variables": unknown }> = Op["~variables"];
