import {
  collectFields,
  type FieldNode,
  type InjectedRole,
  type Occurrence,
  type SelectionNode,
} from "@querent/ast";
import { listDepth, type CompositeType, type Schema } from "@querent/schema";
import type * as z from "zod";

/** What to do with the value under one response key. */
export interface Entry {
  readonly key: string;
  /** Absent for a leaf, which is never looked into. */
  readonly plan: Plan | undefined;
  /** The user's zod schema, for a custom scalar. */
  readonly scalar: { readonly rule: z.core.$ZodType; readonly listDepth: number } | undefined;
  readonly isRequired: boolean;
  /** Whether it has `.orThrow()`. */
  readonly isPayload: boolean;
  /** The types that it may have, if it is a union with `.orThrow()`. */
  readonly members: ReadonlySet<string> | undefined;
  /** Whether it has one of those marks, and no directive or type condition can leave it out. */
  readonly mustBePresent: boolean;
}

/** An `edges`, `nodes` or `node` entry, and what is selected beside it. */
export interface Wrapper {
  readonly inner: Entry;
  /** The other entries, without `__typename`. */
  readonly others: readonly Entry[];
  /** Whether one of them has `@include` or `@skip`: the result's form must not depend on those. */
  readonly hasConditionalOthers: boolean;
}

export interface Connection extends Wrapper {
  /** Absent for `nodes`. */
  readonly edge: Wrapper | undefined;
  /** The keys of the other lists. If the data has one of them too, the level stays as it is. */
  readonly rivals: readonly string[];
  /** The `__typename` entries, where they tell the members of a union or interface apart. */
  readonly tags: readonly Entry[];
}

/** A field that was added to the query for a mark. */
export interface Injected extends Entry {
  readonly role: InjectedRole;
  readonly name: string;
  readonly equals: string | undefined;
}

/** How to read an object, worked out once from the query. */
export interface Plan {
  readonly entries: readonly Entry[];
  readonly injected: readonly Injected[];
  /** Whether any field below has `.orThrow()`. */
  readonly hasPayloads: boolean;
  /** Whether that is so, or a field that reports a failure was injected here or below. */
  readonly hasChecks: boolean;
  /** Whether the object can be used as it is: all leaves, and none to decode or check. */
  readonly isFlat: boolean;
  /** The ways in which the object can be stripped as a connection: several if types differ in that. */
  readonly connections: readonly Connection[];
  /** Present if the object could be an edge. */
  readonly edge: Wrapper | undefined;
}

interface Selected {
  readonly entry: Entry;
  readonly group: readonly Occurrence[];
}

/** What the fields of an object need to know of the field that returns it. */
interface Parent {
  /** The root is never stripped, and may have thousands of aliases of `nodes(ids:)`. */
  readonly isRoot?: true;
  readonly isAbstract: boolean;
  /** The names of the fields that its own `.required()` covers. */
  readonly requiredNames: readonly string[];
  /** The marked fields that every such object has. */
  readonly certain: ReadonlySet<SelectionNode>;
}

export function planFor(
  selections: readonly SelectionNode[],
  type: string | undefined,
  schema: Schema | undefined,
): Plan {
  return planGroups(collectFields(selections, type), schema, {
    isRoot: true,
    isAbstract: false,
    requiredNames: [],
    certain: certainIn(selections),
  });
}

function planGroups(
  groups: Map<string, Occurrence[]>,
  schema: Schema | undefined,
  parent: Parent,
): Plan {
  const selected: Selected[] = [];
  const injected: Injected[] = [];
  for (const [key, group] of groups) {
    const entry = entryFor(key, group, schema, parent);
    const { name = "", marks } = group[0]?.field ?? {};
    if (marks?.injected) {
      injected.push({ ...entry, role: marks.injected, name, equals: marks.equals });
    } else selected.push({ entry, group });
  }
  const entries = selected.map(({ entry }) => entry);
  const lists = parent.isRoot ? [] : selected.filter((one) => isNamed(one, ["edges", "nodes"]));
  const [node, ...otherNodes] = selected.filter((one) => isNamed(one, ["node"]));
  const tags = parent.isAbstract ? selected.filter((one) => isNamed(one, ["__typename"])) : [];
  return {
    entries,
    injected,
    hasPayloads: entries.some(({ isPayload, plan }) => isPayload || plan?.hasPayloads),
    hasChecks:
      injected.some(({ role }) => role !== "filter" && role !== "match") ||
      entries.some(({ isPayload, plan }) => isPayload || plan?.hasChecks),
    isFlat: entries.every(
      ({ plan, scalar, isRequired, isPayload }) => !plan && !scalar && !isRequired && !isPayload,
    ),
    connections: lists.flatMap((list) => connectionWith(list, selected, tags, schema) ?? []),
    edge: node && otherNodes.length === 0 ? wrapperAround(node, selected) : undefined,
  };
}

