import {
  fieldNode,
  getOwn,
  obtain,
  setOwn,
  type Data,
  type FieldNode,
  type OperationNode,
  type SelectionNode,
  type VariableDefinitionNode,
  type VariableNode,
} from "@querent/ast";
import { hoistTree, type Prepared } from "@querent/serializer";
import {
  argumentsOf,
  canonicalJSON,
  narrow,
  onlyAt,
  valueAt,
  withArgument,
  withValueAt,
  type Span,
} from "@querent/styles";

import { pageFor, START, type Aim, type AskedPage, type PageSizes } from "./asked-page";
import { keyBefore, type PagedField } from "./levels";
import { mapNames } from "./map-names";
import type { Plan, PlannedField } from "./plan";

/** An operation's tree with the values of its variables. */
export interface Query {
  readonly node: OperationNode;
  readonly variables: Data;
  /** Set if it is an operation as it was built, and so has its text already. */
  readonly prepared?: Prepared;
}

/** Writes one query. It sets the arguments of pages, also where a variable holds them. */
export class QueryWriter {
  /** By name: the variables that stand in for the user's own, and their names by the change that each holds. */
  readonly #made = new Map<string, { definition: VariableDefinitionNode; value: unknown }>();
  readonly #names = new Map<string, string>();

  constructor(private readonly plan: Plan) {}

  /** A copy of a paged field, for one page. An argument that has the right value already stays as written, so the text seldom changes. */
  page(field: FieldNode, { pagination, firstPageOnly }: PagedField, span: Span): FieldNode {
    const start = pagination.argumentFor ? pagination.argumentFor(span.position) : span.position;
    const changes = new Map<string, unknown>();
    if (span.position !== undefined) for (const path of firstPageOnly) changes.set(path, undefined);
    if (start !== undefined) changes.set(pagination.position, start);
    if (pagination.size && span.size !== undefined) changes.set(pagination.size, span.size);

    const args = argumentsOf(field, this.plan.values);
    for (const [path, value] of changes) {
      if (valueAt(args, path) !== value) field = withArgument(field, path, value, this.#variable);
    }
    return field;
  }

  /** The same, and beside it the page before, if that is asked for. */
  pages(field: FieldNode, paged: PagedField, asked: AskedPage): FieldNode[] {
    const { lateAliases, pagination } = paged;
    const hasAll = !lateAliases.size || asked.hasLate || pagination.late?.isShownBy(asked.position);
    const own = hasAll ? field.selections : without(field.selections, lateAliases);
    const page = this.page({ ...field, selections: own }, paged, asked);
    if (!asked.hasBefore) return [page];
    const selections = marksOnly(field, paged, asked.check);
    if (selections.length === 0 && own.length > 0) return [page];
    const before = { position: pagination.pageBefore?.(asked.position), size: asked.size };
    return [page, this.page({ ...field, selections, alias: keyBefore(paged) }, paged, before)];
  }

  /** These selections, with each `.all()` in them at its first page. */
  firstPages(
    nodes: readonly SelectionNode[],
    sizes: PageSizes,
    startOf?: (field: PagedField) => Aim,
  ): SelectionNode[] {
    return nodes.flatMap((node: SelectionNode | PlannedField): SelectionNode[] => {
      // A named fragment that holds an `.all()` has been inlined.
      if (node.kind === "FragmentSpread") return [node];
      if (node.kind === "Field" && !("paged" in node)) return [node];
      const inner = { ...node, selections: this.firstPages(node.selections, sizes, startOf) };
      if (!("paged" in inner) || !inner.paged?.isAll) return [inner];
      const { paged } = inner;
      return this.pages(inner, paged, pageFor(paged, startOf?.(paged) ?? START, sizes(paged)));
    });
  }

  /** The query for these selections. It has only the variables that they use, since an operation may have thousands. */
  query(selections: readonly SelectionNode[], isFollowUp: boolean): Query {
    const { prepared, variables: given, isHoisted } = this.plan.operation;
    const { node: own } = prepared;
    // A mutation's directives may not be allowed on a query.
    const isRecast = isFollowUp && !this.plan.isQuery;
    const names = new Set<string>();
    const directives = isRecast ? [] : own.directives;
    const body = mapNames({ selections, directives }, (name) => (names.add(name), name));
    const variables: Data = {};
    const definitions = [...names].flatMap((name) => {
      const value = this.#made.get(name)?.value ?? getOwn(given, name);
      if (value !== undefined) setOwn(variables, name, value);
      return this.#definitionOf(name) ?? [];
    });
    const operation = isRecast ? "query" : own.operation;
    const node = { ...own, ...body, operation, variables: definitions };
    if (!isHoisted) return { node, variables };
    // Paging writes literals of its own, such as cursors and sizes.
    const { form, values } = hoistTree(node, prepared);
    return { node: form, variables: { ...variables, ...values() } };
  }

  #definitionOf(name: string): VariableDefinitionNode | undefined {
    return this.#made.get(name)?.definition ?? this.plan.definitions.get(name);
  }

  /** The user's variable may serve other fields too, so a changed value gets a new variable. */
  readonly #variable = (old: VariableNode, path: string[], member: unknown): VariableNode => {
    const key = canonicalJSON([old.name, path, member]);
    const name = obtain(this.#names, key, () => `${this.plan.prefix}v${this.#made.size}`);
    const definition = { directives: [], ...this.#definitionOf(old.name), name };
    const before = this.#made.get(old.name)?.value ?? this.plan.values.get(old.name);
    this.#made.set(name, { definition, value: withValueAt(before, path, member) });
    return { ...old, name };
  };
}

function without(nodes: readonly SelectionNode[], aliases: ReadonlySet<string>): SelectionNode[] {
  return nodes.flatMap((node): SelectionNode | [] => {
    if (node.kind === "Field" && aliases.has(node.alias ?? "")) return [];
    const isLeaf = node.kind === "FragmentSpread" || node.selections.length === 0;
    return isLeaf ? node : { ...node, selections: without(node.selections, aliases) };
  });
}

/** No more of a paged field's selections than it takes to know its rows. */
function marksOnly(field: FieldNode, paged: PagedField, by: Aim["check"]): SelectionNode[] {
  const paths = by === "ids" && paged.rowIds.length > 0 ? paged.rowIds : paged.rows;
  return withoutLists(onlyAt(field.selections, paths));
}

function withoutLists(nodes: readonly SelectionNode[]): SelectionNode[] {
  return narrow(nodes, ({ paged, ...field }: PlannedField) => [
    paged ? fieldNode("__typename") : { ...field, selections: withoutLists(field.selections) },
  ]);
}
