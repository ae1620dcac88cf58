import {
  Kind,
  parse,
  valueFromASTUntyped,
  type DocumentNode,
  type SelectionSetNode,
} from "graphql";

import type { Fetch } from "../serve";

/** A selected field, with fragments resolved. */
export interface Field {
  readonly name: string;
  readonly key: string;
  /** Its `first` or `last`, if it is a connection. */
  readonly size: number | undefined;
  readonly children: readonly Field[];
}

export interface Query {
  readonly text: string;
  readonly roots: readonly Field[];
}

export interface Result {
  data?: Record<string, unknown> | null;
  errors?: unknown[];
  extensions?: unknown;
}

/** A server's limits: answers a query itself, or has it executed. */
export type Rules = (query: Query, execute: () => Promise<Result>) => Promise<Response> | Response;

function fieldsOf(
  set: SelectionSetNode | undefined,
  document: DocumentNode,
  variables: Record<string, unknown>,
): Field[] {
  return (set?.selections ?? []).flatMap((node): Field[] => {
    if (node.kind === Kind.INLINE_FRAGMENT) return fieldsOf(node.selectionSet, document, variables);
    if (node.kind === Kind.FRAGMENT_SPREAD) {
      const fragments = document.definitions.filter((one) => one.kind === Kind.FRAGMENT_DEFINITION);
      return fieldsOf(
        fragments.find(({ name }) => name.value === node.name.value)?.selectionSet,
        document,
        variables,
      );
    }
    const size = node.arguments
      ?.filter(({ name }) => name.value === "first" || name.value === "last")
      .map(({ value }) => valueFromASTUntyped(value, variables))
      .find((value) => typeof value === "number");
    const children = fieldsOf(node.selectionSet, document, variables);
    return [{ name: node.name.value, key: (node.alias ?? node.name).value, size, children }];
  });
}

/** `undefined` for what the server behind should turn down in its own way. */
function queryIn(body: unknown): Query | undefined {
  try {
    const { query, variables } = JSON.parse(String(body)) as {
      query: string;
      variables?: Record<string, unknown>;
    }; // else it throws below
    const document = parse(query);
    const operation = document.definitions.find((one) => one.kind === Kind.OPERATION_DEFINITION);
    return { text: query, roots: fieldsOf(operation?.selectionSet, document, variables ?? {}) };
  } catch {
    return undefined;
  }
}

/** Puts rules in front of a server. */
export function withRules(server: Fetch, rules: Rules): Fetch {
  return async (url, init) => {
    const query = queryIn(init.body);
    if (!query) return server(url, init);
    return rules(query, async () => (await (await server(url, init)).json()) as Result); // a GraphQL server's answer
  };
}

export function refusal(error: object, status = 200): Response {
  return Response.json({ errors: [error] }, { status });
}

export function sum<T>(items: readonly T[], of: (item: T) => number): number {
  return items.reduce((total, item) => total + of(item), 0);
}

/** The first connection that asks for more than `most` rows, and the keys that lead to it. */
export function oversized(
  fields: readonly Field[],
  most: number,
): { field: Field; path: string[] } | undefined {
  for (const field of fields) {
    if ((field.size ?? 0) > most) return { field, path: [field.key] };
    const inner = oversized(field.children, most);
    if (inner) return { ...inner, path: [field.key, ...inner.path] };
  }
  return undefined;
}

/** How many list items a result holds. */
export function rowsIn(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  return (Array.isArray(value) ? value.length : 0) + sum(Object.values(value), rowsIn);
}
