import {
  changed,
  fieldNode,
  isPlainObject,
  Issues,
  markedNode,
  quote,
  refuse,
  refuseCall,
  refuseUnknownOptions,
  throwIfAny,
  toArgumentNodes,
  type AllNode,
  type Data,
  type FieldNode,
} from "@querent/ast";
import type { CompositeType, FieldDefinition, Schema } from "@querent/schema";
import { detectStyles, paginationOf, SIZE_NAMES, valueAt } from "@querent/styles";

import { toAll } from "../all";
import { expectObject, expectStrings } from "../arguments";
import { SELECTION } from "../items";
import { withArguments } from "../merge-arguments";
import { scalarFields } from "../scalar-fields";
import { checkCount, expectList, reportTo, splitPaths, type Report } from "./paths";
import { follow, nodeTypeOf, partOf, treeOf, type Branch } from "./tree";

/** What the program says of some paths, whether they are picked or not. */
interface Settings {
  readonly args: ReadonlyMap<string, Data>;
  readonly all: ReadonlyMap<string, AllNode>;
  readonly schema: Schema | undefined;
}

/** The fields that `.pick` selects on a type. It throws every fault at once. */
export function pickFields(
  paths: unknown,
  options: unknown,
  on: string | undefined,
  schema: Schema | undefined,
): FieldNode[] {
  const given = expectObject(options, ".pick()'s options");
  refuseUnknownOptions(given, ["allow", "args", "all"], ".pick()");
  const type = schema && typeOf(on, schema);
  const issues = new Issues();
  const settings = { ...toSettings(given, type, issues), schema };
  // An `allow` that has turned out `undefined` must not open the whole schema.
  const allowed =
    "allow" in given && toAllowed(given.allow, type, settings, reportTo(issues, "allow"));
  throwIfAny(issues);

  const list = expectList(paths, ".pick()'s paths");
  checkCount(list);
  const report = reportTo(issues);
  const split = splitPaths(list, report);
  const picked = allowed ? partOf(allowed, split, report) : treeOf(split, type, report);
  if (!allowed) checkArguments(picked, settings, report);
  throwIfAny(issues);
  return fieldsIn(picked, settings);
}

function typeOf(on: string | undefined, schema: Schema): CompositeType {
  if (on === undefined) return refuseCall('.pick() needs a type, as in Q.on("Issue").pick(paths).');
  if (!schema.knowsDeprecations) {
    refuseCall(
      ".pick() needs a newer schema module. Run node_modules/.bin/querent generate again.",
    );
  }
  const problem = `The schema has no object, interface or union ${quote(on)}.`;
  return schema.composite(on) ?? refuse({ code: "unknown-type", problem });
}

function toSettings(
  given: Data,
  type: CompositeType | undefined,
  issues: Issues,
): Omit<Settings, "schema"> {
  const entries = Object.entries(expectObject(given.args ?? {}, ".pick()'s args"));
  const args = new Map(
    entries.map(([path, values]) => [path, expectObject(values ?? {}, `.pick()'s args.${path}`)]),
  );
  const lists = isPlainObject(given.all)
    ? Object.entries(given.all)
    : expectStrings(given.all ?? [], ".pick()'s all").map((path) => [path, {}] as const);
  const all = new Map(lists.map(([path, options]) => [path, toAll(options)]));
  // A misspelt path would otherwise leave a field without its filter.
  const root: Branch = { names: [], type, children: new Map() };
  for (const [option, byPath] of Object.entries({ args, all })) {
    const report = reportTo(issues, option);
    for (const names of splitPaths([...byPath.keys()], report)) {
      if (names.at(-1) === "*") report("invalid-name", names, "Name one field.");
      else follow(root, names, report);
    }
  }
  return { args, all };
}

/** All of it is checked each time, so that a mistake shows whatever is picked. */
function toAllowed(
  allow: unknown,
  type: CompositeType | undefined,
  settings: Settings,
  report: Report,
): Branch {
  const paths = splitPaths(expectList(allow, ".pick()'s allow"), report);
  for (const names of type ? [] : paths) {
    if (names.at(-1) === "*") report("invalid-name", names, "Only a schema tells what a * allows.");
  }
  const allowed = treeOf(paths, type, report);
  checkArguments(allowed, settings, report);
  return allowed;
}

/** A caller's paths must never start an export that the program has not permitted. */
function checkArguments({ children }: Branch, settings: Settings, report: Report): void {
  for (const branch of children.values()) {
    const { definition, names } = branch;
    if (definition?.args.byName.size) {
      const path = names.join(".");
      const [args = {}, isAll] = [settings.args.get(path), settings.all.has(path)];
      const size = isAll ? undefined : missingSize(branch, args, settings);
      const missing = definition.args.required.filter(
        (name) => args[name] === undefined && !(isAll && SIZE_NAMES.includes(name)),
      );
      if (size) {
        const problem = `This list comes in pages, so .pick() needs its path in all, or ${size} for it in args. A variable for that must be non-null.`;
        report("missing-argument", names, problem);
      } else if (missing.length > 0) {
        report("missing-argument", names, `.pick() needs args for it: ${missing.join(", ")}.`);
      }
    }
    checkArguments(branch, settings, report);
  }
}

/** A variable that may have no value would leave the list without a size. */
function isSize(value: unknown): boolean {
  const node = markedNode(value);
  return node?.kind === "Variable" ? !!node.type?.endsWith("!") : (value ?? null) !== null;
}

/** The argument that would give a paged list its size, if none does. */
function missingSize(branch: Branch, args: Data, settings: Settings): string | undefined {
  if (isSize(args.first) || isSize(args.last)) return undefined;
  const { definition } = branch;
  const subject = { field: fieldOf(branch, settings), args, schema: settings.schema, definition };
  const sizes = detectStyles(subject).flatMap((by) => paginationOf(by, subject).size ?? []);
  if (definition?.args.byName.has("first") && nodeTypeOf(definition)) sizes.push("first");
  return sizes.some((path) => isSize(valueAt(args, path))) ? undefined : sizes[0];
}

function fieldsIn({ children }: Branch, settings: Settings): FieldNode[] {
  return Array.from(children.values(), (branch) => fieldOf(branch, settings));
}

function fieldOf(branch: Branch, settings: Settings): FieldNode {
  const { names, definition } = branch;
  const name = names.at(-1) ?? "";
  if (name === "*") return scalarFields()[SELECTION];
  const below = fieldsIn(branch, settings);
  const path = names.join(".");
  const [args, all] = [settings.args.get(path), settings.all.get(path)];
  let field = fieldNode(
    name,
    definition && nodeTypeOf(definition) ? [rowsOf(definition, below)] : below,
  );
  if (args) field = withArguments(field, toArgumentNodes(args));
  return all ? changed(field, { all }) : field;
}

function rowsOf({ composite }: FieldDefinition, fields: FieldNode[]): FieldNode {
  const hasNode = composite?.field("edges")?.composite?.field("node");
  return hasNode ? fieldNode("edges", [fieldNode("node", fields)]) : fieldNode("nodes", fields);
}
