import type { Literals } from "./inputs";
import type { InspectArgs, UsesInArgs } from "./inspect-values";
import type { IsUntyped, SchemaTypes } from "./schema";
import type { ArgsIn, Use, Variable } from "./shapes";
import type { Get, Keys } from "./tools";

/** For completion only: any string is let through, for `InspectDirective` to answer with a sentence. */
export type DirectiveName<S extends SchemaTypes> = (Keys<S["directives"]> & string) | (string & {});

type ArgsOf<S extends SchemaTypes, Name> = Get<Get<S["directives"], Name>, "args">;

export type DirectiveArgs<S extends SchemaTypes, Name> =
  IsUntyped<S> extends true
    ? object
    : Name extends Keys<S["directives"]>
      ? Literals<S, ArgsOf<S, Name>>
      : object;

export type InspectDirective<S extends SchemaTypes, Location, Name, Values> = true extends
  IsUntyped<S> | (string extends Name ? true : false)
  ? UsesInArgs<ArgsIn<Values>>
  : Name extends Keys<S["directives"]> & string
    ? Location extends Get<S["directives"][Name], "on">
      ? InspectArgs<S, ArgsIn<Values>, ArgsOf<S, Name>, `@${Name}`>
      : `@${Name} is not allowed on ${Location & string}`
    : `The schema has no directive '${Name & string}'`;

/** What a directive adds to a shape's flags. */
export type DirectiveFlags<S extends SchemaTypes, Location, Name, Values> = Name extends
  "include" | "skip"
  ? ConditionFlags<Get<Values, "if">>
  : Extract<InspectDirective<S, Location, Name, Values>, Use>;

export type Condition = boolean | Variable<string, "Boolean" | "Boolean!" | undefined>;

export type ConditionFlags<If> =
  | "conditional"
  | (If extends Variable<infer Name, infer Stated> ? Use<Name, Stated, "Boolean!", true> : never);

/** A directive on a definition, which has no builder of its own to call `.directive` on. */
export interface DirectiveOption<S extends SchemaTypes> {
  readonly name: DirectiveName<S>;
  readonly args?: object;
}

export type InspectDirectiveOption<S extends SchemaTypes, Location, Option> = Option extends {
  name: infer Name;
}
  ? InspectDirective<S, Location, Name, Option extends { args: infer Values } ? Values : object>
  : never;
