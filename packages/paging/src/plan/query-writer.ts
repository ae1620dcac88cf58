import {
  type Data,
  type FieldNode,
  type OperationNode,
  type SelectionNode,
  type ValueNode,
  type VariableDefinitionNode,
  type VariableNode,
} from "@querent/ast";
import {
  argumentsOf,
  canonicalJSON,
  DEFAULT_PAGE_SIZE,
  valueAt,
  withArgument,
  withValueAt,
  type Position,
} from "@querent/styles";

import { limitOf, type PagedField } from "./levels";
import type { Plan, PlannedField } from "./plan";

/** An operation's tree with the values of its variables, of which it may use only some. */
export interface Query {
  readonly node: OperationNode;
  readonly variables: Data;
}

/** The most rows that a query may ask of each field. */
export type PageSizes = (field: PagedField) => number;

/** Where a list's next page starts. */
export interface Checkpoint {
  readonly position: Position;
  /** How many rows at that position have been taken already. */
  readonly skip: number;
  /** How many have been taken in all. */
  readonly count: number;
}

/** The outermost list, if it is handed out a page at a time, and where it starts. */
export interface Streamed {
  readonly fields: readonly PagedField[];
  readonly start: Checkpoint;
}

export const START: Checkpoint = { position: undefined, skip: 0, count: 0 };

/** The size of a field's pages, unless something smaller is called for. */
export function fullSize({ size }: PagedField): number {
  return size ?? DEFAULT_PAGE_SIZE;
}

/** Whether the client may choose the size of its pages. */
export function isResizable({ isAll, pagination }: PagedField): boolean {
  return isAll && !!pagination.size;
}

/** The most rows that any page of a resizable field is asked for. */
export function mostRows(field: PagedField): number {
  return Math.max(1, Math.min(fullSize(field), limitOf(field) ?? 0));
}

/** How many rows to ask for at a checkpoint: no more than are allowed, or still wanted. */
export function sizeAt(
  field: PagedField,
  { position, skip, count }: Checkpoint,
  allowed: number,
): number | undefined {
  const { pagination } = field;
  if (!isResizable(field)) return field.size;
  const wanted = Math.max(
    1,
    Math.min(allowed, fullSize(field), (limitOf(field) ?? 0) - count + skip),
  );
  return pagination.sizeAt ? pagination.sizeAt(position, wanted) : wanted;
}

/** Writes one query. It sets the arguments of pages, also where a variable holds them. */
export class QueryWriter {
  readonly #values: Map<string, unknown>;
  readonly #made = new Map<string, { definition: VariableDefinitionNode; value: unknown }>();

  constructor(private readonly plan: Plan) {
    this.#values = new Map(plan.operation.values);
  }

  /** A copy of a paged field, for one page. An argument that has the right value already stays as written, so the text seldom changes. */
  page(
    field: FieldNode,
    { pagination, firstPageOnly }: PagedField,
    position: Position,
    size: number | undefined,
  ): FieldNode {
    const leftOut = Object.fromEntries(
      position === undefined ? [] : firstPageOnly.map((path) => [path, undefined]),
    );
    const changes: Data = { ...leftOut, ...pagination.argumentsAt(position, size) };
    if (pagination.size && size !== undefined) changes[pagination.size] = size;
    const args = argumentsOf(field, this.#values);
    return Object.entries(changes).reduce(
      (changed, [path, value]) =>
        valueAt(args, path) === value
          ? changed
          : withArgument(changed, path, value, (...change) => this.#variable(...change)),
      field,
    );
  }

  /** These selections, with each `.all()` in them at its first page. */
  firstPages(
    nodes: readonly SelectionNode[],
    sizes: PageSizes,
    stream?: Streamed,
  ): SelectionNode[] {
    return nodes.flatMap((node): SelectionNode[] => {
      if (node.kind === "Field") return this.firstPagesOf(node, sizes, stream);
      // A named fragment that holds an `.all()` has been inlined.
      if (node.kind === "FragmentSpread") return [node];
      return [{ ...node, selections: this.firstPages(node.selections, sizes, stream) }];
    });
  }

  firstPagesOf(field: PlannedField, sizes: PageSizes, stream?: Streamed): FieldNode[] {
    if (!("paged" in field)) return [field];
    const { paged } = field;
    const inner = { ...field, selections: this.firstPages(field.selections, sizes, stream) };
    if (!paged?.isAll) return [inner];
    const start = stream?.fields.includes(paged) ? stream.start : START;
    const size = sizeAt(paged, start, sizes(paged));
    return [this.page(inner, paged, start.position, size)];
  }

  query(selections: readonly SelectionNode[], isFollowUp: boolean): Query {
    const { node, variables } = this.plan.operation;
    const made = [...this.#made.values()];
    // A mutation's directives may not be allowed on a query.
    const kind = isFollowUp &&
      node.operation !== "query" && { operation: "query" as const, directives: [] };
    return {
      node: {
        ...node,
        ...kind,
        selections,
        variables: [...node.variables, ...made.map(({ definition }) => definition)],
      },
      variables: {
        ...variables,
        ...Object.fromEntries(made.map(({ definition, value }) => [definition.name, value])),
      },
    };
  }

  /** The user's variable may serve other fields too, so a changed value gets a new variable. */
  #variable(old: VariableNode, path: readonly string[], value: unknown): ValueNode {
    const key = canonicalJSON([old.name, path, value]);
    let made = this.#made.get(key);
    if (!made) {
      const definitions = [
        ...this.plan.operation.node.variables,
        ...[...this.#made.values()].map((one) => one.definition),
      ];
      const definition = definitions.find(({ name }) => name === old.name) ?? { directives: [] };
      const name = `${this.plan.prefix}v${this.#made.size}`;
      made = {
        definition: { ...definition, name },
        value: withValueAt(this.#values.get(old.name), path, value),
      };
      this.#made.set(key, made);
      this.#values.set(name, made.value);
    }
    return { ...old, name: made.definition.name };
  }
}
