import { collectFields } from "@querent/ast";
import type { CompositeType, FieldDefinition, Input } from "@querent/schema";

import type { By, Subject } from "./style";

// What several styles look for in a schema.

/** Where most schemas keep their paging arguments: on the field itself, or in one of these input objects. */
const USUAL_GROUPS = ["", "pagination.", "paging.", "options."];

/** The field's own arguments, and each of its input objects. One that mirrors the rows' own fields, such as `where`, holds no paging. */
export function everyGroup({ schema, definition }: Subject): string[] {
  const objects = [...(definition?.args.byName ?? [])].filter(
    ([name, { type }]) =>
      !type.item &&
      schema?.type(type.name)?.kind === "input" &&
      !/^where$|^order|^sort|^condition$/i.test(name),
  );
  return ["", ...objects.map(([name]) => `${name}.`)];
}

/** The places to search for paging arguments: the usual ones, or in a wide search all. */
export const groupsFor = (subject: Subject, isWide: boolean): string[] =>
  isWide ? everyGroup(subject) : USUAL_GROUPS;

/** What servers call the size of a page. */
export const SIZE_NAMES = ["first", "last", "limit", "take", "size", "pageSize", "perPage"];

const NUMBER_TYPE = /Int(?:eger)?(?![a-z])|^int|Float|Number|Amount|Long/;
const LISTS = ["items", "results", "docs", "nodes", "data"];
const FLAGS = ["hasNextPage", "hasMore", "pageInfo.hasNextPage"];

export function argumentAt({ schema, definition }: Subject, path: string): Input | undefined {
  let inputs = definition?.args;
  let input: Input | undefined;
  for (const name of path.split(".")) {
    input = inputs?.byName.get(name);
    const named = input && !input.type.item ? schema?.type(input.type.name) : undefined;
    inputs = named?.kind === "input" ? named.fields : undefined;
  }
  return input;
}

export function fieldAt({ definition }: Subject, path: string): FieldDefinition | undefined {
  if (path === "") return definition;
  return path.split(".").reduce((parent, name) => parent?.composite?.field(name), definition);
}

/** Whether the client can select a leaf without knowing more of it. */
export function hasLeaf({ definition }: Subject, path: string): boolean {
  return isLeafOf(definition?.composite, path.split("."));
}

export function isLeafOf(type: CompositeType | undefined, [name = "", ...rest]: string[]): boolean {
  const field = type?.field(name);
  if (!field || field.args.required.length > 0) return false;
  return field.composite ? isLeafOf(field.composite, rest) : rest.length === 0;
}

/** The first of these arguments that takes a number. Some schemas have their own scalar for that. */
export function findNumber(subject: Subject, group: string, names: string[]): string | undefined {
  const isNumber = (path: string): boolean => {
    const type = argumentAt(subject, path)?.type;
    return !!type && !type.item && NUMBER_TYPE.test(type.name);
  };
  return names.map((name) => group + name).find(isNumber);
}

/** The field itself, a list with a usual name, or else the one list that is selected. */
export function findRows(subject: Subject): By | undefined {
  if (subject.definition?.type.item) return {};
  const isList = (name: string): boolean => !!fieldAt(subject, name)?.type.item;
  const selected = [...collectFields(subject.field.selections).values()].flat();
  const lists = [...new Set(selected.map(({ field }) => field.name))].filter(isList);
  const list =
    [...LISTS, "edges"].find((name) => lists.includes(name)) ??
    LISTS.find(isList) ??
    (lists.length === 1 ? lists[0] : undefined);
  return list ? { list, more: FLAGS.find((path) => hasLeaf(subject, path)) } : undefined;
}
