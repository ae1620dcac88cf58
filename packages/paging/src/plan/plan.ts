import {
  bodyOf,
  collectFields,
  fieldNode,
  inlineFragmentNode,
  isBare,
  isCondition,
  isSkipped,
  responseKey,
  type FieldNode,
  type SelectionNode,
  type VariableDefinitionNode,
} from "@querent/ast";
import {
  leadsToAll,
  parentIdOf,
  paths,
  rowPathIn,
  selectPaths,
  type LookUp,
} from "@querent/styles";

import { PagingError } from "../errors";
import { levelOf, type Level, type Operation, type PagedField } from "./levels";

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
 * the user's text does not have. Nothing changes a plan once it is built.
 */
export class Plan {
  readonly root: Level;
  readonly selections: readonly SelectionNode[];
  /** What every injected field's alias starts with. */
  readonly prefix: string;
  /** The field that each injected field's alias stands for. */
  readonly injected = new Map<string, string>();
  readonly variables: ReadonlyMap<string, VariableDefinitionNode>;

  constructor(readonly operation: Operation) {
    const { node, schema, text } = operation;
    let prefix = "_q";
    while (text.includes(prefix)) prefix += "q";
    this.prefix = prefix;
    this.variables = new Map(node.variables.map((variable) => [variable.name, variable]));

    const type = schema?.root(node.operation)?.name;
    this.root = levelOf([inlineFragmentNode(type, node.selections)], { ...operation, prefix });
    const isReachable = node.operation === "query";
    this.selections = this.#selections(node.selections, this.root, {
      type,
      path: [],
      isReachable,
      isSkipped: false,
    });
  }

  #selections(nodes: readonly SelectionNode[], level: Level, outer: Context): SelectionNode[] {
    const isParent = outer.path.length > 0 && nodes.some((node) => this.#needsOuterId(node));
    const id = isParent ? this.#id(level, outer.type) : undefined;
    const context = { ...outer, isReachable: outer.isReachable || !!id?.lookUp };

    const planned = nodes.flatMap((node): SelectionNode[] => {
      const isOnTheWay = [...collectFields([node]).keys()].some((key) => level.children.has(key));
      if (!isOnTheWay) return [node];
      const inner = {
        ...context,
        isSkipped: context.isSkipped || isSkipped(node, this.operation.values),
      };
      if (node.kind === "Field") return this.#field(node, level, inner);
      // Inlined, because each place that it is spread in needs injected fields of its own.
      const { on, selections } = bodyOf(node);
      const body = this.#selections(selections, level, { ...inner, type: on ?? context.type });
      return [{ kind: "InlineFragment", on, directives: node.directives, selections: body }];
    });
    return id ? [...planned, ...id.fields] : planned;
  }

  /** A fragment asks for its own id, unless its type has none. */
  #needsOuterId(node: SelectionNode): boolean {
    if (node.kind === "Field") return leadsToAll(node);
    const { schema } = this.operation;
    const { on, selections } = bodyOf(node);
    const type = schema?.composite(on);
    const lacksId = schema && type && !parentIdOf(schema, type);
    return !!lacksId && selections.some((inner) => this.#needsOuterId(inner));
  }

  #field(field: FieldNode, parent: Level, outer: Context): PlannedField[] {
    const key = responseKey(field);
    const path = [...outer.path, key];
    const level = parent.children.get(key);
    if (!level) return [field];
    if (field.all && !outer.isReachable) throw new PagingError(path, "unpageable", UNREACHABLE);

    const type = this.operation.schema?.field(outer.type, field.name)?.type.name;
    const paged = level.paged.find(({ copies }) => copies.includes(field));
    let selections = this.#selections(field.selections, level, { ...outer, type, path });
    if (paged) selections = this.#injectInPage(selections, paged, level);
    if (!outer.isSkipped) level.selections.push(inlineFragmentNode(type, selections));

    // Without the mark, later steps take the tree as it stands.
    const planned = { ...field, selections, all: undefined, paged };
    if (!paged || parent.selected.get(key)?.length === 1) return [planned];
    const marker = paged.markers.get(field) ?? this.#alias("__typename");
    paged.markers.set(field, marker);
    return [
      { ...planned, marker },
      { ...fieldNode("__typename", [], marker), directives: field.directives.filter(isCondition) },
    ];
  }

  #injectInPage(nodes: readonly SelectionNode[], paged: PagedField, level: Level): SelectionNode[] {
    const { isAll, pagination, total, idPath, injected, copies } = paged;
    const { needs, needsToSeek = [], lists } = pagination;
    const wanted = new Set([
      ...(isAll ? paths(...needs, total) : []),
      ...(level.children.size > 0 ? needsToSeek : []),
    ]);
    let planned = nodes;
    // OpenReader rejects `edges` under two keys, so the cursors go into the user's own where that is always there.
    const isOwn = (node: SelectionNode): boolean =>
      node.kind === "Field" && node.name === "edges" && node.directives.length === 0;
    if (copies.length === 1 && nodes.filter(isOwn).length === 1 && wanted.delete("edges.cursor")) {
      planned = nodes.flatMap((node) =>
        isOwn(node)
          ? this.#injectAt([node], ["edges"], "cursor", (keys) =>
              injected.set("edges.cursor", keys),
            )
          : node,
      );
    }
    for (const list of idPath ? lists : []) {
      planned = this.#injectAt(planned, rowPathIn(list), idPath ?? "", (keys, rowKeys, isAdded) => {
        paged.rowIds.push(keys);
        const key = keys[rowKeys.length] ?? "";
        if (isAdded && paged.laterIds) return void paged.laterIds.add(key);
        // What tells rows apart also shows that a follow-up has reached the same row.
        const row = rowKeys.reduce<Level | undefined>(
          (outer, key) => outer?.children.get(key),
          level,
        );
        if (!pagination.rowKey) row?.ids.push({ key });
      });
    }

    const aliases = new Map(
      [...injected].map(([path, [alias]]) => [path.replace(/\..*/, ""), alias]),
    );
    const fields = selectPaths([...wanted], (name) => aliases.get(name) ?? this.#alias(name));
    for (const path of wanted) {
      const [name, ...rest] = path.split(".");
      injected.set(path, [fields.find((field) => field.name === name)?.alias ?? "", ...rest]);
    }
    return [...planned, ...fields];
  }

  /** Selects a path in each object that these names lead to, unless it is selected there already, and reports its response keys. */
  #injectAt(
    nodes: readonly SelectionNode[],
    [name, ...rest]: readonly string[],
    path: string,
    report: (keys: readonly string[], outerKeys: readonly string[], isAdded: boolean) => void,
    keys: readonly string[] = [],
  ): readonly SelectionNode[] {
    if (name === undefined) {
      const own = nodes.find(
        (node): node is FieldNode => node.kind === "Field" && node.name === path && isBare(node),
      );
      const [field] = own ? [own] : selectPaths([path], (first) => this.#alias(first));
      if (!field) return nodes;
      report([...keys, responseKey(field), ...path.split(".").slice(1)], keys, !own);
      return own ? nodes : [...nodes, field];
    }
    return nodes.map((node): SelectionNode => {
      if (node.kind !== "Field") {
        const { on, selections } = bodyOf(node);
        const inner = this.#injectAt(selections, [name, ...rest], path, report, keys);
        return { kind: "InlineFragment", on, directives: node.directives, selections: inner };
      }
      if (node.name !== name) return node;
      return {
        ...node,
        selections: this.#injectAt(node.selections, rest, path, report, [
          ...keys,
          responseKey(node),
        ]),
      };
    });
  }

  /** With a schema, an id is asked for wherever there is one. Without, only the user's own is known. */
  #id(
    level: Level,
    typeName: string | undefined,
  ): { fields: FieldNode[]; lookUp: LookUp | undefined } | undefined {
    const { schema } = this.operation;
    const type = schema?.composite(typeName);
    const id = schema && type && parentIdOf(schema, type);
    if (!id) return undefined;
    const fields = selectPaths([id.name], (name) => this.#alias(name));
    level.ids.unshift(...fields.map((field) => ({ key: responseKey(field), lookUp: id.lookUp })));
    return { fields, lookUp: id.lookUp };
  }

  #alias(name: string): string {
    const alias = this.prefix + String(this.injected.size);
    this.injected.set(alias, name);
    return alias;
  }
}
