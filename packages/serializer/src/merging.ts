import {
  at,
  collectFields,
  responseKey,
  type ArgumentNode,
  type FieldNode,
  type Issues,
  type Occurrence,
  type Place,
  type SelectionNode,
  type ValueNode,
} from "@querent/ast";
import { listDepth, type Schema, type TypeRef } from "@querent/schema";

/** Up to this many fields, comparing each with each beats making a map. */
const FEW = 16;

/**
 * Fields under one response key must be the same field with the same arguments, unless no object
 * can get both. Nullability and the types of leaves may differ, as they do in queries that programs ship against GitHub.
 *
 * https://spec.graphql.org/September2025/#sec-Field-Selection-Merging
 */
export class MergeCheck {
  #done: Set<string> | undefined;
  #ids: Map<FieldNode, number> | undefined;

  constructor(
    private readonly schema: Schema | undefined,
    private readonly issues: Issues,
    /** Told of each set of fields that a server will run as one. */
    private readonly onMerged?: (fields: readonly FieldNode[]) => void,
  ) {}

  selections(nodes: readonly SelectionNode[], parent: string | undefined, place: Place): void {
    if (hasPlainlyDistinctKeys(nodes)) {
      for (const node of nodes) {
        if (node.kind !== "Field" || node.selections.length === 0) continue;
        const type = this.schema?.field(parent, node.name)?.type.name;
        this.selections(node.selections, type, at(place, "field", responseKey(node)));
      }
      return;
    }
    for (const [key, group] of collectFields(nodes, parent)) {
      const inner = at(place, "field", key);
      const before = this.issues.found.length;
      this.#sameField(group, inner);
      // Different fields mostly differ in type too, which is not worth a second message.
      if (this.issues.found.length === before) this.#sameShape(group, inner);
    }
  }

  #sameField(group: readonly Occurrence[], place: Place): void {
    const [only] = group;
    if (only && group.length === 1) {
      const type = this.schema?.field(only.on, only.field.name)?.type.name;
      this.selections(only.field.selections, type, place);
      return;
    }
    if (this.#isDone(group)) return;
    for (const rivals of this.#byCommonParent(group)) {
      const difference = differenceIn(rivals);
      if (difference) {
        this.#refuse(place, difference);
        continue;
      }
      this.onMerged?.(rivals.map(({ field }) => field));
      for (const [key, inner] of this.#children(rivals)) {
        this.#sameField(inner, at(place, "field", key));
      }
    }
  }

  /** A field without a type condition meets each type's fields, which would double the work at each level. */
  #isDone(group: readonly Occurrence[]): boolean {
    const ids = (this.#ids ??= new Map<FieldNode, number>());
    for (const { field } of group) ids.set(field, ids.get(field) ?? ids.size);
    const signature = group.map(({ field, on, isRecast }) => [ids.get(field), on, isRecast]).join();
    this.#done ??= new Set();
    return this.#done.size === this.#done.add(signature).size;
  }

  #sameShape(group: readonly Occurrence[], place: Place): void {
    const { schema } = this;
    if (!schema || group.length === 1) return;
    const shapeOf = (type: TypeRef): string =>
      `${listDepth(type)} ${schema.composite(type.name) ? "object" : isConverted(type, schema) ? type.name : ""}`;
    const [first, ...others] = group.flatMap(
      ({ on, field }) => schema.field(on, field.name)?.type ?? [],
    );
    const odd = first && others.find((type) => shapeOf(type) !== shapeOf(first));
    if (odd) return this.#refuse(place, `the types ${first.text} and ${odd.text}`);
    for (const [key, inner] of this.#children(group)) {
      this.#sameShape(inner, at(place, "field", key));
    }
  }

  /** The sets of fields that one object could get together. */
  #byCommonParent(group: readonly Occurrence[]): (readonly Occurrence[])[] {
    const { schema } = this;
    // Without a schema, what might be two different object types gets the benefit of the doubt.
    const isOpen = ({ on }: Occurrence): boolean =>
      on === undefined || !!schema?.composite(on)?.isAbstract;
    const open = group.filter(isOpen);
    const byType = new Map<string | undefined, Occurrence[]>();
    for (const one of group.filter((one) => !isOpen(one))) {
      const same = byType.get(one.on);
      if (same) same.push(one);
      else byType.set(one.on, [one]);
    }
    if (byType.size === 0) return [open];
    return [...byType.values()].flatMap((same) => {
      const certain = same.filter(({ isRecast }) => schema || !isRecast);
      return certain.length === same.length ? [[...open, ...same]] : [same, [...open, ...certain]];
    });
  }

  #children(group: readonly Occurrence[]): Map<string, Occurrence[]> {
    const children = new Map<string, Occurrence[]>();
    // A fragment that is spread twice brings the same field twice.
    const seen = new Map<FieldNode, string | undefined>();
    for (const { field, on } of group) {
      const type = this.schema?.field(on, field.name)?.type.name;
      if (seen.has(field) && seen.get(field) === type) continue;
      seen.set(field, type);
      collectFields(field.selections, type, children);
    }
    return children;
  }

  #refuse(place: Place, difference: string): void {
    const problem = `One response key stands for ${difference}. Give one an alias with .as().`;
    this.issues.add("conflict", place, problem);
  }
}

/** The client converts such a value by its response key, and could not tell it from a value of another type. */
function isConverted({ name }: TypeRef, schema: Schema): boolean {
  return name === "Float" || schema.scalars.has(name);
}

/** Whether these are all fields, each with a key of its own. */
export function hasPlainlyDistinctKeys(nodes: readonly SelectionNode[]): boolean {
  if (nodes.length > FEW) {
    return nodes.every(isField) && new Set(nodes.map(responseKey)).size === nodes.length;
  }
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (!isField(node)) return false;
    const key = responseKey(node);
    for (let j = 0; j < i; j++) {
      if (responseKey(nodes[j] as FieldNode) === key) return false; // it was one in an earlier turn
    }
  }
  return true;
}

function isField(node: SelectionNode | undefined): node is FieldNode {
  return node?.kind === "Field";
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
function canonicalMembers(nodes: readonly ArgumentNode[]): string {
  const members = nodes.map(
    ({ name, value }) => `${JSON.stringify(name)}:${canonicalValue(value)}`,
  );
  return members.sort().join();
}

function canonicalValue(node: ValueNode): string {
  if (node.kind === "List") return `[${node.values.map(canonicalValue).join()}]`;
  if (node.kind === "Object") return `{${canonicalMembers(node.fields)}}`;
  if (node.kind === "Variable") return `$${node.name}`;
  if (node.kind === "String") return JSON.stringify(node.value);
  return "value" in node ? String(node.value) : "null";
}
