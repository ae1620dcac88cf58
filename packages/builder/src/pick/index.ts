import {
  changed,
  fieldNode,
  isPlainObject,
  Issues,
  quote,
  refuse,
  refuseUnknownOptions,
  throwIfAny,
  toArgumentNodes,
  type Data,
  type FieldNode,
} from "@querent/ast";
import type { CompositeType, Schema } from "@querent/schema";

import { expectObject } from "../arguments";
import { SELECTION } from "../items";
import { withArguments } from "../merge-arguments";
import { scalarFields } from "../scalar-fields";
import { checkCount, expectList, reportTo, splitPaths, type Report } from "./paths";
import { follow, nodeTypeOf, partOf, treeOf, type Branch } from "./tree";

const SIZE = /^(?:first|last|limit|take|size|pageSize|perPage)$/;

/** What the program says of some paths, whether they are picked or not. */
interface Settings {
  readonly args: ReadonlyMap<string, Data>;
  readonly all: ReadonlySet<unknown>;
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
  const settings = toSettings(given, type, issues);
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
  const fail = (problem: string): never => refuse({ code: "invalid-call", problem });
  if (on === undefined) return fail('.pick() needs a type, as in Q.on("Issue").pick(paths).');
  if (!schema.knowsDeprecations) {
    fail(".pick() needs a newer schema module. Run node_modules/.bin/querent generate again.");
  }
  const problem = `The schema has no object, interface or union ${quote(on)}.`;
  return schema.composite(on) ?? refuse({ code: "unknown-type", problem });
}

function toSettings(given: Data, type: CompositeType | undefined, issues: Issues): Settings {
  const entries = Object.entries(expectObject(given.args ?? {}, ".pick()'s args"));
  const args = new Map(
    entries.map(([path, values]) => [path, expectObject(values ?? {}, `.pick()'s args.${path}`)]),
  );
  const all = expectList(given.all ?? [], ".pick()'s all");
  // A misspelt path would otherwise leave a field without its filter.
  const root: Branch = { names: [], type, children: new Map() };
  for (const [option, paths] of Object.entries({ args: [...args.keys()], all })) {
    const report = reportTo(issues, option);
    for (const names of splitPaths(paths, report)) {
      if (names.at(-1) === "*") report("invalid-name", names, "Name one field.");
      else follow(root, names, report);
    }
  }
  return { args, all: new Set(all) };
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
      const missing = definition.args.required.filter(
        (name) => args[name] === undefined && !(isAll && SIZE.test(name)),
      );
      if (nodeTypeOf(definition) && !isAll && !hasSize(args)) {
        const problem =
          "This is a connection, so .pick() needs a size for it in args, or its path in all.";
        report("missing-argument", names, problem);
      } else if (missing.length > 0) {
        report("missing-argument", names, `.pick() needs args for it: ${missing.join(", ")}.`);
      }
    }
    checkArguments(branch, settings, report);
  }
}

/** It may be inside an input object, such as nestjs-query's `paging`. */
function hasSize(args: Data): boolean {
  const groups = [args, args.paging, args.pagination, args.options].filter(isPlainObject);
  return groups.some((group) =>
    Object.entries(group).some(([name, value]) => SIZE.test(name) && (value ?? null) !== null),
  );
}

function fieldsIn({ children }: Branch, settings: Settings): FieldNode[] {
  return Array.from(children, ([name, branch]) => {
    if (name === "*") return scalarFields()[SELECTION];
    const below = fieldsIn(branch, settings);
    const isConnection = branch.definition && nodeTypeOf(branch.definition);
    let field = fieldNode(
      name,
      isConnection ? [fieldNode("edges", [fieldNode("node", below)])] : below,
    );
    const path = branch.names.join(".");
    const args = settings.args.get(path);
    if (args) field = withArguments(field, toArgumentNodes(args));
    return settings.all.has(path) ? changed(field, { all: {} }) : field;
  });
}
