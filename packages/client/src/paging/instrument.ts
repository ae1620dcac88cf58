import {
  argumentOf,
  bodyOf,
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
import { BACKWARD, FORWARD, type Direction, type Helper, type Resume } from "./helpers";
import { hasId, isNode, isWalkedByCursor } from "./relay";

interface Context {
  readonly type: string | undefined;
  readonly path: readonly string[];
  /** Whether a query can get back here: from the root, or from an id. */
  readonly isReachable: boolean;
  /** Where the next `.all()` starts. Only the outermost one resumes. */
  readonly resume: Resume | undefined;
}

const UNREACHABLE =
  ".all() outside a query needs a schema with node(id:), and a parent with an id. Fetch the connection in a query.";

/** An operation with the helpers that paging needs. A helper's key in the data tells which one applies. */
export class Instrumented {
  readonly node: OperationNode;
  readonly schema: Schema | undefined;
  readonly helpers = new Map<string, Helper>();
  /** What every helper's alias starts with. */
  readonly prefix: string;
  readonly #values: ReadonlyMap<string, unknown>;
  readonly #firstPages: { path: readonly string[]; field: FieldNode; args: Data }[] = [];
  #aliases = 0;

  constructor({ prepared, variables }: Call, resume?: Resume) {
    const { node, schema, text } = prepared;
    let prefix = "_q";
    while (text.includes(prefix)) prefix += "q";
    this.prefix = prefix;
    this.schema = schema;
    this.#values = effectiveVariables(node, variables);

    const type = schema?.root(node.operation)?.name;
    const isReachable = node.operation === "query";
    let selections = this.#selections(node.selections, { type, path: [], isReachable, resume });
    for (const { path, field, args } of this.#firstPages) {
      selections = setArguments(selections, path, field, args);
    }
    this.node = { ...node, selections };
  }

  #selections(nodes: readonly SelectionNode[], outer: Context): SelectionNode[] {
    const isParent =
      outer.path.length > 0 && nodes.some((node) => node.kind === "Field" && leadsToPaging(node));
    const id = isParent ? this.#id(outer.type) : undefined;
    const context = {
      ...outer,
      isReachable: outer.isReachable || this.helpers.has(id?.alias ?? ""),
    };

    const instrumented = nodes.map((node): SelectionNode => {
      if (!leadsToPaging(node)) return node;
      if (node.kind === "Field") return this.#field(node, context);
      // Inlined, because each place that it is spread in needs helpers of its own.
      const { on, selections } = bodyOf(node);
      const inner = this.#selections(selections, { ...context, type: on ?? context.type });
      return { kind: "InlineFragment", on, directives: node.directives, selections: inner };
    });
    return id ? [...instrumented, id] : instrumented;
  }

  #field(field: FieldNode, parent: Context): FieldNode {
    const path = [...parent.path, responseKey(field)];
    if (field.all && !parent.isReachable) throw new PagingError(path, UNREACHABLE);

    const definition = this.schema?.field(parent.type, field.name);
    const resume = field.all ? undefined : parent.resume;
    const selections = this.#selections(field.selections, {
      ...parent,
      type: definition?.type.name,
      path,
      resume,
    });
    const isBackward = this.#size(field, FORWARD) === undefined && argumentOf(field, "last");
    const direction = isBackward ? BACKWARD : FORWARD;

    if (field.all) selections.push(this.#pageInfo(field, direction, path, parent.resume));
    const canWalk = !this.schema || isWalkedByCursor(this.schema, definition, direction);
    if (canWalk && argumentOf(field, direction.size) && hasPagedNodes(field)) {
      const alias = this.#newAlias();
      this.helpers.set(alias, { kind: "cursors", alias, field, direction });
      selections.push(fieldNode("edges", [fieldNode("cursor")], alias));
    }
    // Without the mark, later steps take the tree as it stands.
    return { ...field, selections, all: undefined };
  }

  #pageInfo(
    node: FieldNode,
    direction: Direction,
    path: readonly string[],
    resume: Resume | undefined,
  ): FieldNode {
    const given = this.#size(node, direction);
    const size = given || DEFAULT_PAGE_SIZE;
    const limit = node.all?.limit ?? Infinity;

    // The arguments are left alone where they can be, so that the text stays the same from call to call.
    const args: Data = {};
    const firstSize = Math.max(1, Math.min(size, limit - (resume?.count ?? 0)));
    if (argumentOf(node, direction.size) && firstSize !== given) args[direction.size] = firstSize;
    if (resume) args[direction.from] = resume.cursor;
    if (Object.keys(args).length > 0) this.#firstPages.push({ path, field: node, args });

    const alias = this.#newAlias();
    const field = withArguments(node, args);
    this.helpers.set(alias, { kind: "page", alias, field, direction, size, limit });
    return fieldNode("pageInfo", [fieldNode(direction.more), fieldNode(direction.end)], alias);
  }

  /** With a schema, an `id` is asked for wherever there is one. Without, only the user's own is known. */
  #id(typeName: string | undefined): FieldNode | undefined {
    const { schema } = this;
    const type = schema?.composite(typeName);
    if (!schema || !type || !hasId(type)) return undefined;
    const alias = this.#newAlias();
    const canBe = (other: string | undefined): boolean => !!schema.composite(other)?.overlaps(type);
    if (isNode(schema, type)) this.helpers.set(alias, { kind: "anchor", alias, canBe });
    return fieldNode("id", [], alias);
  }

  #size(field: FieldNode, direction: Direction): number | undefined {
    const node = argumentOf(field, direction.size);
    const size = node && toJSONValue(node, this.#values);
    return typeof size === "number" ? size : undefined;
  }

  #newAlias(): string {
    return this.prefix + String(this.#aliases++);
  }
}

function leadsToPaging(node: SelectionNode): boolean {
  return someField([node], ({ all }) => all !== undefined);
}

/** Whether there is an `.all()` under a field's `edges` or `nodes`. */
function hasPagedNodes({ selections }: FieldNode): boolean {
  return [...collectFields(selections).values()]
    .flat()
    .some(
      ({ field }) =>
        ["edges", "nodes"].includes(field.name) && field.selections.some(leadsToPaging),
    );
}
