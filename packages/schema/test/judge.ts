import * as g from "graphql";

import { documentOf, topFields } from "../../support/graphql-nodes";

/** A copy of a schema in which every output is nullable, and every leaf but a Float is a String. */
function withoutNonNull(schema) {
  const loosen = (type) => {
    const inner: any = g.getNullableType(type);
    if (g.isListType(inner)) return new g.GraphQLList(loosen(inner.ofType));
    return g.isLeafType(inner) && inner.name !== "Float" ? g.GraphQLString : inner;
  };
  const copy = new g.GraphQLSchema({
    ...g.lexicographicSortSchema(schema).toConfig(),
    assumeValid: true,
  });
  for (const type of Object.values(copy.getTypeMap())) {
    if (g.isIntrospectionType(type) || !(g.isObjectType(type) || g.isInterfaceType(type))) continue;
    for (const field of Object.values(type.getFields())) field.type = loosen(field.type);
  }
  return copy;
}

/** The names of the rules that a document breaks. */
function brokenRules(schema, document, rules): string[] {
  const broken = new Set<string>();
  const reporting = rules.map((rule) => (context) => {
    const reportError = { value: () => broken.add(rule.name) };
    return rule(Object.create(context, { reportError }));
  });
  g.validate(schema, document, reporting);
  return [...broken];
}

/** graphql-js would find an absent input field named `constructor` on an object's prototype. */
function received(variables = {}) {
  const bare = (_, part) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.setPrototypeOf(part, null)
      : part;
  return JSON.parse(JSON.stringify(variables), bare);
}

/** graphql-js has this check, but skips it if the object's own type is non-null or a list. */
function OneOfVariablesRule(context) {
  const [{ variableDefinitions }] = context.getDocument().definitions;
  const nullable = variableDefinitions
    .filter(({ type }) => type.kind !== "NonNullType")
    .map(({ variable }) => variable.name.value);
  return {
    ObjectField({ value }) {
      const owner = g.getNamedType(context.getParentInputType());
      if (!g.isInputObjectType(owner) || !owner.isOneOf || value.kind !== "Variable") return;
      if (nullable.includes(value.name.value)) context.reportError();
    },
  };
}

const RULES = [
  ...g.specifiedRules.filter((rule) => rule !== g.NoUnusedVariablesRule),
  OneOfVariablesRule,
];
const MERGING = g.OverlappingFieldsCanBeMergedRule;

/** graphql-js's verdict, with Querent's deliberate departures applied. It never calls Querent. */
export class Judge {
  readonly #nullable;
  /** How many operations passed only because nullability and the types of leaves may differ under one key. */
  nullabilityClashes = 0;

  constructor(readonly schema: g.GraphQLSchema) {
    this.#nullable = withoutNonNull(schema);
  }

  /** What objects to an operation: nothing if it is valid. */
  objections(root, variables): string[] {
    // A declaration is checked even if it is unused, but then it is not sent and needs no value.
    const written = documentOf(root, { keepUnused: true });
    let document;
    try {
      document = g.parse(g.print(written), { noLocation: true });
    } catch {
      return ["syntax"];
    }
    const isConditional = ({ directives }) =>
      directives.some(({ name }) => name.value === "skip" || name.value === "include");
    if (root.operation === "subscription" && topFields(root.selectionSet).some(isConditional)) {
      return ["conditional subscription"];
    }

    const broken = brokenRules(this.schema, document, RULES);
    if (String(broken) === MERGING.name) {
      if (brokenRules(this.#nullable, document, [MERGING]).length > 0) return broken;
      this.nullabilityClashes++;
    } else if (broken.length > 0) {
      return broken;
    }

    const known = written.definitions[0].variableDefinitions.map((one) => one.variable.name.value);
    if (Object.keys(variables).some((name) => !known.includes(name))) return ["unknown variable"];
    const used = documentOf(root).definitions[0].variableDefinitions;
    return g.getVariableValues(this.schema, used, received(variables)).errors ? ["coercion"] : [];
  }

  /** What graphql-js finds wrong with a finished request, nullability clashes apart. */
  faultsIn(document): string[] {
    const errors = g.validate(this.schema, document);
    const isClashOnly =
      errors.length > 0 &&
      errors.every(({ message }) => message.includes("conflicting types")) &&
      brokenRules(this.#nullable, document, [MERGING]).length === 0;
    return isClashOnly ? [] : errors.map(({ message }) => message);
  }

  /** Runs a request against made-up data, and lists each resolver's path and arguments. */
  resolverCalls(document, variables): string[] {
    const { schema } = this;
    const calls = [];
    const mentioned = new Set();
    g.visit(document, {
      VariableDefinition: () => false,
      NamedType: ({ name }) => void mentioned.add(name.value),
    });
    const mock = (type) => {
      const inner: any = g.getNullableType(type);
      if (g.isListType(inner)) return [mock(inner.ofType), mock(inner.ofType)];
      if (g.isEnumType(inner)) return inner.getValues()[0].value;
      return g.isLeafType(inner) ? 1 : {};
    };
    const { errors = [] } = g.executeSync({
      schema,
      document,
      variableValues: received(variables),
      fieldResolver(_source, args, _context, { path, returnType }) {
        calls.push(`${g.responsePathAsArray(path).join(".")} ${JSON.stringify(args)}`);
        return mock(returnType);
      },
      typeResolver(_value, _context, _info, abstract) {
        const all = schema.getPossibleTypes(abstract);
        const asked = all.filter(({ name }) => mentioned.has(name));
        return (asked[calls.length % asked.length] ?? all[0]).name;
      },
    });
    return [...calls, ...errors.map(({ path }) => `error at ${path?.join(".")}`)];
  }
}
