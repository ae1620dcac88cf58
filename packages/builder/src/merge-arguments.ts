import {
  changed,
  isFilterName,
  mergeByName,
  omittedFrom,
  withOmitted,
  withParts,
  type ArgumentNode,
  type ArgumentRules,
  type FieldNode,
  type ValueNode,
} from "@querent/ast";
import { builtInScalar } from "@querent/schema";

const LOST_KEY =
  "A later .args() replaces this filter, and would drop this part of it. Build the whole filter as one object, and pass it once.";

/** The field after a call of `.args`. A later value replaces an earlier one, but may not lose part of a filter. */
export function withArguments(
  field: FieldNode,
  added: readonly ArgumentNode[],
  rules?: ArgumentRules,
): FieldNode {
  const earlier = field.arguments;
  const isFirst = earlier.length + omittedFrom(earlier).length === 0;
  if (isFirst && !rules) return withParts(field, added, field.selections);

  const omitted = [...omittedFrom(earlier), ...omittedFrom(added)];
  const faults = added.flatMap(({ name, value }) => {
    const replaced = earlier.find((one) => one.name === name)?.value;
    const isFilter = isFilterName(name, "argument");
    const path = replaced && lostPath([replaced], [value], isFilter);
    return path ? { code: "conflict" as const, problem: LOST_KEY, path: [name, ...path] } : [];
  });
  const all = [...(field.rules ?? []), ...(rules ? [rules] : [])];
  if (faults.length > 0) all.push({ faults });
  return changed(field, {
    arguments: withOmitted(mergeByName(earlier, added), omitted),
    rules: all.length > 0 ? all : undefined,
  });
}

/** The path to a key of a filter that the earlier values have and the later ones lack. */
function lostPath(
  earlier: readonly ValueNode[],
  later: readonly ValueNode[],
  isInFilter: boolean,
): string[] | undefined {
  const kept = membersByName(later);
  if (isInFilter && earlier.some((node) => mayLoseKeys(node, later))) return [];
  for (const [name, values] of membersByName(earlier)) {
    if (isInFilter && !kept.has(name)) return [name];
    const isFilter = isInFilter || isFilterName(name, "member");
    const below = lostPath(values, kept.get(name) ?? [], isFilter);
    if (below) return [name, ...below];
  }
  return undefined;
}

/** Nothing shows which keys a variable would have had, so only itself or a scalar may take its place. */
function mayLoseKeys(node: ValueNode, later: readonly ValueNode[]): boolean {
  if (node.kind !== "Variable" || builtInScalar(node.type?.replace(/\W/g, "") ?? "")) return false;
  const isSame = (other: ValueNode): boolean =>
    other.kind === "Variable" && other.name === node.name;
  return !later.some(isSame) && later.some(({ kind }) => kind === "Object" || kind === "Variable");
}

/** The order of a list means nothing in a filter, so the keys of its items count together. */
function membersByName(
  nodes: readonly ValueNode[],
  members = new Map<string, ValueNode[]>(),
): Map<string, ValueNode[]> {
  for (const node of nodes) {
    if (node.kind === "List") membersByName(node.values, members);
    if (node.kind !== "Object") continue;
    for (const { name, value } of node.fields) {
      if (!members.get(name)?.push(value)) members.set(name, [value]);
    }
  }
  return members;
}
