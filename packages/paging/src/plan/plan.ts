import {
  bodyOf,
  collectFields,
  fieldNode,
  inlineFragmentNode,
  isCondition,
  isSkipped,
  responseKey,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";
import { leadsToAll, parentIdOf, paths, selectPaths, type LookUp } from "@querent/styles";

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

  constructor(readonly operation: Operation) {
    const { node, schema, text } = operation;
    let prefix = "_q";
    while (text.includes(prefix)) prefix += "q";
    this.prefix = prefix;

    const type = schema?.root(node.operation)?.name;
    this.root = levelOf([inlineFragmentNode(type, node.selections)], operation);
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
    return id ? [...planned, id.field] : planned;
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
    if (field.all && !outer.isReachable) throw new PagingError(path, UNREACHABLE);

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
    const { isAll, pagination, total } = paged;
    const { needs, needsToSeek = [], lists } = pagination;
    const onPage = [
      ...(isAll ? paths(...needs, total) : []),
      ...(level.children.size > 0 ? needsToSeek : []),
    ];
    const injected = this.#inject(onPage, paged.injected);
    const [list = "", another] = lists;
    return [
      ...(another ? nodes : this.#injectInRows(nodes, list ? list.split(".") : [], paged)),
      ...injected,
    ];
  }

  /** Each row gets its key, and an id, which shows when a list repeats itself. */
  #injectInRows(
    nodes: readonly SelectionNode[],
    [name, ...rest]: readonly string[],
    paged: PagedField,
  ): readonly SelectionNode[] {
    if (name === undefined) {
      return [
        ...nodes,
        ...this.#inject(paths(paged.idName, paged.pagination.rowKey), paged.injectedInRows),
      ];
    }
    return nodes.map((node): SelectionNode => {
      if (node.kind !== "Field") {
        const { on, selections } = bodyOf(node);
        const inner = this.#injectInRows(selections, [name, ...rest], paged);
        return { kind: "InlineFragment", on, directives: node.directives, selections: inner };
      }
      if (node.name !== name) return node;
      return { ...node, selections: this.#injectInRows(node.selections, rest, paged) };
    });
  }

  #inject(wanted: readonly string[], aliases: Map<string, string>): FieldNode[] {
    return selectPaths([...new Set(wanted)], (name) => {
      const alias = aliases.get(name) ?? this.#alias(name);
      aliases.set(name, alias);
      return alias;
    });
  }

  /** With a schema, an id is asked for wherever there is one. Without, only the user's own is known. */
  #id(
    level: Level,
    typeName: string | undefined,
  ): { field: FieldNode; lookUp: LookUp | undefined } | undefined {
    const { schema } = this.operation;
    const type = schema?.composite(typeName);
    const id = schema && type && parentIdOf(schema, type);
    if (!id) return undefined;
    const key = this.#alias(id.name);
    level.ids.unshift({ key, lookUp: id.lookUp });
    return { field: fieldNode(id.name, [], key), lookUp: id.lookUp };
  }

  #alias(name: string): string {
    const alias = this.prefix + String(this.injected.size);
    this.injected.set(alias, name);
    return alias;
  }
}
