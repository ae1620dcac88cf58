import { defineSchema, type Item, type NoSchema, type Operation } from "@querent/builder";
import { SCHEMA_FORMAT } from "@querent/schema";
import {
  getIntrospectionQuery,
  Kind,
  parse,
  valueFromASTUntyped,
  type ExecutableDefinitionNode,
  type IntrospectionOptions,
  type SelectionSetNode,
} from "graphql";

import { INTROSPECTION_TYPES } from "./introspection-types";
import { asText } from "./store";

/** A client with `hoist` takes only operations that have a schema. */
const Q = defineSchema<NoSchema>({
  format: SCHEMA_FORMAT,
  roots: { query: "Query" },
  directives: {},
  types: asText([
    ...INTROSPECTION_TYPES,
    ["Query", { kind: "object", fields: { __schema: "__Schema!" } }],
    ["Boolean", { kind: "scalar" }],
    ["String", { kind: "scalar" }],
  ]),
});

/** graphql-js's introspection query, as an operation, since the client sends no plain text. */
export function introspectionQuery(options: IntrospectionOptions): Operation<unknown> {
  // The text holds only a query and its fragments.
  const nodes = parse(getIntrospectionQuery(options)).definitions as ExecutableDefinitionNode[];
  const definitions = new Map(nodes.map((node) => [node.name?.value, node.selectionSet]));

  // Fragments are written out, since some depth limits count a spread as a level.
  function itemsIn(set: SelectionSetNode | undefined): Item[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === Kind.FRAGMENT_SPREAD) return itemsIn(definitions.get(node.name.value));
      if (node.kind === Kind.INLINE_FRAGMENT) return itemsIn(node.selectionSet);
      const args = node.arguments?.map(
        ({ name, value }) => [name.value, valueFromASTUntyped(value)] as const,
      );
      const field = Q.field(node.name.value).args(Object.fromEntries(args ?? []));
      return node.selectionSet ? field.select(itemsIn(node.selectionSet)) : field;
    });
  }
  return Q.query(itemsIn(definitions.get("IntrospectionQuery"))).name("IntrospectionQuery");
}
