import {
  fieldNode,
  type Data,
  type FieldNode,
  type OperationNode,
  type SelectionNode,
  type ValueNode,
  type VariableDefinitionNode,
  type VariableNode,
} from "@querent/ast";

import { argumentsOf, canonicalJSON, valueAt, withArgument, withValueAt } from "../arguments";
import { narrow, onlyAt } from "../selections";
import {
  everyPagedField,
  idPathsOf,
  limitOf,
  outermostPagedFields,
  type PagedField,
} from "./levels";
import type { Plan, PlannedField } from "./plan";
import { DEFAULT_PAGE_SIZE } from "./resolve";
import type { Position } from "../styles/style";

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

/** What is known of where lists start, at the time that a query becomes due. */
export interface Starts {
  of(field: PagedField): Checkpoint;
  /** The fields by page number whose first page may be page 0. */
  readonly undecided: readonly PagedField[];
  /** Those of them whose page 1 could not be compared with page 0, because of null rows. */
  readonly unclear: readonly PagedField[];
}

/**
 * The aliases of the pages that show whether a field counts from 0: its page 0, that page in another size,
 * to check that it starts at the same row, and page 1 with the same selection as those two.
 */
export function pageZeroKeys({ prefix, root }: Plan, field: PagedField): [string, string, string] {
  const key = `${prefix}zero${everyPagedField(outermostPagedFields(root)).indexOf(field)}`;
  return [key, `${key}again`, `${key}one`];
}

/** For pages whose rows are not taken, and so need no page 0. */
export const withoutPageZero = (starts: Starts): Starts => ({ ...starts, undecided: [] });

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
    const isFirst =
      position === undefined ||
      canonicalJSON(position) === canonicalJSON(pagination.zeroBasedStart);
    const leftOut = Object.fromEntries(
      isFirst ? [] : firstPageOnly.map((path) => [path, undefined]),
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
  firstPages(nodes: readonly SelectionNode[], sizes: PageSizes, starts: Starts): SelectionNode[] {
    return nodes.flatMap((node): SelectionNode[] => {
      if (node.kind === "Field") return this.firstPagesOf(node, sizes, starts);
      // A named fragment that holds an `.all()` has been inlined.
      if (node.kind === "FragmentSpread") return [node];
      return [{ ...node, selections: this.firstPages(node.selections, sizes, starts) }];
    });
  }

  firstPagesOf(field: PlannedField, sizes: PageSizes, starts: Starts): FieldNode[] {
    if (!("paged" in field)) return [field];
    const { paged } = field;
    const inner = { ...field, selections: this.firstPages(field.selections, sizes, starts) };
    if (!paged?.isAll) return [inner];
    const start = starts.of(paged);
    const size = sizeAt(paged, start, sizes(paged));
    return [
      this.page(inner, paged, start.position, size),
      ...this.pageZero(field, paged, size, starts),
    ];
  }

  /** Page 0 of a field, with just enough of its rows to compare them with page 1. Nothing, if the numbering is known. */
  pageZero(
    field: FieldNode,
    paged: PagedField,
    size: number | undefined,
    starts: Starts,
  ): FieldNode[] {
    if (!starts.undecided.includes(paged)) return [];
    const ids = idPathsOf(paged);
    const selections = withoutLists(onlyAt(field.selections, ids.length > 0 ? ids : paged.rows));
    if (selections.length === 0 && field.selections.length > 0) return [];
    const copy = (alias: string, number: number, rows: number | undefined): FieldNode => {
      const page = this.page({ ...field, selections, alias }, paged, undefined, rows);
      return withArgument(page, paged.pagination.position[0] ?? "", number, (...change) =>
        this.#variable(...change),
      );
    };
    const [zero, again, one] = pageZeroKeys(this.plan, paged);
    return [
      copy(zero, 0, size),
      copy(again, 0, size && (size === 1 ? 2 : 1)),
      ...(starts.unclear.includes(paged) ? [copy(one, 1, size)] : []),
    ];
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

/** These selections, with a `__typename` in place of each paged field. */
function withoutLists(nodes: readonly SelectionNode[]): SelectionNode[] {
  return narrow(nodes, (field: PlannedField) => [
    field.paged
      ? fieldNode("__typename")
      : { ...field, selections: withoutLists(field.selections) },
  ]);
}
