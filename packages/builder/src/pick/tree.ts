import { didYouMean, obtain, quote } from "@querent/ast";
import { scalarFieldsOf, type CompositeType, type FieldDefinition } from "@querent/schema";

import type { Names, Report } from "./paths";

/** A field that some paths name. Paths with one parent share it. */
export interface Branch {
  readonly names: Names;
  /** Absent without a schema, and for the root. */
  readonly definition?: FieldDefinition | undefined;
  /** The type that has its children: of a connection, the nodes' type. */
  readonly type: CompositeType | undefined;
  readonly children: Map<string, Branch>;
}

/** The type of a connection's nodes, if the field is one. */
export function nodeTypeOf({ composite }: FieldDefinition): CompositeType | undefined {
  const [node, nodes] = [
    composite?.field("edges")?.composite?.field("node"),
    composite?.field("nodes"),
  ];
  // Strapi's have nothing but `nodes`, and `__typename`. Any other type with such a list is an object of its own.
  const isConnection =
    nodes && (composite?.field("pageInfo") ?? composite?.fieldNames().length === 2);
  return (node ?? (isConnection ? nodes : undefined))?.composite;
}

const endsAtObject = (example: string): string =>
  `This is an object. Pick its fields, as in ${quote(example)}.`;

/** The tree of these paths, each checked against the schema if there is a `type`. */
export function treeOf(
  paths: readonly Names[],
  type: CompositeType | undefined,
  report: Report,
): Branch {
  const root: Branch = { names: [], type, children: new Map() };
  const ends = paths.map((names) => follow(root, names, report));
  for (const end of ends) {
    if (!end?.type && !end?.children.size) continue;
    report("empty-selection", end.names, endsAtObject(`${end.names.join(".")}.*`));
  }
  return root;
}

/** Adds a path to a tree, and returns the field at its end, if that is one field. */
export function follow(root: Branch, names: Names, report: Report): Branch | undefined {
  let branch: Branch | undefined = root;
  for (const name of names) {
    if (name === "*" && branch.type) return void addScalars(branch, branch.type, report);
    branch = childOf(branch, name, report);
    if (!branch) break;
  }
  return branch;
}

function childOf(parent: Branch, name: string, report: Report): Branch | undefined {
  const known = parent.children.get(name);
  if (known) return known;
  const names = [...parent.names, name];
  const definition = parent.type?.field(name);
  if (!definition && (parent.type ?? parent.definition)) {
    const problem = parent.type
      ? `${parent.type.name} has no field ${quote(name)}.${didYouMean(name, parent.type.fieldNames())}`
      : `${quote(parent.names.join("."))} has no fields.`;
    return void report("unknown-field", names, problem);
  }
  const type = definition && (nodeTypeOf(definition) ?? definition.composite);
  const child = { names, definition, type, children: new Map<string, Branch>() };
  parent.children.set(name, child);
  return child;
}

function addScalars(parent: Branch, type: CompositeType, report: Report): void {
  const scalars = scalarFieldsOf(type);
  for (const name of scalars) childOf(parent, name, report);
  if (scalars.length > 0) return;
  report("empty-selection", [...parent.names, "*"], "There are no scalar fields here.");
}

const isLeaf = ({ children }: Branch): boolean => children.size === 0;

/** The part of `allowed` that these paths name. Its faults tell of nothing else. */
export function partOf(allowed: Branch, paths: readonly Names[], report: Report): Branch {
  const root: Branch = { ...allowed, children: new Map() };
  function take(parent: Branch, name: string, branch: Branch): Branch {
    return obtain(parent.children, name, () => ({ ...branch, children: new Map() }));
  }
  function visit(from: Branch, into: Branch, names: Names): void {
    const name = names[from.names.length];
    if (name === undefined) {
      if (!isLeaf(from)) report("empty-selection", names, endsAtObject(firstPathIn(from)));
      return;
    }
    const child = from.children.get(name);
    if (child) return visit(child, take(into, name, child), names);
    const leaves = name === "*" ? [...from.children].filter(([, one]) => isLeaf(one)) : [];
    for (const [key, leaf] of leaves) take(into, key, leaf);
    if (leaves.length > 0) return;
    const problem = `There is no such field to pick.${didYouMean(name, from.children.keys())}`;
    report("unknown-field", [...from.names, name], problem);
  }
  for (const names of paths) visit(allowed, root, names);
  return root;
}

function firstPathIn(branch: Branch): string {
  const [first] = branch.children.values();
  return first ? firstPathIn(first) : branch.names.join(".");
}
