import {
  changed,
  hasVariable,
  isCondition,
  isInexactInJSON,
  Issues,
  NONE,
  obtain,
  refuseCall,
  someValue,
  toJSONValue,
  withParts,
  type ArgumentNode,
  type Data,
  type DirectiveNode,
  type FieldNode,
  type FragmentNode,
  type OperationNode,
  type SelectionNode,
  type ValueNode,
  type VariableDefinitionNode,
} from "@querent/ast";
import { mapFields, parseTypeRef, withNonNull, type Schema, type TypeRef } from "@querent/schema";

import { MergeCheck } from "./merging";
import { prepareOperation, rewritten, type Prepared } from "./prepare";

const CONDITION = parseTypeRef("Boolean!");

/** How the client gets an operation that is prepared for hoisting. */
export const HOISTABLE: unique symbol = Symbol.for("querent.hoistable");

/** JSON in a variable may have any key. One that then stays in the text is refused once the rest have moved. */
export function prepareHoistable(draft: OperationNode, schema: Schema | undefined): Prepared {
  if (schema) return prepareOperation(draft, schema, { allowsAnyKey: true });
  const problem =
    "hoist needs a schema for the variables' types. Import Q from a generated schema module.";
  refuseCall(problem);
}

export interface Hoisted<Form> {
  readonly form: Form;
  /** The values of the new variables, made afresh each time, since the caller may change what it gets. */
  readonly values: () => Data;
}

/** Moves the literal arguments of a checked tree into variables, so that the text does not depend on their values. */
export function hoistTree(
  node: OperationNode,
  { schema, declared }: Pick<Prepared, "schema" | "declared">,
): Hoisted<OperationNode> {
  if (!schema) return { form: node, values: () => ({}) };
  const hoisting = new Hoisting(node, declared, schema);
  const selections = hoisting.run();
  const { definitions, values } = hoisting;
  return {
    form: { ...node, variables: [...node.variables, ...definitions], selections },
    values: () => Object.fromEntries(values.map(({ name, value }) => [name, toJSONValue(value)])),
  };
}

const known = new WeakMap<Prepared, Hoisted<Prepared>>();

/** The same for a whole operation. Its own variables are still checked against the one given. */
export function hoist(prepared: Prepared): Hoisted<Prepared> {
  return obtain(known, prepared, () => {
    const { form, values } = hoistTree(prepared.node, prepared);
    return { form: rewritten({ ...prepared, allowsAnyKey: false }, form), values };
  });
}

class Hoisting {
  readonly definitions: VariableDefinitionNode[] = [];
  readonly values: ArgumentNode[] = [];
  readonly #taken: Set<string>;
  readonly #lastSuffix = new Map<string, number>();
  readonly #fragments = new Map<string, FragmentNode>();
  /** Fields that a server merges must keep equal arguments, so each follows the first of its kind. */
  readonly #leaders = new Map<FieldNode, FieldNode>();
  readonly #hoisted = new Map<FieldNode, readonly ArgumentNode[]>();

  constructor(
    private readonly node: OperationNode,
    declared: readonly VariableDefinitionNode[],
    private readonly schema: Schema,
  ) {
    this.#taken = new Set([...node.variables, ...declared].map(({ name }) => name));
  }

  run(): readonly SelectionNode[] {
    const { node } = this;
    const root = this.schema.root(node.operation)?.name;
    // After this, each place in the text has a node of its own, even where a builder was reused.
    const unshared = mapFields(
      this.#oneFragmentPerName(node.selections),
      root,
      this.schema,
      (field) => field,
    );
    this.#fragments.clear();
    new MergeCheck(this.schema, new Issues(), (fields) => this.#join(fields)).selections(
      unshared,
      root,
      undefined,
    );
    return this.#selections(unshared, root);
  }

  #oneFragmentPerName(nodes: readonly SelectionNode[]): SelectionNode[] {
    return nodes.map((node) =>
      node.kind === "FragmentSpread"
        ? changed(node, {
            fragment: this.#once(node.fragment, (inner) => this.#oneFragmentPerName(inner)),
          })
        : changed(node, { selections: this.#oneFragmentPerName(node.selections) }),
    );
  }

  #once(
    node: FragmentNode,
    map: (nodes: readonly SelectionNode[]) => SelectionNode[],
  ): FragmentNode {
    return obtain(this.#fragments, node.name, () => ({
      ...node,
      selections: map(node.selections),
    }));
  }

  #join(fields: readonly FieldNode[]): void {
    const [leader, ...followers] = new Set(fields.map((field) => this.#leaderOf(field)));
    for (const follower of followers) if (leader) this.#leaders.set(follower, leader);
  }

  #leaderOf(field: FieldNode): FieldNode {
    const leader = this.#leaders.get(field);
    return leader ? this.#leaderOf(leader) : field;
  }

  #selections(nodes: readonly SelectionNode[], parent: string | undefined): SelectionNode[] {
    return nodes.map((node): SelectionNode => {
      const directives = node.directives.map((directive) => this.#condition(directive));
      if (node.kind === "FragmentSpread") {
        const fragment = this.#once(node.fragment, (inner) =>
          this.#selections(inner, node.fragment.on),
        );
        return changed(node, { directives, fragment });
      }
      if (node.kind === "InlineFragment") {
        return changed(node, {
          directives,
          selections: this.#selections(node.selections, node.on ?? parent),
        });
      }
      const definition = this.schema.field(parent, node.name);
      const leader = this.#leaderOf(node);
      const args =
        this.#hoisted.get(leader) ??
        node.arguments.map(({ name, value }) => ({
          name,
          value: this.#value(value, definition?.args.byName.get(name)?.type, name),
        }));
      this.#hoisted.set(leader, args);
      const selections = this.#selections(node.selections, definition?.type.name);
      return withParts(node, args, selections, directives);
    });
  }

  /** Other directives keep their literals, since a server may need them before it has variables. */
  #condition(node: DirectiveNode): DirectiveNode {
    if (!isCondition(node)) return node;
    const args = node.arguments.map(({ name, value }) => ({
      name,
      value: this.#value(value, CONDITION, node.name),
    }));
    return { name: node.name, arguments: args };
  }

  #value(node: ValueNode, type: TypeRef | undefined, name: string): ValueNode {
    if (!type || node.kind === "Variable") return node;
    if (!hasVariable(node) && !someValue(node, isInexactInJSON)) {
      return this.#variable(node, type, name);
    }
    // A variable cannot hold another, nor every digit of a Q.float, so only the literals around those move.
    if (node.kind === "List") {
      return {
        kind: "List",
        values: node.values.map((value) => this.#value(value, type.item, name)),
      };
    }
    const input = this.schema.type(type.name);
    if (node.kind !== "Object" || input?.kind !== "input") return node;
    const fields = node.fields.map(({ name, value }) => {
      const member = input.fields.byName.get(name)?.type;
      return {
        name,
        value: this.#value(value, member && input.oneOf ? withNonNull(member, true) : member, name),
      };
    });
    return { kind: "Object", fields };
  }

  #variable(node: ValueNode, type: TypeRef, stem: string): ValueNode {
    let suffix = this.#lastSuffix.get(stem) ?? 1;
    let name = stem;
    while (this.#taken.has(name)) name = `${stem}${++suffix}`;
    this.#lastSuffix.set(stem, suffix);
    this.#taken.add(name);
    this.definitions.push({ name, type: type.text, directives: NONE });
    this.values.push({ name, value: node });
    return { kind: "Variable", name };
  }
}
