import {
  bodyOf,
  collectFields,
  fieldNode,
  inlineFragmentNode,
  responseKey,
  someField,
  type FieldNode,
  type SelectionNode,
} from "@querent/ast";

/** Maps the fields of a selection set, keeping the fragments around whatever is left. */
export function narrow(
  nodes: readonly SelectionNode[],
  map: (field: FieldNode) => readonly SelectionNode[],
): SelectionNode[] {
  return nodes.flatMap((node): readonly SelectionNode[] => {
    if (node.kind === "Field") return map(node);
    const { on, selections } = bodyOf(node);
    const left = narrow(selections, map);
    return left.length === 0 ? [] : [inlineFragmentNode(on, left, node.directives)];
  });
}

export function leadsToAll(node: SelectionNode): boolean {
  return someField([node], ({ all }) => all !== undefined);
}

/** The paths of response keys under which a path of names is selected. */
export function keysAt(nodes: readonly SelectionNode[], path: string): string[][] {
  if (path === "") return [[]];
  const [name, ...rest] = path.split(".");
  return [...collectFields(nodes)].flatMap(([key, group]) => {
    const fields = group.map(({ field }) => field).filter((field) => field.name === name);
    const inner = fields.flatMap(({ selections }) => selections);
    return fields.length > 0 ? keysAt(inner, rest.join(".")).map((keys) => [key, ...keys]) : [];
  });
}

/** `["a.b", "a.c"]` → `a{b c}`. `aliasOf` names the outermost fields. */
export function selectPaths(
  paths: readonly string[],
  aliasOf?: (name: string) => string,
): FieldNode[] {
  const names = new Set(paths.map((path) => path.replace(/\..*/, "")));
  return [...names].map((name) => {
    const below = paths
      .filter((path) => path.startsWith(`${name}.`))
      .map((path) => path.slice(name.length + 1));
    return fieldNode(name, selectPaths(below), aliasOf?.(name));
  });
}

/** The selections at these paths of response keys. */
export function onlyAt(
  nodes: readonly SelectionNode[],
  paths: readonly (readonly string[])[],
): readonly SelectionNode[] {
  if (paths.some((path) => path.length === 0)) return nodes;
  return narrow(nodes, (field): FieldNode[] => {
    const below = paths.filter(([key]) => key === responseKey(field)).map((path) => path.slice(1));
    const selections = onlyAt(field.selections, below);
    const isKept = below.length > 0 && (selections.length > 0 || field.selections.length === 0);
    return isKept ? [{ ...field, selections }] : [];
  });
}
