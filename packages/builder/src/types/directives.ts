import type { DidYouMean, Verified } from "@querent/ast";

import type { Reform } from "./guarantees";
import type { DirectiveNames } from "./hints";
import type { InspectArgs, UsesInArgs } from "./inspect-values";
import type { IsUntyped, SchemaTypes } from "./schema";
import type { AcceptedArgs, CheckedArgs } from "./check-arguments";
import type { ArgsIn, Sentences, Use, Variable } from "./shapes";
import type { Get, Keys, Waiting, WhenKnown } from "./tools";

/** The arguments that a directive declares, or `unknown` when there is no telling. */
type DirectiveInputs<S extends SchemaTypes, Name> =
  IsUntyped<S> extends true
    ? unknown
    : Name extends Keys<S["directives"]>
      ? Get<S["directives"][Name], "args">
      : unknown;

type InspectDirective<S extends SchemaTypes, Location, Name, Args> = true extends
  IsUntyped<S> | (string extends Name ? true : false)
  ? UsesInArgs<Args>
  : Name extends Keys<S["directives"]> & string
    ? Location extends Get<S["directives"][Name], "on">
      ? InspectArgs<S, Args, DirectiveInputs<S, Name>, `@${Name}`>
      : `@${Name} is not allowed on ${Location & string}`
    : `The schema has no directive '${Name & string}'${DidYouMean<Name, Keys<S["directives"]>>}`;

/** The findings of a `.directive` call, but for wrong arguments, which are blamed where they stand. */
type InspectCall<S extends SchemaTypes, Location, Name, Values> = InspectedCall<
  S,
  Location,
  Name,
  Values
>[WhenKnown<Name>];

interface InspectedCall<
  in out S extends SchemaTypes,
  in out Location,
  in out Name,
  in out Values,
> extends Waiting {
  ready: InspectDirective<S, Location, Name, AcceptedArgs<S, DirectiveInputs<S, Name>, Values>>;
}

/** The type of `.directive`'s first parameter. */
export type CheckedDirective<S extends SchemaTypes, Location, Name, Values> = Verified<
  Name,
  Sentences<InspectCall<S, Location, Name, Values>>
>;

/** The type of its second. */
export type DirectiveArgs<S extends SchemaTypes, Name, Values> = CheckedArgs<
  S,
  DirectiveInputs<S, Name>,
  `@${Name & string}`,
  Values
>;

/** What a directive adds to a shape's flags. */
export type DirectiveFlags<S extends SchemaTypes, Location, Name, Values> = Name extends
  "include" | "skip"
  ? ConditionFlags<Get<Values, "if">>
  : Extract<InspectCall<S, Location, Name, Values>, Use>;

/** What a directive adds to a builder's form. */
export type DirectiveForm<S extends SchemaTypes, Name> = Name extends "include" | "skip"
  ? Reform<S, "conditional">
  : never;

export type Condition = boolean | Variable<string, "Boolean" | "Boolean!" | undefined>;

export type ConditionFlags<If> =
  | "conditional"
  | (If extends Variable<infer Name, infer Stated> ? Use<Name, Stated, "Boolean!", true> : never);

/** A directive on a definition, which has no builder of its own to call `.directive` on. */
export interface DirectiveOption<S extends SchemaTypes> {
  readonly name: DirectiveNames<S>;
  readonly args?: object;
}

export type InspectDirectiveOption<S extends SchemaTypes, Location, Option> = Option extends {
  name: infer Name;
}
  ? InspectDirective<
      S,
      Location,
      Name,
      Option extends { args: infer Values } ? ArgsIn<Values> : never
    >
  : never;