function entryFor(
  key: string,
  group: readonly Occurrence[],
  schema: Schema | undefined,
  parent: Parent,
): Entry {
  const children = new Map<string, Occurrence[]>();
  let scalar: Entry["scalar"];
  let members: Entry["members"];
  let isAbstract = false;
  for (const { field, on } of group) {
    const { type, composite } = schema?.field(on, field.name) ?? {};
    isAbstract ||= composite?.isAbstract ?? false;
    if (field.marks?.orThrow && composite?.isUnion) members = composite.members;
    collectFields(field.selections, type?.name, children);
    const rule = type && schema?.scalars.get(type.name);
    if (rule) scalar = { rule, listDepth: listDepth(type) };
  }
  const fields = group.map(({ field }) => field);
  const requiredNames = fields.flatMap(requiredListsOf);
  // With several fields under one key, an object may have come for any of them.
  const certain = certainIn(
    fields.length === 1 ? fields.flatMap(({ selections }) => selections) : [],
  );
  const asParent = { isAbstract, requiredNames, certain };
  return {
    key,
    plan: children.size > 0 ? planGroups(children, schema, asParent) : undefined,
    scalar,
    isRequired: fields.some(
      ({ name, marks }) => marks?.required ?? parent.requiredNames.includes(name),
    ),
    isPayload: fields.some(({ marks }) => marks?.orThrow),
    members,
    mustBePresent: fields.some((field) => parent.certain.has(field)),
  };
}

/** A fragment, or any directive, may leave a field out. */
function certainIn(selections: readonly SelectionNode[]): Set<SelectionNode> {
  return new Set(
    selections.filter((one) => one.kind === "Field" && one.marks && one.directives.length === 0),
  );
}

/** A connection that is required must have its list too. */
function requiredListsOf({ marks, all }: FieldNode): string[] {
  return marks?.required ? ["edges", "nodes", ...(all?.by?.list?.split(".", 1) ?? [])] : [];
}

function isNamed({ group }: Selected, names: readonly string[]): boolean {
  return group.some(({ field }) => names.includes(field.name));
}

function isConditional({ group }: Selected): boolean {
  return group.some(({ conditional }) => conditional);
}

function wrapperAround(inner: Selected, selected: readonly Selected[]): Wrapper {
  const others = selected.filter((one) => one !== inner && !isNamed(one, ["__typename"]));
  return {
    inner: inner.entry,
    others: others.map(({ entry }) => entry),
    hasConditionalOthers: others.some(isConditional),
  };
}

/** Whether one object can have both. What another member of a union selects has no say in the form. */
function canMeet(a: Selected, b: Selected, schema: Schema | undefined): boolean {
  const typesOf = ({ group }: Selected): (CompositeType | undefined)[] =>
    group.map(({ on }) => schema?.composite(on));
  return typesOf(a).some((x) => typesOf(b).some((y) => !x || !y || x.overlaps(y)));
}

function connectionWith(
  list: Selected,
  everything: readonly Selected[],
  tags: readonly Selected[],
  schema: Schema | undefined,
): Connection | undefined {
  const selected = everything.filter((one) => canMeet(one, list, schema));
  const isList = ({ field, on }: Occurrence): boolean =>
    !schema || !!schema.field(on, field.name)?.type.item;
  // Whatever else is called `nodes` would lose its key to the list.
  const rivals = selected.filter(
    (one) => one !== list && (isNamed(one, ["edges", "nodes"]) || one.entry.key === "nodes"),
  );
  if (!list.group.some(isList) || rivals.some(isConditional)) return undefined;

  const wrapper = {
    ...wrapperAround(list, selected),
    rivals: rivals.map(({ entry }) => entry.key),
    tags: tags.map(({ entry }) => entry),
  };
  if (isNamed(list, ["nodes"])) return { ...wrapper, edge: undefined };
  const edge = list.entry.plan?.edge;
  // A scalar node has no room for the edge's other fields.
  return edge && (edge.inner.plan || edge.others.length === 0) ? { ...wrapper, edge } : undefined;
}
