import {
  argumentOf,
  collectFields,
  fieldNode,
  responseKey,
  someField,
  toJSONValue,
  type Data,
  type FieldNode,
  type OperationNode,
  type SelectionNode,
} from "@querent/ast";
import type { Schema } from "@querent/schema";
import { DEFAULT_PAGE_SIZE, effectiveVariables } from "@querent/serializer";

import type { Call } from "../call";
import { PagingError } from "../errors";
import { setArguments, withArguments } from "./edit";

/** The names that differ between paging forwards and backwards. */
export const FORWARD = {
  size: "first",
  from: "after",
  more: "hasNextPage",
  end: "endCursor",
} as const;
const BACKWARD = {
  size: "last",
  from: "before",
  more: "hasPreviousPage",
  end: "startCursor",
} as const;
export type Direction = typeof FORWARD | typeof BACKWARD;

/** A field that was added for the client's own use, under an alias that no query has. */
export type Helper =
  /** An `id` that `node(id:)` can look up. */
  | {
      readonly kind: "anchor";
      readonly alias: string;
      readonly canBe: (type: string | undefined) => boolean;
    }
  /** The cursors of a connection's edges, for walking back to one of its nodes. */
  | {
      readonly kind: "cursors";
      readonly alias: string;
      readonly field: FieldNode;
      readonly direction: Direction;
    }
  | PageHelper;

/** The `pageInfo` of an `.all()` connection. */
export interface PageHelper {
  readonly kind: "page";
  readonly alias: string;
  readonly field: FieldNode;
  readonly direction: Direction;
  readonly size: number;
  readonly limit: number;
}

/** Where `pages` left off. */
export interface Resume {
  readonly cursor: unknown;
  readonly count: number;
}

const isPaged = (field: FieldNode): boolean => field.all !== undefined;

interface Context {
  readonly type: string | undefined;
  readonly path: readonly string[];
  /** Whether a query can get back here: from the root, or from an id. */
  readonly isReachable: boolean;
  readonly isOutermost: boolean;
}

/** An operation with the helpers that paging needs. A helper's key in the data tells which one applies. */
export class Instrumented {
  readonly node: OperationNode;
  readonly helpers = new Map<string, Helper>();
  readonly prefix: string;
  readonly schema: Schema | undefined;
  readonly #values: ReadonlyMap<string, unknown>;
  readonly #firstPages: { path: readonly string[]; field: FieldNode; args: Data }[] = [];
  #aliases = 0;

