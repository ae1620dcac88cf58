import type { OperationKind } from "@querent/ast";
import type { StripOptions } from "@querent/response";
import type { Estimate, GraphQLRequest } from "@querent/serializer";
import type { DocumentNode } from "graphql/language/ast.js";

import type { Printable } from "./builders";
import type {
  DirectiveArgs,
  DirectiveFlags,
  DirectiveName,
  DirectiveOption,
  InspectDirective,
  InspectDirectiveOption,
} from "./directives";
import type { InputForm } from "./inputs";
import type { Inspect } from "./inspect";
import type { Checked, FieldNames, ItemOn, ShapesOf } from "./items";
import type { PagedNode } from "./connections";
import type { Result, ResultForm } from "./result";
import type { IsUntyped, Rule, SchemaTypes } from "./schema";
import type { Arg, Reject, Use } from "./shapes";
import type { Each, Get, Keys, Settled } from "./tools";
import type { DeclaredIn, InspectDeclarations, InspectUses, Variables } from "./variables";

/** A graphql-js document that carries its types, as Apollo, urql and graphql-request read them. */
export interface TypedDocumentNode<Data, Values> extends DocumentNode {
  /** For the compiler only. */
  __apiType?: (variables: Values) => Data;
}

/** The variables, which may be left out if none is required, and then the options. */
type WithVariables<Values, Options> =
  | [variables: Values, options?: Options]
  | (Record<never, never> extends Values ? [variables?: undefined, options?: Options] : never);

interface BuildOptions {
  /** Moves literal arguments into variables, so that the text stays the same. Needs a schema. */
  readonly hoist?: boolean | undefined;
}

/** A finished operation, by what `parse` returns and what `build` takes. Any operation fits the defaults. */
export interface Operation<
  Data = unknown,
  Values = Record<string, unknown>,
  DenseData = Data,
> extends Printable {
  /** For the compiler only. */
  readonly "~result": Data;
  /** For the compiler only: the result with `dropNulls`. */
  readonly "~dense": DenseData;
  /** For the compiler only. */
  readonly "~variables": Values;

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
  build(...input: WithVariables<Values, BuildOptions>): GraphQLRequest;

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

type RootOf<S extends SchemaTypes, Kind> = Get<S["roots"], Kind>;

type UsesOf<S extends SchemaTypes, Kind, Items, Directives> =
  Extract<Inspect<S, RootOf<S, Kind>, Items>, Use> | Directives;

type DataOf<S extends SchemaTypes, Kind, Items, Returns, Form extends ResultForm> =
  Returns extends Rule<infer Output>
    ? Output
    : IsUntyped<S> extends true
      ? Record<string, unknown>
      : Result<S, RootOf<S, Kind>, Items, Form>;

type ValuesOf<
  S extends SchemaTypes,
  Kind,
  Items,
  Declared,
  Directives,
  Form extends InputForm,
> = Variables<S, UsesOf<S, Kind, Items, Directives>, Declared, Form>;

export type RootItem<S extends SchemaTypes, Kind> = ItemOn<S, RootOf<S, Kind>>;

export type RootItems<
  S extends SchemaTypes,
  Kind,
  New extends readonly unknown[],
  Declared = never,
> = Checked<New, CheckOperation<S, Kind, ShapesOf<New>, Declared>, FieldNames<S, RootOf<S, Kind>>>;

/** The exact check, from the root. */
type CheckOperation<S extends SchemaTypes, Kind, Items, Declared> =
  Kind extends Keys<S["roots"]>
    ? CheckFindings<S, Inspect<S, RootOf<S, Kind>, Items>, Declared>
    : Reject<`The schema has no ${Kind & string} type`>;

type CheckFindings<S extends SchemaTypes, Findings, Declared> = Reject<
  Findings | InspectUses<S, Findings, Declared>
>;

type Declaration<S extends SchemaTypes> =
  | string
  | {
      readonly type?: string;
      readonly default?: unknown;
      readonly directives?: readonly DirectiveOption<S>[];
    };

type CheckDeclarations<S extends SchemaTypes, Uses, New> = Reject<
  | InspectDeclarations<S, New>
  | InspectUses<S, Uses, DeclaredIn<New>>
  | InspectDirectiveOption<
      S,
      "VARIABLE_DEFINITION",
      Each<Each<New[keyof New], "directives">, number>
    >
>;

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
> extends Operation<
  DataOf<S, Kind, Items, Returns, "parsed">,
  ValuesOf<S, Kind, Items, Declared, Directives, "build">,
  DataOf<S, Kind, Items, Returns, "dense">
> {
  /** For the compiler only. */
  readonly "~kind": Kind;
  /** For the compiler only: the result as the server sends it. */
  readonly "~wire": DataOf<S, Kind, Items, undefined, "wire">;
  /** For the compiler only: the nodes that `client.pages` yields. */
  readonly "~node": PagedNode<DataOf<S, Kind, Items, Returns, "parsed">, Items>;
  /** For the compiler only: the same with `dropNulls`. */
  readonly "~denseNode": PagedNode<DataOf<S, Kind, Items, Returns, "dense">, Items>;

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
    declarations: New & CheckDeclarations<S, UsesOf<S, Kind, Items, Directives>, New>,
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
  directive<
    Directive extends DirectiveName<S>,
    const Values extends DirectiveArgs<S, Directive> | object = object,
  >(
    name: Directive & Reject<InspectDirective<S, Uppercase<Kind>, Directive, Values>>,
    args?: Values,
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

/** What an operation's `parse` returns. */
export type ResultOf<Op extends { readonly "~result": unknown }> = Op["~result"];

/** What an operation's `build` takes. */
export type VariablesOf<Op extends { readonly "~variables": unknown }> = Op["~variables"];
