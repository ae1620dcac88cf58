import {
  areSame,
  at,
  bodyOf,
  checkName,
  getOwn,
  inlineFragmentNode,
  isBare,
  isReused,
  Issues,
  markReused,
  operationNode,
  quote,
  responseKey,
  spreadNode,
  withParts,
  type DirectiveNode,
  type FieldNode,
  type FragmentNode,
  type OperationNode,
  type Place,
  type SelectionNode,
} from "@querent/ast";

import { bindOnce } from "./bind-once";
import { Coercion } from "./coerce";
import type { CompositeType } from "./definitions";
import { withNodesList } from "./nodes-list";
import { expandScalarFields } from "./scalar-fields";
import type { Schema } from "./schema";

const ROOT_LOCATIONS = { query: "QUERY", mutation: "MUTATION", subscription: "SUBSCRIPTION" };

/**
 * Checks a tree against a schema, and returns it with its values coerced. A name that is no name
 * at all is passed over here: the writer reports it.
 *
 * https://spec.graphql.org/September2025/#sec-Validation
 */
export class Binding {
  readonly values: Coercion;
  #fragments: Map<FragmentNode, FragmentNode> | undefined;

  constructor(
    private readonly schema: Schema,
    private readonly issues: Issues,
  ) {
    this.values = new Coercion(schema, issues, "literal");
  }

  operation(node: OperationNode): OperationNode {
    const root = this.schema.root(node.operation);
    if (!root) {
      this.issues.add("unknown-type", undefined, `The schema has no ${node.operation} type.`);
      return node;
    }
    const directives = this.directives(node.directives, ROOT_LOCATIONS[node.operation], undefined);
    const selections = this.#selections(node.selections, root, undefined);
    return operationNode(node.operation, selections, node.name, node.variables, directives);
  }

  /** A selection outside any operation is checked against the parent that suits it best. */
  lone(node: SelectionNode): { node: SelectionNode; parent: string | undefined } {
    const parents = this.#possibleParents(node);
    let best = parents[0];
    let fewest = Infinity;
    for (const parent of parents) {
      const trial = new Issues();
      new Binding(this.schema, trial).#selection(node, parent, undefined);
      if (trial.found.length < fewest) [best, fewest] = [parent, trial.found.length];
      if (fewest === 0) break;
    }
    return { node: best ? this.#selection(node, best, undefined) : node, parent: best?.name };
  }

  directives(
    nodes: readonly DirectiveNode[],
    location: string,
    parent: Place,
  ): readonly DirectiveNode[] {
    if (nodes.length === 0) return nodes;
    return nodes.map((node, index) => {
      const { name } = node;
      const place = at(parent, "directive", name);
      const refuse = (problem: string): void => {
        this.issues.add("invalid-directive", place, problem);
      };
      const definition = this.schema.directive(name);
      if (!definition) {
        const hint = this.issues.suggest(name, this.schema.directiveNames());
        if (!checkName(name)) refuse(`The schema has no directive ${quote(name)}.${hint}`);
        return node;
      }
      if (!definition.locations.includes(location)) {
        const allowed = definition.locations.join(", ");
        refuse(`@${name} is not allowed on ${location}. It belongs on ${allowed}.`);
      }
      if (!definition.repeatable && nodes.findIndex((other) => other.name === name) < index) {
        refuse(`@${name} can be used only once here. Remove one.`);
      }
      const args = this.values.members(
        node.arguments,
        definition.args,
        `@${name}`,
        place,
        "argument",
      );
      return { name, arguments: args };
    });
  }

  #possibleParents(node: SelectionNode): CompositeType[] {
    if (node.kind === "Field") {
      const owners = this.schema.owners(node.name);
      if (owners.length === 0 && !checkName(node.name)) {
        const place = at(undefined, "field", responseKey(node));
        this.issues.add("unknown-field", place, `No type has a field ${quote(node.name)}.`);
      }
      return owners;
    }
    const { on, selections } = bodyOf(node);
    if (on === undefined) return selections[0] ? this.#possibleParents(selections[0]) : [];
    const type = this.#condition(on, undefined, undefined);
    return type ? [type] : [];
  }

