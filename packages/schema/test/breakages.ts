import * as g from "graphql";

import * as n from "../../support/graphql-nodes";
import { anywhere, at, remove, type Change } from "./change";
import { valueChanges } from "./value-changes";

const typename = () => [n.field("__typename")];
const typesOf = (op, test) => Object.values(op.schema.getTypeMap()).filter(test);
const fieldsOf = (type): any[] => (g.isUnionType(type) ? [] : Object.values(type.getFields()));
const isLiteral = ({ origin }) => origin === "literal";

function addFragmentOn(op, { selections }, name) {
  const named = n.spread(n.fragment(op.fresh("F"), name, typename()));
  selections.push(op.random.pick([named, n.inlineFragment(name, typename())]));
}

/** A type that differs from another in one way. */
function nearType(op, type) {
  const text = String(type);
  const other = op.random.pick(["Int", "Float", "String", "ID", "Boolean"]);
  const options = [
    text.replace(/!$/, ""),
    text.replace(/!$/, ""),
    text.replace("!", ""),
    text.replace(/(\w)\]/, "$1!]"),
    `[${text}]`,
    text.replace(/^\[(.*)\]!?$/, "$1"),
    text.replace(/\w+/, other),
  ];
  return g.typeFromAST(op.schema, g.parseType(op.random.pick(options)));
}

function variableOfType(op, replace, text) {
  const key = op.fresh("v");
  const given = op.random.pick(["vars", "inline"]);
  op.root.variableDefinitions.push(n.variableDefinition(key, g.parseType(text), { given }));
  replace(n.variable(key));
}

/** Selects fields under one key, on two types that the selection set can have. */
function addRivals(op, { selections, type }, pickSecond) {
  const [first, second] = [op.overlapping(type), op.overlapping(type)];
  const one = op.random.pick(fieldsOf(first));
  const other = one && op.random.pick(fieldsOf(second).filter((field) => pickSecond(one, field)));
  if (!other) return false;
  const start = op.fields.length;
  const nodes = [op.field(first, one, 1), op.field(second, other, 1)];
  for (const { node } of op.fields.slice(start))
    node.alias = n.name(op.random.pick(["a", "b", "c"]));
  op.stateTypes();
  for (const node of nodes) node.alias = n.name("same");
  if (String(one.args.map(({ name }) => name)) === String(other.args.map(({ name }) => name))) {
    if (op.random.chance(0.7)) nodes[1].arguments = nodes[0].arguments.map(withoutHints).reverse();
  }
  selections.push(
    n.inlineFragment(first.name, [nodes[0]]),
    n.inlineFragment(second.name, [nodes[1]]),
  );
}

/** A copy in which enums are markers, so that it means the same in a place of another type. */
const withoutHints = (node) =>
  g.visit(node, { EnumValue: { leave: ({ value }) => n.enumValue(value) } });

const isAbstract = ({ type }) => g.isAbstractType(type);
const isSubscriptionRoot = ({ type }, op) => type === op.schema.getSubscriptionType();

