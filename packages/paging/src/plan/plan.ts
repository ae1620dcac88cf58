import {
  bodyOf,
  collectFields,
  fieldNode,
  inlineFragmentNode,
  isBare,
  isCondition,
  isSkipped,
  obtain,
  responseKey,
  type Data,
  type FieldNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";
import { effectiveVariables, type Prepared } from "@querent/serializer";
import { leadsToAll, narrow, parentIdOf, paths, rowPathIn, selectPaths } from "@querent/styles";

import { PagingError } from "../errors";
import { levelOf, type Level, type PagedField } from "./levels";

/** A checked operation, with the values to send for its variables. */
export interface Operation {
  readonly prepared: Prepared;
  readonly variables: Data;
  /** Whether its literals are sent as variables. */
  readonly isHoisted?: boolean;
}

/** A field of a plan. On the way to an `.all()` it has `paged`: the paged field that it is a copy of, if any. */
export interface PlannedField extends FieldNode {
  readonly paged?: PagedField | undefined;
  /** If it applies only at times: the key in its parent that shows that it did. */
  readonly marker?: string;
}

/** Where in the operation a selection set is. */
interface Context {
  readonly type: string | undefined;
  readonly path: readonly string[];
  /** Whether a query can get back here: from the root, or from an id. */
  readonly isReachable: boolean;
  readonly isSkipped: boolean;
}

const UNREACHABLE =
  ".all() outside a query needs a schema with node(id:) or the like, and a parent with an id. Fetch the connection in a query.";

/**
 * An operation with the injected fields that paging needs: cursors, flags and ids, each under an alias that
 * the user's text does not have. Each execution has its own.
 */
export class Plan {
  readonly root: Level;
  readonly selections: readonly SelectionNode[];
  /** What every injected field's alias starts with. */
  readonly prefix: string;
  /** The field that each injected field's alias stands for. */
  readonly injected = new Map<string, string>();
  /** The root's selections by the keys that they select. Beside the way to a list, it may have thousands. */
  readonly byKey = new Map<string, SelectionNode[]>();
  readonly schema: Schema | undefined;
  readonly definitions: ReadonlyMap<string, VariableDefinitionNode>;
  /** The variables' values, with their defaults. */
  readonly values: ReadonlyMap<string, unknown>;
  readonly isQuery: boolean;

  constructor(readonly operation: Operation) {
    const { node, schema, text } = operation.prepared;
    this.prefix = "_q";
    while (text.includes(this.prefix)) this.prefix += "q";
    this.schema = schema;
    this.definitions = new Map(node.variables.map((variable) => [variable.name, variable]));
    this.values = effectiveVariables(node, operation.variables);
    this.isQuery = node.operation === "query";

    const type = schema?.root(node.operation)?.name;
    const context = { type, path: [], isReachable: this.isQuery, isSkipped: false };
    this.root = levelOf([inlineFragmentNode(type, node.selections)], this);
    this.selections = this.#selections(node.selections, this.root, context);
    for (const one of this.selections) {
      for (const key of collectFields([one]).keys()) obtain(this.byKey, key, () => []).push(one);
    }
  }

  #selections(nodes: readonly SelectionNode[], level: Level, outer: Context): SelectionNode[] {
    const isParent = outer.path.length > 0 && nodes.some((node) => this.#needsOuterId(node));
    // With a schema, an id is asked for wherever there is one. Without, only the user's own is known.
    const id = isParent ? parentIdOf(this.schema, outer.type) : undefined;
    const idFields = selectPaths(paths(id?.name), (name) => this.#alias(name));
    for (const one of idFields) level.ids.unshift({ key: responseKey(one), lookUp: id?.lookUp });
    const isReachable = outer.isReachable || !!id?.lookUp;

    const planned = nodes.flatMap((node): SelectionNode[] => {
      const isOnTheWay = [...collectFields([node]).keys()].some((key) => level.children.has(key));
      if (!isOnTheWay) return [node];
      const skips = outer.isSkipped || isSkipped(node, this.values);
      const inner = { ...outer, isReachable, isSkipped: skips };
      if (node.kind === "Field") return this.#field(node, level, inner);
      // Inlined, because each place that it is spread in needs injected fields of its own.
      const { on, selections } = bodyOf(node);
      const body = this.#selections(selections, level, { ...inner, type: on ?? outer.type });
      return [inlineFragmentNode(on, body, node.directives)];
    });
    return [...planned, ...idFields];
  }

  /** A fragment asks for its own id, unless its type has none. */
  #needsOuterId(node: SelectionNode): boolean {
    if (node.kind === "Field") return leadsToAll(node);
    const { on, selections } = bodyOf(node);
    const lacksId = !!this.schema?.composite(on) && !parentIdOf(this.schema, on);
    return lacksId && selections.some((inner) => this.#needsOuterId(inner));
  }

  #field(field: FieldNode, parent: Level, outer: Context): PlannedField[] {
    const key = responseKey(field);
    const path = [...outer.path, key];
    const level = parent.children.get(key);
    if (!level) return [field];
    if (field.all && !outer.isReachable) throw new PagingError(path, "unpageable", UNREACHABLE);

    const type = this.schema?.field(outer.type, field.name)?.type.name;
    const paged = level.paged.find(({ copies }) => copies.includes(field));
    let selections = this.#selections(field.selections, level, { ...outer, type, path });
    if (paged) selections = this.#injectInPage(selections, paged, level);
    if (!outer.isSkipped) level.selections.push(inlineFragmentNode(type, selections));

    // Without the mark, later steps take the tree as it stands.
    const planned = { ...field, selections, all: undefined, paged };
    if (!paged || parent.selected.get(key)?.length === 1) return [planned];
    const marker = obtain(paged.markers, field, () => this.#alias("__typename"));
    const directives = field.directives.filter(isCondition);
    const shown = { ...fieldNode("__typename", [], marker), directives };
    return [{ ...planned, marker }, shown];
  }

  #injectInPage(nodes: readonly SelectionNode[], paged: PagedField, level: Level): SelectionNode[] {
    const { isAll, pagination, total, idPath, injected, copies } = paged;
    const { needs, needsToSeek = [], lists, late } = pagination;
    const toSeek = level.children.size > 0 ? needsToSeek : [];
    const wanted = new Set(isAll ? paths(...needs, total, ...toSeek) : toSeek);

    let planned = nodes;
    // OpenReader rejects `edges` under two keys, so the cursors go into the user's own where that is always there.
    const [edges, another] = nodes.filter((node) => isPlain(node, "edges"));
    if (copies.length === 1 && edges && !another && wanted.delete("edges.cursor")) {
      const { selections, key } = this.#inject(edges.selections, "cursor");
      injected.set("edges.cursor", [responseKey(edges), key]);
      planned = nodes.map((node) => (node === edges ? { ...edges, selections } : node));
    }
    for (const list of idPath ? lists : []) {
      planned = this.#injectIds(planned, rowPathIn(list), paged, level);
    }

    const aliases = new Map(
      [...injected].map(([path, [alias]]) => [path.replace(/\..*/, ""), alias]),
    );
    const fields = selectPaths([...wanted], (name) => aliases.get(name) ?? this.#alias(name));
    for (const path of wanted) {
      const [name, ...rest] = path.split(".");
      injected.set(path, [fields.find((field) => field.name === name)?.alias ?? "", ...rest]);
    }
    for (const path of late?.paths ?? []) {
      const alias = injected.get(path)?.find((key) => this.injected.has(key));
      if (alias && !toSeek.includes(path)) paged.lateAliases.add(alias);
    }
    return [...planned, ...fields];
  }

  /** Selects the key or id of each row that these names lead to. `keys` and `level` say how far it has come. */
  #injectIds(
    nodes: readonly SelectionNode[],
    [name, ...rest]: readonly string[],
    paged: PagedField,
    level: Level | undefined,
    keys: readonly string[] = [],
  ): readonly SelectionNode[] {
    const { idPath = "", rowIds, hasLateIds, lateAliases, pagination } = paged;
    if (name === undefined) {
      const { selections, key } = this.#inject(nodes, idPath);
      rowIds.push([...keys, key, ...idPath.split(".").slice(1)]);
      if (hasLateIds && selections !== nodes) lateAliases.add(key);
      // What tells rows apart also shows that a follow-up has reached the same row.
      else if (!pagination.rowKey) level?.ids.push({ key });
      return selections;
    }
    return narrow(nodes, (field) => {
      if (field.name !== name) return [field];
      const key = responseKey(field);
      const [inner, way] = [level?.children.get(key), [...keys, key]];
      return [{ ...field, selections: this.#injectIds(field.selections, rest, paged, inner, way) }];
    });
  }

  /** Selects a path, unless it is selected already, and gives the response key of its first name. */
  #inject(
    nodes: readonly SelectionNode[],
    path: string,
  ): { selections: readonly SelectionNode[]; key: string } {
    const own = nodes.find((node): node is FieldNode => isPlain(node, path) && isBare(node));
    if (own) return { selections: nodes, key: responseKey(own) };
    const key = this.#alias(path.replace(/\..*/, ""));
    return { selections: [...nodes, ...selectPaths([path], () => key)], key };
  }

  #alias(name: string): string {
    const alias = this.prefix + String(this.injected.size);
    this.injected.set(alias, name);
    return alias;
  }
}

const isPlain = (node: SelectionNode, name: string): node is FieldNode =>
  node.kind === "Field" && node.name === name && node.directives.length === 0;
