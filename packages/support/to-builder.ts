import { print } from "graphql";

/** Says an operation of ./graphql-nodes with the builder's calls, as a user would. `onSelection` may replace each part. */
export function toBuilder(Q, root, onSelection = (node, make) => make(node)) {
  const inlineTypes = new Map(
    root.variableDefinitions
      .filter(({ given }) => given === "inline")
      .map(({ variable, type }) => [variable.name.value, print(type)]),
  );

  function value(node) {
    switch (node.kind) {
      case "Variable":
        return Q.var(node.name.value, inlineTypes.get(node.name.value));
      case "IntValue":
        return Number.isSafeInteger(Number(node.value)) ? Number(node.value) : BigInt(node.value);
      case "FloatValue": {
        const number = Number(node.value);
        const printsAlike =
          String(number) === node.value && !Number.isInteger(number) && Number.isFinite(number);
        return printsAlike ? number : Q.float(node.value);
      }
      case "EnumValue":
        return node.asString ? node.value : Q.enum(node.value);
      case "NullValue":
        return null;
      case "ListValue":
        return node.values.map(value);
      case "ObjectValue":
        return members(node.fields);
      default:
        return node.value;
    }
  }

  const members = (nodes) =>
    Object.fromEntries(nodes.map((node) => [node.name.value, value(node.value)]));

  const directiveList = (nodes) =>
    nodes.map((node) => ({ name: node.name.value, args: members(node.arguments) }));

  function withDirectives(builder, nodes) {
    for (const { name, args } of directiveList(nodes)) {
      const [only, ...others] = Object.keys(args);
      const isShort = ["include", "skip"].includes(name) && name in builder && only === "if";
      builder =
        isShort && others.length === 0 && typeof args.if === "boolean"
          ? builder[name](args.if)
          : builder.directive(name, args);
    }
    return builder;
  }

  /** The ways to pass items all mean the same, so the number of items picks one. */
  function select(builder, set) {
    const items = set?.selections.map((node) => onSelection(node, selection)) ?? [];
    if (items.length < 2) return builder.select(...items);
    if (items.length === 2) return builder.select(items[0], false).select(null, [[items[1]]]);
    return builder.select(() => items);
  }

  function selection(node) {
    if (node.kind === "InlineFragment") {
      const start = Q.on(node.typeCondition?.name.value);
      return select(withDirectives(start, node.directives), node.selectionSet);
    }
    if (node.kind === "FragmentSpread") {
      const { name, typeCondition, directives, selectionSet } = node.definition;
      const options = { directives: directiveList(directives) };
      const start = Q.fragment(name.value, typeCondition.name.value, options);
      return withDirectives(select(start, selectionSet), node.directives);
    }
    const isBare = !node.alias && node.arguments.length + node.directives.length === 0;
    if (isBare && !node.selectionSet) return node.name.value;
    const start = Q.field(node.name.value).args(members(node.arguments));
    const named = node.alias ? start.as(node.alias.value) : start;
    return select(withDirectives(named, node.directives), node.selectionSet);
  }

  const declarations = root.variableDefinitions
    .filter(({ given }) => given === "vars")
    .map(({ variable, type, defaultValue, directives }) => [
      variable.name.value,
      defaultValue || directives.length > 0
        ? {
            type: print(type),
            default: defaultValue && value(defaultValue),
            directives: directiveList(directives),
          }
        : print(type),
    ]);
  const start = Q[root.operation]().vars(Object.fromEntries(declarations));
  const named = root.name ? start.name(root.name.value) : start;
  return select(withDirectives(named, root.directives), root.selectionSet);
}
