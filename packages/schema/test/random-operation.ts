import * as g from "graphql";

import * as n from "../../support/graphql-nodes";
import type { Random } from "../../support/random";

const SCALARS = {
  Int: [0, 1, -7, 2147483647, -2147483648].map(n.int),
  Float: [...["1.5", "-0.25", "1e+21", "2.0", "1E-7"].map(n.float), n.int(3), n.int(2 ** 40)],
  String: ["", "text", "RED", 'a "b"\n\\ é\u{1F600}', "$v1"].map(n.string),
  Boolean: [true, false].map(n.boolean),
  ID: [n.string("MDU="), n.string("4"), n.int(4), n.int(2 ** 40)],
};
const CUSTOM = [
  n.string("2020-01-01"),
  n.int(1),
  n.float("0.5"),
  n.list([n.boolean(true), n.string("")]),
  n.object([n.member("any", n.object([n.member("key", n.list([]))]))]),
];

const typeNode = (type) => g.parseType(String(type), { noLocation: true });

/** A valid operation with values for its variables, and a note of each place that could be broken. */
export class RandomOperation {
  readonly root;
  /** The variables' values, as nodes. */
  readonly inputs = new Map<string, any>();
  /** `{ selections, type }` */
  readonly sets = [];
  /** `{ node, definition, parent, siblings }` */
  readonly fields = [];
  /** `{ node, type, origin, replace }`, where the origin is "literal", "constant" or "variable". */
  readonly values = [];
  /** `{ nodes, definitions }`: the arguments of a field or directive. */
  readonly argumentLists = [];
  /** `{ nodes, location }` */
  readonly directiveLists = [];
  /** `{ node, type }` */
  readonly variables = [];
  readonly fragments = [];
  #serial = 0;

  constructor(
    readonly schema: g.GraphQLSchema,
    readonly random: Random,
  ) {
    const kinds = ["query", "query", "query", "mutation", "subscription"];
    const kind = random.pick(kinds.filter((one: any) => schema.getRootType(one)));
    const type = schema.getRootType(kind);
    this.root = n.operation(kind, [], { key: random.pick(["Named", undefined]) });
    this.root.directives = this.directives(kind.toUpperCase());
    const top = this.root.selectionSet.selections;
    if (kind !== "subscription") {
      this.root.selectionSet.selections = this.selections(type, 3);
      return;
    }
    top.push(this.field(type, random.pick(Object.values(type.getFields())), 2, top));
    top[0].directives.length = 0;
    this.sets.push({ selections: top, type });
  }

  fresh(stem) {
    return `${stem}${++this.#serial}`;
  }

  /** For a change that moves a variable: in its new place, Querent would infer another type. */
  stateTypes() {
    for (const { node } of this.variables) if (node.given === "inferred") node.given = "inline";
  }

  /** The variables, as a caller would pass them. */
  inputValues() {
    // A change may remove a variable's last use, and with it the variable, unless `.vars` has it.
    const { variableDefinitions: kept } = n.documentOf(this.root, { keepUnused: true })
      .definitions[0];
    const gone = this.root.variableDefinitions.filter((one) => !kept.includes(one));
    for (const { variable } of gone) this.inputs.delete(variable.name.value);
    const entries = [...this.inputs].map(([key, node]) => [key, g.valueFromASTUntyped(node)]);
    return JSON.parse(JSON.stringify(Object.fromEntries(entries)));
  }

