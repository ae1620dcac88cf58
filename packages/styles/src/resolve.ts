import {
  changed,
  didYouMean,
  quote,
  type FieldNode,
  type Issues,
  type OperationNode,
} from "@querent/ast";
import { mapFields, type Schema } from "@querent/schema";

import { argumentsOf, withArgument, writtenAt } from "./arguments";
import { keysAt } from "./selections";
import { checkBy, detectStyles, paginationOf, whatBlocksPaths } from "./styles";
import { argumentAt, everyGroup, fieldAt, hasLeaf } from "./detecting";
import { lastName, paths, rowPathIn } from "./reading";
import type { By, Pagination, Subject } from "./style";

export const DEFAULT_PAGE_SIZE = 100;

/** It names the field's own arguments, since one of them may be what `by` needs. */
function noStyle(subject: Subject): string {
  const all = everyGroup(subject).flatMap((group) => argumentsIn(subject, group));
  if (all.length === 0) {
    return `.all() needs arguments that page a list, and ${subject.field.name} has none. Remove .all().`;
  }
  const shown = all.slice(0, 20).join(", ") + (all.length > 20 ? ", ..." : "");
  return `.all() cannot tell how to page from the arguments of ${subject.field.name}: ${shown}. Name them in by, with offset, page, token or key, or remove .all().`;
}

function argumentsIn({ schema, definition }: Subject, group: string): string[] {
  const holder = schema?.type(definition?.args.byName.get(group.slice(0, -1))?.type.name ?? "");
  const inputs = holder?.kind === "input" ? holder.fields : definition?.args;
  // A filter can have hundreds of fields, and only a scalar can say where a page starts.
  const scalars = [...(inputs?.byName ?? [])].filter(
    ([, { type }]) => group === "" || schema?.type(type.name)?.kind !== "input",
  );
  return scalars.map(([name]) => group + name);
}

/** Gives each `.all()` its style and a page size, and reports one that cannot be paged. */
export function resolvePaging(
  node: OperationNode,
  schema: Schema | undefined,
  issues: Issues,
): OperationNode {
  const root = schema?.root(node.operation)?.name;
  const selections = mapFields(node.selections, root, schema, (field, parent, place) => {
    const definition = schema?.field(parent, field.name);
    // A misspelt field is reported as that.
    if (!field.all || (schema && !definition)) return field;
    const resolved = resolve({ field, args: argumentsBeforeVariables(field), schema, definition });
    if (typeof resolved !== "string") return resolved;
    issues.add("invalid-selection", place, resolved);
    return field;
  });
  return { ...node, selections };
}

/** A variable has no value yet, but counts as given. */
function argumentsBeforeVariables(field: FieldNode): Subject["args"] {
  const variables = field.arguments.filter(({ value }) => value.kind === "Variable");
  return {
    ...argumentsOf(field),
    ...Object.fromEntries(variables.map(({ name }) => [name, true])),
  };
}

/** The field as it will be paged, or what is wrong with it. */
function resolve(subject: Subject): FieldNode | string {
  const { field } = subject;
  const by = field.all?.by ?? chooseStyle(subject);
  if (typeof by === "string") return by;
  if (field.all?.by) checkBy(by); // a saved AST has not been through `.all()`
  const pagination = paginationOf(by, subject);
  const problem =
    (subject.definition && whatSchemaLacks(by, pagination, subject)) ??
    whatQueryLacks(by, pagination, field) ??
    whatBlocksPaths(pagination, argumentsOf(field));
  if (problem) return problem;
  const sized = withPageSize(field, pagination);
  const style = Object.keys(by).length > 0 ? by : undefined;
  return changed(sized, { all: { ...field.all, by: style, hasDefaultSize: sized !== field } });
}

/** Where a field can be paged in several ways, the user's own arguments decide. */
function chooseStyle(subject: Subject): By | string {
  const found = detectStyles(subject);
  const [first = noStyle(subject), second] = found;
  if (!second) return first;
  const own = found.map((by) => {
    const { position, size } = paginationOf(by, subject);
    return paths(position, size);
  });
  const isHidden = own
    .flat()
    .some((path) => writtenAt(subject.field, path.replace(/\.?\w+$/, ""))?.kind === "Variable");
  if (isHidden) {
    const pairsOf = (by: By): string[] =>
      Object.entries(by).map(([key, path]) => `${key}: "${path}"`);
    const choices = found.map((by) => `by: { ${pairsOf(by).join(", ")} }`);
    return `.all() cannot tell how to page, since a variable holds the arguments. Pass ${choices.join(" or ")}.`;
  }
  const counts = own.map((args) => args.filter((path) => writtenAt(subject.field, path)).length);
  return found[counts.indexOf(Math.max(...counts))] ?? first;
}

function whatSchemaLacks(by: By, pagination: Pagination, subject: Subject): string | undefined {
  const { position, size, needs, rowKey, lists } = pagination;
  const { field, definition } = subject;
  const { firstPageOnly = [], id, total } = field.all ?? {};
  const argument = paths(position, size, ...firstPageOnly).find(
    (path) => !argumentAt(subject, path),
  );
  if (argument) {
    const option = firstPageOnly.includes(argument) ? "firstPageOnly" : "by";
    const hint = didYouMean(argument, definition?.args.byName.keys() ?? []);
    return `.all()'s ${option} names ${quote(argument)}, but ${field.name} has no such argument.${hint}`;
  }
  if (Object.keys(by).length > 0 && !fieldAt(subject, by.list ?? "")?.type.item) {
    const what = by.list === undefined ? field.name : quote(by.list);
    return `.all() needs a list, and ${what} is none. Give the path to the rows as by.list.`;
  }
  const [rows = []] = lists.filter((list) => fieldAt(subject, list)).map(rowPathIn);
  const inRows = paths(rowKey, id || undefined).map((path) => [...rows, path].join("."));
  const leaf = paths(...needs, total, ...inRows).find((path) => !hasLeaf(subject, path));
  if (leaf === undefined) return undefined;
  const parent = fieldAt(subject, leaf.replace(/\.?\w+$/, ""))?.composite;
  const hint = didYouMean(lastName(leaf), parent?.fieldNames() ?? []);
  return `.all() needs ${quote(leaf)}, but ${definition?.type.name} has no such scalar field.${hint}`;
}

function whatQueryLacks(by: By, pagination: Pagination, field: FieldNode): string | undefined {
  const { lists, needs } = pagination;
  const [outside] = paths(...needs, field.all?.total);
  if (lists.includes("") && outside) {
    return `.all() cannot read ${quote(outside)} of a field that is itself the list. If the rows are inside it, give by.list.`;
  }
  const wanted = Object.keys(by).length > 0 ? lists : ["edges", "nodes"];
  if (wanted.some((path) => keysAt(field.selections, path).length > 0)) return undefined;
  return by.list
    ? `.all() has no ${by.list} to fetch. Select them.`
    : ".all() has no edges or nodes to fetch. Select them, for example with .nodes().";
}

function withPageSize(field: FieldNode, pagination: Pagination): FieldNode {
  const { size } = pagination;
  if (!size || (writtenAt(field, size)?.kind ?? "Null") !== "Null") return field;
  // A page that the user names may be one of the server's own size.
  if (pagination.resize && writtenAt(field, pagination.position)) return field;
  const rows = Math.min(DEFAULT_PAGE_SIZE, Math.max(1, field.all?.limit ?? Infinity));
  return withArgument(field, size, rows, (variable) => variable);
}
