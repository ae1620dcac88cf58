import { operationNode, refuseCall, type OperationKind } from "@querent/ast";
import { InputRules, Schema, SCHEMA, type StoredSchema } from "@querent/schema";

import { expectObject, expectString, expectZod } from "./arguments";
import { toSelections } from "./items";
import { enumValue, float, variable } from "./markers";
import { OperationBuilder } from "./operation-builder";
import { scalarFields } from "./scalar-fields";
import { Scope } from "./selection-builder";
import type { Querent } from "./types/querent";
import type { NoSchema, SchemaTypes } from "./types/schema";

function createQ<S extends SchemaTypes>(schema: Schema | undefined): Querent<S> {
  const scope = new Scope(schema);
  let inputs: InputRules | undefined;
  const start =
    (operation: OperationKind) =>
    (...items: unknown[]): OperationBuilder =>
      new OperationBuilder(operationNode(operation, toSelections(items, scope)), scope);

  const q: Record<Exclude<keyof Querent<S>, "~schema">, unknown> = {
    query: start("query"),
    mutation: start("mutation"),
    subscription: start("subscription"),
    field: scope.field,
    on: scope.on,
    fragment: scope.fragment,
    var: variable,
    enum: enumValue,
    float,
    scalars: (scalars: unknown) => createQ(withScalars(needed(schema, "Q.scalars()"), scalars)),
    scalarFields,
    input: (name: unknown) => {
      inputs ??= new InputRules(needed(schema, "Q.input()"));
      return inputs.of(expectString(name, "Q.input()"));
    },
  };
  Object.defineProperty(q, SCHEMA, { value: schema });
  // Here the run-time builders meet their types, which track shapes that no value holds.
  return Object.freeze(q) as Querent<S>;
}

function needed(schema: Schema | undefined, call: string): Schema {
  const problem = `${call} needs a schema. Import Q from a generated schema module.`;
  return schema ?? refuseCall(problem);
}

function withScalars(schema: Schema, scalars: unknown): Schema {
  const rules = Object.entries(expectObject(scalars, "Q.scalars()")).map(
    ([name, rule]) => [name, expectZod(rule, `Q.scalars()'s ${name}`)] as const,
  );
  return schema.withScalars(Object.fromEntries(rules));
}

/**
 * Builds GraphQL operations without a schema. For checks against one, import `Q` from the module
 * that `node_modules/.bin/querent generate` writes instead.
 *
 * @example
 * ```ts
 * Q.query(Q.field("viewer").select("login")).toString(); // query{viewer{login}}
 * ```
 */
export const Q: Querent<NoSchema> = createQ(undefined);

/** Makes the `Q` of a generated schema module. Only generated code needs to call it. */
export function defineSchema<S extends SchemaTypes>(stored: StoredSchema): Querent<S> {
  return createQ(new Schema(stored));
}
