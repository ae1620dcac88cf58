import type { Gate, InferringWhole, IsFine, Say } from "@querent/ast";

import type { DirectiveOption, InspectDirectiveOption } from "./directives";
import type { VariableTypes } from "./hints";
import type { InspectType, InspectValue } from "./inspect-values";
import type { IsUntyped, SchemaTypes } from "./schema";
import type { Sentences, Use } from "./shapes";
import type { Each, Get, Or } from "./tools";
import type { DeclaredIn, InspectUses } from "./variables";

/** What `.vars` takes for one variable. */
export type Declaration<S extends SchemaTypes> =
  | VariableTypes<S>
  | {
      readonly type?: VariableTypes<S>;
      readonly default?: unknown;
      readonly directives?: readonly DirectiveOption<S>[];
    };

/** The type of `.vars`'s parameter. */
export type CheckedDeclarations<
  S extends SchemaTypes,
  Uses,
  New,
  Wrong = InspectEach<S, Uses, New, keyof New>,
> = InferringWhole<
  New,
  | (New & Gate<Wrong>)
  | (IsFine<Wrong> extends true
      ? never
      : [New] extends [infer Given]
        ? { [K in keyof Given]: Say<Given[K], InspectEach<S, Uses, Given, K>> }
        : never)
>;

/** What is wrong with a declaration, or else with the uses of its variable. */
type InspectEach<S extends SchemaTypes, Uses, New, Name extends keyof New> =
  IsUntyped<S> extends true
    ? never
    : Name extends unknown
      ? Or<
          Sentences<InspectDeclaration<S, Name, New[Name]> | InspectDirectives<S, New[Name]>>,
          InspectUses<S, Extract<Uses, Use<Name>>, DeclaredIn<New>>
        >
      : never;

type InspectDirectives<S extends SchemaTypes, Declaration> = InspectDirectiveOption<
  S,
  "VARIABLE_DEFINITION",
  Each<Each<Declaration, "directives">, number>
>;

/** A sentence for a type or a default that the schema refuses. */
type InspectDeclaration<S extends SchemaTypes, Name, Declaration> = Declaration extends string
  ? InspectType<S, Declaration>
  : Declaration extends { type: infer Type }
    ? string extends Type
      ? never
      : Or<
          InspectType<S, Type>,
          unknown extends Get<Declaration, "default">
            ? never
            : InspectValue<S, Exclude<Get<Declaration, "default">, undefined>, Type, Name>
        >
    : never;
