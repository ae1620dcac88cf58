import { operationNode, refuse, type OperationKind } from "@querent/ast";
import { Schema, type StoredSchema } from "@querent/schema";

import { expectObject, expectZod } from "./arguments";
import { toSelections } from "./items";
import { enumValue, float, variable } from "./markers";
import { OperationBuilder } from "./operation-builder";
import { Scope } from "./selection-builder";
import type { Querent } from "./types/querent";
import type { NoSchema, SchemaTypes } from "./types/schema";

function createQ<S extends SchemaTypes>(schema: Schema | undefined): Querent<S> {
  const scope = new Scope(schema);
  const start =
    (operation: OperationKind) =>
    (...items: unknown[]): OperationBuilder =>
      new OperationBuilder(operationNode(operation, toSelections(items, scope)), scope);

  const q: Record<keyof Querent<S>, unknown> = {
    query: start("query"),
    mutation: start("mutation"),
    subscription: start("subscription"),
    field: scope.field,
    on: scope.on,
    fragment: scope.fragment,
    var: variable,
    enum: enumValue,
    float,
    scalars: (scalars: unknown) => createQ(withScalars(schema, scalars)),
  };
  // Here the run-time builders meet their types, which track shapes that no value holds.
  return Object.freeze(q) as Querent<S>;
}

function withScalars(schema: Schema | undefined, scalars: unknown): Schema {
  if (!schema) {
    const problem = "Q.scalars() needs a schema. Import Q from a module made by querent generate.";
    refuse({ code: "invalid-call", problem });
  }
  const rules = Object.entries(expectObject(scalars, "Q.scalars()")).map(
    ([name, rule]) => [name, expectZod(rule, `Q.scalars()'s ${name}`)] as const,
  );
  return schema.withScalars(Object.fromEntries(rules));
}

/**
 * Builds GraphQL operations without a schema. For checks against one, import `Q` from the module
 * that `querent generate` writes instead.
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
