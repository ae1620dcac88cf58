import {
  at,
  collectFields,
  responseKey,
  type ArgumentNode,
  type Issues,
  type Occurrence,
  type Place,
  type SelectionNode,
  type ValueNode,
} from "@querent/ast";
import { listDepth, type Schema } from "@querent/schema";

import { printValue } from "./print";

/** Up to this many fields, comparing each with each beats making a map. */
const FEW = 16;

/**
 * Fields under one response key must be the same field with the same arguments, unless no object
 * can get both. Nullability may differ, as it does in queries that GitHub's own clients ship.
 *
 * https://spec.graphql.org/September2025/#sec-Field-Selection-Merging
 */
export class MergeCheck {
  constructor(
    private readonly schema: Schema | undefined,
    private readonly issues: Issues,
  ) {}

  selections(nodes: readonly SelectionNode[], parent: string | undefined, place: Place): void {
    if (!hasPlainlyDistinctKeys(nodes)) {
      for (const [key, group] of collectFields(nodes, parent)) {
        const inner = at(place, "field", key);
        this.#sameField(group, inner);
        this.#sameShape(group, inner);
      }
      return;
    }
    for (const node of nodes) {
      if (node.kind !== "Field" || node.selections.length === 0) continue;
      const type = this.schema?.field(parent, node.name)?.type.name;
      this.selections(node.selections, type, at(place, "field", responseKey(node)));
    }
  }

  #sameField(group: readonly Occurrence[], place: Place): void {
    const [only] = group;
    if (only && group.length === 1) {
      if (only.field.selections.length === 0) return;
      const type = this.schema?.field(only.on, only.field.name)?.type.name;
      this.selections(only.field.selections, type, place);
      return;
    }
    for (const rivals of this.#byCommonParent(group)) {
      const difference = differenceIn(rivals);
      if (difference) this.#refuse(place, difference);
      else
        for (const [key, inner] of this.#children(rivals))
          this.#sameField(inner, at(place, "field", key));
    }
  }

  #sameShape(group: readonly Occurrence[], place: Place): void {
    const { schema } = this;
    if (!schema || group.length === 1) return;
    const types = group.flatMap(({ on, field }) => schema.field(on, field.name)?.type ?? []);
    const shapes = types.map(
      (type) => `${listDepth(type)} ${schema.composite(type.name) ? "" : type.name}`,
    );
    const odd = types[shapes.findIndex((shape) => shape !== shapes[0])];
    // Different fields on one parent are reported as that, which says more.
    if (odd && this.#byCommonParent(group).every((rivals) => !differenceIn(rivals))) {
      this.#refuse(place, `the types ${types[0]?.text ?? ""} and ${odd.text}`);
    }
    if (odd) return;
    for (const [key, inner] of this.#children(group))
      this.#sameShape(inner, at(place, "field", key));
  }

  /** The sets of fields that one object could get together. */
  #byCommonParent(group: readonly Occurrence[]): (readonly Occurrence[])[] {
    // Without a schema, two type conditions get the benefit of the doubt.
    const isConcrete = (on: string | undefined): boolean =>
      on !== undefined && !this.schema?.composite(on)?.isAbstract;
    const concrete = new Set(group.map(({ on }) => on).filter(isConcrete));
    if (concrete.size <= 1) return [group];
    return [...concrete].map((type) => group.filter(({ on }) => on === type || !isConcrete(on)));
  }

  #children(group: readonly Occurrence[]): Map<string, Occurrence[]> {
    const children = new Map<string, Occurrence[]>();
    // A fragment that is spread twice brings the same field twice.
    for (const [field, on] of new Map(group.map(({ field, on }) => [field, on]))) {
      collectFields(field.selections, this.schema?.field(on, field.name)?.type.name, children);
    }
    return children;
  }

  #refuse(place: Place, difference: string): void {
    const problem = `One response key stands for ${difference}. Give one an alias with .as().`;
    this.issues.add("conflict", place, problem);
  }
}

function hasPlainlyDistinctKeys(nodes: readonly SelectionNode[]): boolean {
  const keys: string[] = [];
  for (const node of nodes) {
    if (node.kind !== "Field") return false;
    const key = responseKey(node);
    if (nodes.length <= FEW && keys.includes(key)) return false;
    keys.push(key);
  }
  return nodes.length <= FEW || new Set(keys).size === keys.length;
}

function differenceIn([first, ...others]: readonly Occurrence[]): string | undefined {
  if (!first) return undefined;
  const { name, arguments: args } = first.field;
  const stranger = others.find(({ field }) => field.name !== name);
  if (stranger) return `the fields "${name}" and "${stranger.field.name}"`;
  const expected = canonicalMembers(args);
  const same = others.every(({ field }) => canonicalMembers(field.arguments) === expected);
  return same ? undefined : `"${name}" with different arguments`;
}

/** Text that is equal for equal arguments, whatever the order of their keys. */
export function canonicalMembers(nodes: readonly ArgumentNode[]): string {
  const members = nodes.map(({ name, value }) => `${name}:${canonicalValue(value)}`);
  return members.sort().join();
}

function canonicalValue(node: ValueNode): string {
  if (node.kind === "List") return `[${node.values.map(canonicalValue).join()}]`;
  return node.kind === "Object" ? `{${canonicalMembers(node.fields)}}` : printValue(node);
}
