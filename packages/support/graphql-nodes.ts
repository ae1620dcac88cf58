import { visit } from "graphql";

// Random tests describe an operation in graphql-js's own nodes, so that graphql-js can print it.
// There are three additions: a spread holds its `definition`, a variable's definition says how it
// is `given` to the builder ("vars", "inline" or "inferred"), and an enum may be given `asString`.

export const name = (value): any => ({ kind: "Name", value });
const namedType = (value): any => ({ kind: "NamedType", name: name(value) });

export const int = (value): any => ({ kind: "IntValue", value: String(value) });
export const float = (value): any => ({ kind: "FloatValue", value });
export const string = (value): any => ({ kind: "StringValue", value });
export const boolean = (value): any => ({ kind: "BooleanValue", value });
export const nullValue = (): any => ({ kind: "NullValue" });
export const enumValue = (value, asString = false): any => ({ kind: "EnumValue", value, asString });
export const variable = (value): any => ({ kind: "Variable", name: name(value) });
export const list = (values): any => ({ kind: "ListValue", values });
export const object = (fields): any => ({ kind: "ObjectValue", fields });
export const member = (key, value): any => ({ kind: "ObjectField", name: name(key), value });
export const argument = (key, value): any => ({ kind: "Argument", name: name(key), value });

export function directive(key, args = []): any {
  return { kind: "Directive", name: name(key), arguments: args };
}

export const selectionSet = (selections): any => ({ kind: "SelectionSet", selections });

export function field(key, { alias, args = [], directives = [], selections = [] }: any = {}): any {
  return {
    kind: "Field",
    alias: alias === undefined ? undefined : name(alias),
    name: name(key),
    arguments: args,
    directives,
    selectionSet: selections.length > 0 ? selectionSet(selections) : undefined,
  };
}

export function inlineFragment(on, selections, directives = []): any {
  const typeCondition = on === undefined ? undefined : namedType(on);
  return {
    kind: "InlineFragment",
    typeCondition,
    directives,
    selectionSet: selectionSet(selections),
  };
}

export function fragment(key, on, selections, directives = []): any {
  const body = inlineFragment(on, selections, directives);
  return { ...body, kind: "FragmentDefinition", name: name(key) };
}

export function spread(definition, directives = []): any {
  return { kind: "FragmentSpread", name: definition.name, directives, definition };
}

export function variableDefinition(key, type, options: any = {}): any {
  const { defaultValue, directives = [], given = "vars" } = options;
  const head = { kind: "VariableDefinition", variable: variable(key), type };
  return { ...head, defaultValue, directives, given };
}

export function operation(kind, selections, { key, variables = [], directives = [] }: any = {}) {
  return {
    kind: "OperationDefinition",
    operation: kind,
    name: key === undefined ? undefined : name(key),
    variableDefinitions: variables,
    directives,
    selectionSet: selectionSet(selections),
  } as any;
}

/** The fragments and variable names that an operation uses, in order of first use. */
function usedBy(root) {
  const used = { fragments: new Set<any>(), variables: new Set<string>() };
  const walk = (node) =>
    visit(node, {
      VariableDefinition: () => false,
      Variable: (use) => void used.variables.add(use.name.value),
      FragmentSpread: {
        leave({ definition }: any) {
          if (used.fragments.has(definition)) return;
          used.fragments.add(definition);
          walk(definition);
        },
      },
    });
  walk(root);
  return used;
}

/** The whole document, with variables and fragments in the order that Querent promises. */
export function documentOf(root, { keepUnused = false } = {}): any {
  const { fragments, variables } = usedBy(root);
  const nameOf = (definition) => definition.variable.name.value;
  const declared = root.variableDefinitions.filter(
    (one) => one.given === "vars" && (keepUnused || variables.has(nameOf(one))),
  );
  const others = [...variables].flatMap((key) =>
    root.variableDefinitions.filter((one) => one.given !== "vars" && nameOf(one) === key),
  );
  const definitions = [{ ...root, variableDefinitions: [...declared, ...others] }, ...fragments];
  return { kind: "Document", definitions };
}

const INCIDENTAL = ["loc", "block", "definition", "given", "asString"];

/** A node without what carries no meaning, as text: far quicker to compare than a tree. */
export function meaningOf(node): string {
  const describe = (part) => {
    if (typeof part !== "object") return JSON.stringify(part);
    if (Array.isArray(part)) return `[${part.map(describe).join()}]`;
    const keys = Object.keys(part).filter(
      (key) => !INCIDENTAL.includes(key) && part[key] !== undefined,
    );
    return `{${keys.sort().map((key) => `${key}:${describe(part[key])}`)}}`;
  };
  return describe(node);
}

/** The fields at the top of a selection set, looking through fragments. */
export function topFields(set, directivesAround = []) {
  return set.selections.flatMap((node) => {
    const directives = [...directivesAround, ...node.directives];
    if (node.kind === "Field") return [{ key: (node.alias ?? node.name).value, directives }];
    return topFields((node.definition ?? node).selectionSet, directives);
  });
}