  #selections(
    nodes: readonly SelectionNode[],
    parent: CompositeType,
    place: Place,
  ): readonly SelectionNode[] {
    if (!isReused(nodes)) return this.#each(nodes, parent, place);
    return bindOnce(nodes, parent, place, this.values, this.issues, () => {
      const bound = this.#each(nodes, parent, place);
      markReused(bound);
      return bound;
    });
  }

  #each(
    nodes: readonly SelectionNode[],
    parent: CompositeType,
    place: Place,
  ): readonly SelectionNode[] {
    const written = withNodesList(nodes, parent);
    const bound = expandScalarFields(written, parent, this.schema, place, this.issues).map((node) =>
      this.#selection(node, parent, place),
    );
    return areSame(bound, nodes) ? nodes : bound;
  }

  #selection(node: SelectionNode, parent: CompositeType, place: Place): SelectionNode {
    switch (node.kind) {
      case "Field":
        return this.#field(node, parent, place);
      case "InlineFragment": {
        const type = node.on === undefined ? parent : this.#condition(node.on, parent, place);
        const directives = this.directives(node.directives, "INLINE_FRAGMENT", place);
        const selections = type ? this.#selections(node.selections, type, place) : node.selections;
        return inlineFragmentNode(node.on, selections, directives, node.only);
      }
      case "FragmentSpread": {
        const inner = at(place, "fragment", node.fragment.name);
        const type = this.#condition(node.fragment.on, parent, inner);
        const directives = this.directives(node.directives, "FRAGMENT_SPREAD", inner);
        return spreadNode(
          type ? this.#fragment(node.fragment, type, inner) : node.fragment,
          directives,
          node.only,
        );
      }
    }
  }

  /** However often a fragment is spread, it stays one node. */
  #fragment(node: FragmentNode, type: CompositeType, place: Place): FragmentNode {
    return bindOnce(node, type, place, this.values, this.issues, () => {
      const own = this.#fragments?.get(node);
      // It was not fit to be remembered, so neither is what holds it.
      if (own) this.values.encodings++;
      const bound = own ?? {
        ...node,
        directives: this.directives(node.directives, "FRAGMENT_DEFINITION", place),
        selections: this.#selections(node.selections, type, place),
      };
      markReused(bound.selections);
      (this.#fragments ??= new Map()).set(node, bound);
      return bound;
    });
  }

  #condition(
    name: string,
    parent: CompositeType | undefined,
    place: Place,
  ): CompositeType | undefined {
    const type = this.schema.type(name);
    if (!type) {
      const hint = this.issues.suggest(name, this.schema.typeNames());
      const problem = `The schema has no type ${quote(name)}.${hint}`;
      if (!checkName(name)) this.issues.add("unknown-type", place, problem);
      return undefined;
    }
    if (type.kind !== "composite") {
      const problem = `A fragment cannot be on ${name}. Use an object, interface or union type.`;
      this.issues.add("invalid-fragment", place, problem);
      return undefined;
    }
    if (parent && !parent.overlaps(type)) {
      const problem = `A fragment on ${name} can never apply to ${parent.name}. Remove it, or change its type.`;
      this.issues.add("invalid-fragment", place, problem);
    }
    return type;
  }

  #field(node: FieldNode, parent: CompositeType, outer: Place): FieldNode {
    const definition = parent.field(node.name);
    if (
      definition &&
      !definition.composite &&
      definition.args.required.length === 0 &&
      isBare(node)
    ) {
      return node;
    }

    const place = at(outer, "field", responseKey(node));
    if (!definition) {
      if (!checkName(node.name)) {
        this.issues.add("unknown-field", place, this.#noSuchField(node.name, parent));
      }
      return node;
    }

    const { type, args, composite, coordinate } = definition;
    const isLeaf = node.selections.length === 0;
    if (composite && isLeaf && !node.marks?.orThrow) {
      const problem = `${type.name} has fields of its own. Choose some with .select().`;
      this.issues.add("invalid-selection", place, problem);
    } else if (!composite && !isLeaf) {
      const problem = `${type.name} has no fields to select. Remove the selection.`;
      this.issues.add("invalid-selection", place, problem);
    }
    const values = this.values.members(node.arguments, args, coordinate, place, "argument");
    const directives = this.directives(node.directives, "FIELD", place);
    const selections = composite
      ? this.#selections(node.selections, composite, place)
      : node.selections;
    const isUnchanged =
      values === node.arguments && selections === node.selections && directives === node.directives;
    return isUnchanged ? node : withParts(node, values, selections, directives);
  }

  #noSuchField(name: string, parent: CompositeType): string {
    const reason = getOwn(parent.leftOut, name);
    if (reason !== undefined) {
      return `${parent.name}.${name} is deprecated, and the module was generated with --no-deprecated. ${reason}`;
    }
    if (name === "edges") {
      return `${parent.name} is no connection, so it has no "edges". Use .select() in place of .nodes().`;
    }
    return `${parent.name} has no field ${quote(name)}.${this.#fieldHint(name, parent)}`;
  }

  #fieldHint(name: string, parent: CompositeType): string {
    const owner = [...parent.members].find((member) => this.schema.field(member, name));
    if (owner) return ` Select it inside Q.on("${owner}").`;
    const node = (parent.field("edges")?.composite?.field("node") ?? parent.field("nodes"))
      ?.composite;
    if (node?.field(name)) return " Select it with .nodes().";
    return this.issues.suggest(name, parent.fieldNames());
  }
}