/** By the graphql-js rule, or the step, that is expected to object. */
const BY_RULE: Record<string, Record<string, Change>> = {
  FieldsOnCorrectTypeRule: {
    "an unknown field": at("sets", anywhere, ({ selections }, op) =>
      selections.push(n.field(op.random.pick(["nope", "constructor", "__proto__", "ID"]))),
    ),
    "a member's field on an abstract type": at("sets", isAbstract, ({ selections, type }, op) => {
      const member = op.random.pick(op.schema.getPossibleTypes(type));
      selections.push(op.field(member, op.random.pick(fieldsOf(member)), 1));
    }),
    "introspection in any place": at("sets", anywhere, ({ selections }, op) => {
      const args = [n.argument("name", n.string("T"))];
      const type = n.field("__type", { args, selections: [n.field("kind")] });
      selections.push(op.random.pick([type, n.field("__schema", { selections: typename() })]));
    }),
  },
  ScalarLeafsRule: {
    "a selection on a leaf": at(
      "fields",
      ({ node }) => !node.selectionSet,
      ({ node }) => (node.selectionSet = n.selectionSet(typename())),
    ),
    "no selection on an object": at(
      "fields",
      ({ node }) => node.selectionSet,
      ({ node }) => (node.selectionSet = undefined),
    ),
  },
  KnownArgumentNamesRule: {
    "an unknown argument": at("argumentLists", anywhere, ({ nodes }, op) =>
      nodes.push(n.argument(op.random.pick(["nope", "valueOf", "__proto__"]), n.int(1))),
    ),
  },
  ProvidedRequiredArgumentsRule: {
    "a missing argument": at(
      "argumentLists",
      ({ definitions }) => definitions.some(({ type }) => g.isNonNullType(type)),
      ({ nodes }, op) => nodes.length > 0 && remove(nodes, op.random.pick(nodes)),
    ),
  },
  KnownTypeNamesRule: {
    "a fragment on an unknown type": at("sets", anywhere, (set, op) =>
      addFragmentOn(op, set, op.random.pick(["Nope", "constructor"])),
    ),
    "a variable of an unknown type": at("values", isLiteral, ({ replace }, op) =>
      variableOfType(op, replace, op.random.pick(["Nope", "[toString!]"])),
    ),
  },
  FragmentsOnCompositeTypesRule: {
    "a fragment on an input type": at("sets", anywhere, (set, op) =>
      addFragmentOn(op, set, op.random.pick(typesOf(op, g.isInputType)).name),
    ),
  },
  PossibleFragmentSpreadsRule: {
    "a fragment on any type": at("sets", anywhere, (set, op) => {
      const test = op.random.pick([g.isObjectType, g.isAbstractType]);
      addFragmentOn(op, set, op.random.pick(typesOf(op, test)).name);
    }),
  },
  UniqueFragmentNamesRule: {
    "two fragments with one name": at("fragments", anywhere, ({ name }, op) => {
      const { selections, type } = op.random.pick(op.sets);
      const only = n.field("__typename", { alias: op.fresh("k") });
      selections.push(n.spread(n.fragment(name.value, type.name, [only])));
    }),
  },
  NoFragmentCyclesRule: {
    "a fragment inside its namesake": at("fragments", anywhere, (outer) => {
      const inner = n.fragment(outer.name.value, outer.typeCondition.name.value, typename());
      outer.selectionSet.selections.push(n.spread(inner));
    }),
  },
  KnownDirectivesRule: {
    "an unknown directive": at("directiveLists", anywhere, ({ nodes }, op) =>
      nodes.push(n.directive(op.random.pick(["nope", "constructor"]))),
    ),
    "a directive in any place": at("directiveLists", anywhere, ({ nodes, location }, op) =>
      nodes.push(op.directive(op.random.pick(op.schema.getDirectives()), location)),
    ),
  },
  UniqueDirectivesPerLocationRule: {
    "a directive twice": at(
      "directiveLists",
      ({ nodes }) => nodes.length > 0,
      ({ nodes }, op) => nodes.push(op.random.pick(nodes)),
    ),
  },
  VariablesAreInputTypesRule: {
    "a variable of an output type": at("values", isLiteral, ({ replace }, op) =>
      variableOfType(op, replace, op.random.pick(typesOf(op, g.isCompositeType)).name),
    ),
  },
  VariablesInAllowedPositionRule: {
    "a variable of a near type": at("values", isLiteral, ({ type, replace }, op) =>
      replace(op.declare(nearType(op, type), { withDefault: op.random.chance(0.4) })),
    ),
    "a nullable variable": at(
      "values",
      (place) => isLiteral(place) && g.isNonNullType(place.type),
      ({ type, replace }, op) =>
        replace(op.declare(type.ofType, { withDefault: op.random.chance(0.5) })),
    ),
    "a variable from another place": at("values", isLiteral, ({ replace }, op) => {
      const other = op.random.pick(op.variables.filter(({ node }) => node.given !== "inferred"));
      return other !== undefined && replace(other.node.variable);
    }),
  },
  OverlappingFieldsCanBeMergedRule: {
    "one key for any two fields": at("sets", anywhere, (set, op) => addRivals(op, set, anywhere)),
    "one key on two members": at("sets", isAbstract, (set, op) =>
      addRivals(
        op,
        set,
        (a, b) => g.isLeafType(g.getNamedType(a.type)) === g.isLeafType(g.getNamedType(b.type)),
      ),
    ),
    "one key for namesakes": at("sets", isAbstract, (set, op) =>
      addRivals(op, set, (a, b) => a.name === b.name && a.name !== "id"),
    ),
    "a field again with new arguments": at("fields", anywhere, (place, op) => {
      const again = op.field(place.parent, place.definition, 1);
      place.siblings.push({ ...again, alias: place.node.alias });
    }),
    "no aliases": (op) => op.fields.forEach(({ node }) => (node.alias = undefined)),
  },
  SingleFieldSubscriptionsRule: {
    "a second subscription field": at("sets", isSubscriptionRoot, ({ selections, type }, op) => {
      const field = { ...op.field(type, op.random.pick(fieldsOf(type)), 1), directives: [] };
      selections.push(op.random.pick([field, n.inlineFragment(type.name, [field])]));
    }),
    "a subscription to __typename": at("sets", isSubscriptionRoot, ({ selections }) =>
      selections.splice(0, 1, ...typename()),
    ),
  },
  ValuesOfCorrectTypeRule: {
    ...valueChanges("literal"),
    ...valueChanges("constant"),
  },
  coercion: {
    ...valueChanges("variable"),
    "a missing variable": at("variables", anywhere, ({ node }, op) =>
      op.inputs.delete(node.variable.name.value),
    ),
  },
  syntax: {
    "a variable in a default": at(
      "values",
      ({ origin }) => origin === "constant",
      ({ type, replace }, op) => replace(op.declare(type)),
    ),
    "an empty fragment": at("sets", anywhere, ({ selections, type }) =>
      selections.push(n.spread(n.fragment("Empty", type.name, []))),
    ),
  },
  "conditional subscription": {
    "a condition on a subscription's root": at("sets", isSubscriptionRoot, ({ selections }, op) => {
      const condition = op.directive(
        op.schema.getDirective(op.random.pick(["skip", "include"])),
        "FIELD",
      );
      if (op.random.chance(0.5)) selections[0].directives.push(condition);
      else selections[0] = n.inlineFragment(undefined, [selections[0]], [condition]);
    }),
  },
  "unknown variable": {
    "a value for no variable": (op) => op.inputs.set("nope", n.int(1)),
  },
};

export const BREAKAGES = Object.entries(BY_RULE).flatMap(([rule, changes]) =>
  Object.entries(changes).map(([name, change]) => ({ name, rule, change })),
);