  selections(type, depth) {
    const selections = [];
    this.random.times(1, 3, () => selections.push(this.#selection(type, depth, selections)));
    this.sets.push({ selections, type });
    return selections;
  }

  /** A type that a fragment inside `type` can be on. */
  overlapping(type) {
    const object = g.isAbstractType(type)
      ? this.random.pick(this.schema.getPossibleTypes(type))
      : type;
    return this.random.pick([
      type,
      object,
      object,
      this.random.pick(object.getInterfaces()) ?? type,
    ]);
  }

  #selection(type, depth, siblings) {
    const { random } = this;
    if (depth > 0 && random.chance(g.isUnionType(type) ? 0.9 : 0.25)) {
      const on = this.overlapping(type);
      if (random.chance(0.4))
        return n.spread(this.#fragment(on, depth), this.directives("FRAGMENT_SPREAD"));
      const condition = on === type && random.chance(0.5) ? undefined : on.name;
      const selections = this.selections(on, depth - 1);
      return n.inlineFragment(condition, selections, this.directives("INLINE_FRAGMENT"));
    }
    const all: any[] = g.isUnionType(type) ? [] : Object.values(type.getFields());
    const isLeaf = (one) => g.isLeafType(g.getNamedType(one.type));
    const wanted = depth <= 0 ? all.filter(isLeaf) : all;
    const withArguments = wanted.filter(({ args }) => args.length > 0);
    const definition = (random.chance(0.5) && random.pick(withArguments)) || random.pick(wanted);
    if (!definition || random.chance(0.04)) return n.field("__typename");
    return this.field(type, definition, depth, siblings);
  }

  #fragment(on, depth) {
    const earlier = this.random.pick(
      this.fragments.filter(({ typeCondition }) => typeCondition.name.value === on.name),
    );
    if (earlier && this.random.chance(0.7)) return earlier;
    const selections = this.selections(on, depth - 1);
    const directives = this.directives("FRAGMENT_DEFINITION");
    this.fragments.push(n.fragment(this.fresh("F"), on.name, selections, directives));
    return this.fragments.at(-1);
  }

  field(parent, definition, depth, siblings = []) {
    const type = g.getNamedType(definition.type);
    const node = n.field(definition.name, {
      alias: definition.name === "id" ? undefined : this.fresh("k"),
      args: this.arguments(definition.args, "literal"),
      directives: this.directives("FIELD"),
      selections: g.isCompositeType(type) ? this.selections(type, depth - 1) : [],
    });
    this.fields.push({ node, definition, parent, siblings });
    return node;
  }

  directives(location) {
    const nodes = [];
    for (const definition of this.schema.getDirectives()) {
      if (!definition.locations.includes(location) || !this.random.chance(0.06)) continue;
      const most = definition.isRepeatable ? 3 : 1;
      nodes.push(...this.random.times(1, most, () => this.directive(definition, location)));
    }
    this.directiveLists.push({ nodes, location });
    return nodes;
  }

  directive(definition, location) {
    const origin = location === "VARIABLE_DEFINITION" ? "constant" : "literal";
    return n.directive(definition.name, this.arguments(definition.args, origin));
  }

  arguments(definitions, origin) {
    const nodes = this.#members(n.argument, definitions, origin, 3);
    this.argumentLists.push({ nodes, definitions });
    return nodes;
  }

  #members(make, definitions, origin, depth) {
    const odds = depth > 0 ? Math.min(0.6, 2 / definitions.length) : 0;
    return definitions
      .filter((one) => g.isRequiredArgument(one) || this.random.chance(odds))
      .map(({ name, type, defaultValue }) => {
        const member = make(name, undefined);
        const hasDefault = defaultValue !== undefined;
        this.fill((node) => (member.value = node), type, origin, depth, hasDefault);
        return member;
      });
  }

  /** Makes a value, hands it to `replace`, and notes the place. */
  fill(replace, type, origin, depth, hasDefault = false) {
    const node =
      origin === "literal" && this.random.chance(0.25)
        ? this.#variable(type, hasDefault)
        : this.#value(type, origin, depth);
    replace(node);
    this.values.push({ node, type, origin, replace });
  }

  #value(type, origin, depth, mayBeNull = !g.isNonNullType(type)) {
    const { random } = this;
    if (mayBeNull && random.chance(0.1)) return n.nullValue();
    const inner: any = g.getNullableType(type);
    if (g.isListType(inner)) {
      if (random.chance(0.15)) return this.#value(g.getNamedType(inner), origin, depth - 1, false);
      const values = random.times(0, depth > 0 ? 2 : 0, () => undefined);
      values.forEach((_, i) =>
        this.fill((node) => (values[i] = node), inner.ofType, origin, depth - 1),
      );
      return n.list(values);
    }
    if (g.isEnumType(inner)) {
      return n.enumValue(random.pick(inner.getValues()).name, random.chance(0.5));
    }
    if (!g.isInputObjectType(inner)) {
      return random.pick(SCALARS[inner.name] ?? CUSTOM);
    }
    const fields = Object.values(inner.getFields());
    if (!inner.isOneOf) return n.object(this.#members(n.member, fields, origin, depth - 1));
    const { name, type: chosen } = depth > 0 ? random.pick(fields) : fields[0];
    return n.object(
      this.#members(n.member, [{ name, type: new g.GraphQLNonNull(chosen) }], origin, depth - 1),
    );
  }

  #variable(position, hasDefault) {
    const { random } = this;
    const earlier = random.pick(
      this.variables.filter(
        ({ node, type }) =>
          node.given !== "inferred" && g.isTypeSubTypeOf(this.schema, type, position),
      ),
    );
    if (earlier && random.chance(0.4)) return earlier.node.variable;
    const nullable = g.getNullableType(position);
    const given = random.pick(["vars", "vars", "inline", "inferred"]);
    if (given === "inferred") return this.declare(hasDefault ? nullable : position, { given });
    const type = random.pick([
      position,
      new g.GraphQLNonNull(nullable),
      hasDefault ? nullable : position,
    ]);
    return this.declare(type, { given, withDefault: given === "vars" && random.chance(0.4) });
  }

  /** Adds a variable, and a value for it if it needs one or by chance. Returns a use of it. */
  declare(type, { given = "vars", withDefault = false } = {}) {
    const key = this.fresh("v");
    const node = n.variableDefinition(key, typeNode(type), { given });
    if (given === "vars") node.directives = this.directives("VARIABLE_DEFINITION");
    if (withDefault) this.fill((value) => (node.defaultValue = value), type, "constant", 3);
    if ((g.isNonNullType(type) && !withDefault) || this.random.chance(0.6)) {
      this.fill((value) => this.inputs.set(key, value), type, "variable", 3);
    }
    this.root.variableDefinitions.push(node);
    this.variables.push({ node, type });
    return node.variable;
  }
}