  constructor(
    { prepared, variables }: Call,
    private readonly resume?: Resume,
  ) {
    const { node, schema, text } = prepared;
    let prefix = "_q";
    while (text.includes(prefix)) prefix += "q";
    this.prefix = prefix;
    this.schema = schema;
    this.#values = effectiveVariables(node, variables);
    const type = schema?.root(node.operation)?.name;
    const context = { type, path: [], isReachable: node.operation === "query", isOutermost: true };
    let selections = this.#selections(node.selections, context);
    for (const { path, field, args } of this.#firstPages)
      selections = setArguments(selections, path, field, args);
    this.node = { ...node, selections };
  }

  #selections(nodes: readonly SelectionNode[], outer: Context): SelectionNode[] {
    const leadsToPaging = (node: SelectionNode): boolean => someField([node], isPaged);
    const identity =
      outer.path.length > 0 && nodes.some((node) => node.kind === "Field" && leadsToPaging(node))
        ? this.#identity(outer.type)
        : [];
    const context = {
      ...outer,
      isReachable: outer.isReachable || (identity.length > 0 && this.#isNode(outer.type)),
    };

    const instrumented = nodes.map((node): SelectionNode => {
      if (!leadsToPaging(node)) return node;
      if (node.kind === "Field") return this.#field(node, context);
      // Inlined, because each place that it is spread in needs helpers of its own.
      const { on, selections } = node.kind === "FragmentSpread" ? node.fragment : node;
      const inner = this.#selections(selections, { ...context, type: on ?? context.type });
      return { kind: "InlineFragment", on, directives: node.directives, selections: inner };
    });
    return [...instrumented, ...identity];
  }

  #field(node: FieldNode, parent: Context): FieldNode {
    const path = [...parent.path, responseKey(node)];
    if (node.all && !parent.isReachable) {
      const problem =
        ".all() outside a query needs a schema with node(id:), and a parent with an id. Fetch the connection in a query.";
      throw new PagingError(path, problem);
    }
    const type = this.schema?.field(parent.type, node.name)?.type.name;
    const selections = this.#selections(node.selections, {
      ...parent,
      type,
      path,
      isOutermost: parent.isOutermost && !node.all,
    });
    const direction =
      this.#size(node, FORWARD) === undefined && argumentOf(node, "last") ? BACKWARD : FORWARD;
    let field = node;

    if (node.all) {
      const size = this.#size(node, direction) || DEFAULT_PAGE_SIZE;
      const limit = node.all.limit ?? Infinity;
      const args = this.#firstPage(
        node,
        direction,
        size,
        parent.isOutermost ? this.resume : undefined,
      );
      if (Object.values(args).some((value) => value !== undefined))
        this.#firstPages.push({ path, field: node, args });
      field = withArguments(node, args);
      const info = [fieldNode(direction.more), fieldNode(direction.end)];
      selections.push(
        this.#add("pageInfo", info, (alias) => ({
          kind: "page",
          alias,
          field,
          direction,
          size,
          limit,
        })),
      );
    }
    if (this.#needsCursors(field, parent.type, type, direction)) {
      selections.push(
        this.#add("edges", [fieldNode("cursor")], (alias) => ({
          kind: "cursors",
          alias,
          field,
          direction,
        })),
      );
    }
    // Without the mark, later steps take the tree as it stands.
    return { ...node, selections, all: undefined };
  }

  /** Leaves the arguments alone where it can, so that the text stays the same from call to call. */
  #firstPage(
    node: FieldNode,
    direction: Direction,
    size: number,
    resume: Resume | undefined,
  ): Data {
    const wanted = Math.max(
      1,
      Math.min(size, (node.all?.limit ?? Infinity) - (resume?.count ?? 0)),
    );
    const takesSize = argumentOf(node, direction.size) !== undefined;
    return {
      [direction.size]: takesSize && wanted !== this.#size(node, direction) ? wanted : undefined,
      [direction.from]: resume?.cursor,
    };
  }

  #size(field: FieldNode, direction: Direction): number | undefined {
    const node = argumentOf(field, direction.size);
    const size = node && toJSONValue(node, this.#values);
    return typeof size === "number" ? size : undefined;
  }

  /** With a schema, an `id` is asked for wherever there is one. Without, only the user's own is known. */
  #identity(type: string | undefined): FieldNode[] {
    const id = this.schema?.field(type, "id");
    if (
      type === undefined ||
      !id ||
      id.args.required.length > 0 ||
      this.schema?.composite(id.type.name)
    )
      return [];
    const own = this.schema?.composite(type);
    const canBe = (other: string | undefined): boolean =>
      !!own && !!this.schema?.composite(other)?.overlaps(own);
    return [
      this.#add("id", [], (alias) =>
        this.#isNode(type) ? { kind: "anchor", alias, canBe } : undefined,
      ),
    ];
  }

  #isNode(type: string | undefined): boolean {
    const schema = this.schema;
    const lookUp = schema?.root("query")?.field("node");
    if (
      !schema ||
      !lookUp?.args.byName.has("id") ||
      lookUp.type.item ||
      lookUp.args.required.some((name) => name !== "id")
    )
      return false;
    const nodes = schema.composite(lookUp.type.name)?.members;
    const members = [...(schema.composite(type)?.members ?? [])];
    return (
      schema.field(type, "id") !== undefined &&
      members.length > 0 &&
      members.every((member) => nodes?.has(member))
    );
  }

  /** Whether this is a connection with paged fields inside, whose nodes cannot be looked up by id. */
  #needsCursors(
    field: FieldNode,
    parent: string | undefined,
    type: string | undefined,
    direction: Direction,
  ): boolean {
    const lists = listsIn(field.selections);
    if (
      !argumentOf(field, direction.size) ||
      !lists.some((list) => someField(list.selections, isPaged))
    )
      return false;
    const schema = this.schema;
    if (!schema) return true;
    const edge = schema.field(type, "edges")?.type.name;
    const canSeek =
      schema.field(parent, field.name)?.args.byName.has(direction.from) &&
      schema.field(edge, "cursor");
    return !!canSeek && !this.#isNode(schema.field(edge, "node")?.type.name);
  }

  #add(
    name: string,
    selections: readonly FieldNode[],
    describe: (alias: string) => Helper | undefined,
  ): FieldNode {
    const alias = this.prefix + String(this.#aliases++);
    const helper = describe(alias);
    if (helper) this.helpers.set(alias, helper);
    return fieldNode(name, selections, alias);
  }
}

/** The `edges` and `nodes` fields of a connection. */
function listsIn(selections: readonly SelectionNode[]): FieldNode[] {
  return [...collectFields(selections).values()]
    .flatMap((group) => group.map(({ field }) => field))
    .filter(({ name }) => name === "edges" || name === "nodes");
}
