import {
  bodyOf,
  fieldNode,
  getOwn,
  type ArgumentNode,
  type DirectiveNode,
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
  valueAt,
  withArgument,
  withValueAt,
  narrow,
  onlyAt,
  type Position,
} from "@querent/styles";

import { pageFor, START, type Aim, type AskedPage, type PageSizes } from "./asked-page";
import { keyBefore, type PagedField } from "./levels";
import type { Plan, PlannedField } from "./plan";

/** An operation's tree with the values of its variables, of which it may use only some. */
export interface Query {
  readonly node: OperationNode;
  readonly variables: Data;
}

/** Writes one query. It sets the arguments of pages, also where a variable holds them. */
export class QueryWriter {
  /** By name: the variables that stand in for the user's own, and their names by the change that each holds. */
  readonly #made = new Map<string, { definition: VariableDefinitionNode; value: unknown }>();
  readonly #names = new Map<string, string>();

  constructor(private readonly plan: Plan) {}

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
    const args = argumentsOf(field, this.plan.operation.values);
    return Object.entries(changes).reduce(
      (changed, [path, value]) =>
        valueAt(args, path) === value
          ? changed
          : withArgument(changed, path, value, (...change) => this.#variable(...change)),
      field,
    );
  }

  /** The same, and beside it the page before, if that is asked for. */
  pages(
    field: FieldNode,
    paged: PagedField,
    { position, size, before, hasIds }: AskedPage,
  ): FieldNode[] {
    const { laterIds } = paged;
    const own =
      laterIds?.size && !hasIds
        ? { ...field, selections: without(field.selections, laterIds) }
        : field;
    const page = this.page(own, paged, position, size);
    const selections = before ? marksOnly(field, paged, before.select) : [];
    if (!before || (selections.length === 0 && field.selections.length > 0)) return [page];
    return [
      page,
      this.page({ ...field, selections, alias: keyBefore(paged) }, paged, before.position, size),
    ];
  }

  /** These selections, with each `.all()` in them at its first page. */
  firstPages(
    nodes: readonly SelectionNode[],
    sizes: PageSizes,
    startOf?: (field: PagedField) => Aim,
  ): SelectionNode[] {
    return nodes.flatMap((node: SelectionNode | PlannedField): SelectionNode[] => {
      // A named fragment that holds an `.all()` has been inlined.
      if (node.kind === "FragmentSpread" || (node.kind === "Field" && !("paged" in node))) {
        return [node];
      }
      const inner = { ...node, selections: this.firstPages(node.selections, sizes, startOf) };
      if (!("paged" in inner) || !inner.paged?.isAll) return [inner];
      return this.pages(
        inner,
        inner.paged,
        pageFor(inner.paged, startOf?.(inner.paged) ?? START, sizes(inner.paged)),
      );
    });
  }

  /** A follow-up takes only the variables that it uses, since an operation may have thousands. */
  query(selections: readonly SelectionNode[], isFollowUp: boolean): Query {
    const { node, variables } = this.plan.operation;
    // A mutation's directives may not be allowed on a query.
    const kind = isFollowUp &&
      node.operation !== "query" && { operation: "query" as const, directives: [] };
    const names = isFollowUp
      ? variablesIn([...selections, ...node.directives])
      : [...this.plan.variables.keys(), ...this.#made.keys()];
    const definitions = [...names].flatMap((name) => this.#definitionOf(name) ?? []);
    const values = definitions.flatMap(({ name }): [string, unknown][] => {
      const value = this.#made.get(name)?.value ?? getOwn(variables, name);
      return value === undefined ? [] : [[name, value]];
    });
    return {
      node: { ...node, ...kind, selections, variables: definitions },
      variables: Object.fromEntries(values),
    };
  }

  #definitionOf(name: string): VariableDefinitionNode | undefined {
    return this.#made.get(name)?.definition ?? this.plan.variables.get(name);
  }

  /** The user's variable may serve other fields too, so a changed value gets a new variable. */
  #variable(old: VariableNode, path: readonly string[], value: unknown): ValueNode {
    const key = canonicalJSON([old.name, path, value]);
    const name = this.#names.get(key) ?? `${this.plan.prefix}v${this.#made.size}`;
    this.#names.set(key, name);
    const definition = { directives: [], ...this.#definitionOf(old.name), name };
    this.#made.set(name, {
      definition,
      value: withValueAt(
        this.#made.get(old.name)?.value ?? this.plan.operation.values.get(old.name),
        path,
        value,
      ),
    });
    return { ...old, name };
  }
}

function variablesIn(
  nodes: readonly (SelectionNode | DirectiveNode | ValueNode)[],
  names = new Set<string>(),
): Set<string> {
  const valuesOf = (args: readonly ArgumentNode[]): ValueNode[] => args.map(({ value }) => value);
  for (const node of nodes) {
    if ("arguments" in node) variablesIn(valuesOf(node.arguments), names);
    if ("directives" in node) {
      variablesIn(
        [...node.directives, ...bodyOf(node).directives, ...bodyOf(node).selections],
        names,
      );
    } else if ("values" in node) variablesIn(node.values, names);
    else if ("fields" in node) variablesIn(valuesOf(node.fields), names);
    else if ("kind" in node && node.kind === "Variable") names.add(node.name);
  }
  return names;
}

function without(nodes: readonly SelectionNode[], aliases: ReadonlySet<string>): SelectionNode[] {
  return nodes.flatMap((node): SelectionNode | [] => {
    if (node.kind === "Field" && aliases.has(node.alias ?? "")) return [];
    const isLeaf = node.kind === "FragmentSpread" || node.selections.length === 0;
    return isLeaf ? node : { ...node, selections: without(node.selections, aliases) };
  });
}

/** No more of a paged field's selections than it takes to know its rows. */
function marksOnly(
  { selections }: FieldNode,
  { rowIds, rows }: PagedField,
  by: "ids" | "rows",
): SelectionNode[] {
  const withoutLists = (nodes: readonly SelectionNode[]): SelectionNode[] =>
    narrow(nodes, (field: PlannedField) => [
      field.paged
        ? fieldNode("__typename")
        : { ...field, selections: withoutLists(field.selections) },
    ]);
  return withoutLists(onlyAt(selections, by === "ids" && rowIds.length > 0 ? rowIds : rows));
}
