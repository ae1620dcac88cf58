import {
  getOwn,
  hasVariable,
  isList,
  isPlainObject,
  isRecord,
  isUnusable,
  keepOmitted,
  setOwn,
  someValue,
  toArgumentNodes,
  toSourceValue,
  toValueNode,
  type ArgumentNode,
  type ArgumentRules,
  type Data,
  type Fault,
  type ObjectNode,
  type ValueNode,
} from "@querent/ast";
import { applyRule, type RuleOutcome } from "@querent/schema";
import type * as z from "zod";

import { definitionOf, droppedKey, droppedKeys } from "./dropped-keys";
import { Marker } from "./markers";

type Path = readonly PropertyKey[];

/**
 * Applies the zod schema of `.args(values, rules)`. Literals meet their rules now, and become the
 * rules' output. Variables have no values yet, so the whole check runs again in `build`.
 */
export function applyArgumentRules(
  values: Data,
  rule: z.core.$ZodType,
): { args: readonly ArgumentNode[]; rules?: ArgumentRules } {
  const given: ObjectNode = { kind: "Object", fields: toArgumentNodes(values) };
  // The rules could not see what is unusable, so it stays in place, to be reported.
  if (someValue(given, isUnusable)) return { args: given.fields };

  const faults: Fault[] = [];
  const output = keepOmitted(toValueNode(parseLiterals(given, rule, [], faults)), given);
  if (output.kind === "Invalid" && output.fault.code !== "invalid-value") faults.push(output.fault);
  else if (output.kind !== "Object") {
    faults.push({ code: "broken-rule", problem: "The rules must produce an object." });
  }
  const args = output.kind === "Object" ? output.fields : given.fields;
  if (hasVariable(given)) return { args, rules: new PendingRules(faults, given, rule) };
  return faults.length > 0 ? { args, rules: { faults } } : { args };
}

/** A class and not a closure, so that builders with the same rules are deeply equal. */
class PendingRules implements ArgumentRules {
  constructor(
    readonly faults: readonly Fault[],
    private readonly given: ValueNode,
    private readonly rule: z.core.$ZodType,
  ) {}

  checkVariables(
    values: ReadonlyMap<string, unknown>,
    report: (fault: Fault) => void,
  ): Map<string, unknown> {
    return parseVariables(this.given, this.rule, values, report);
  }
}

/** Returns plain values, with markers where there were enums and variables. */
function parseLiterals(
  node: ValueNode | undefined,
  rule: z.core.$ZodType | undefined,
  path: Path,
  faults: Fault[],
): unknown {
  if (!rule) return node && new Marker(node);
  if (!node || !hasVariable(node)) {
    const outcome = applyToAll(rule, node && toSourceValue(node));
    if (!outcome.faults) return withMarkers(outcome.output, node);
    faults.push(
      ...outcome.faults.map((fault) => ({ ...fault, path: [...path, ...(fault.path ?? [])] })),
    );
    return node && new Marker(node);
  }

  const definition = definitionOf(rule);
  if (node.kind === "List" && definition.type === "array") {
    return node.values.map((item, i) =>
      parseLiterals(item, definition.element, [...path, i], faults),
    );
  }
  if (node.kind !== "Object" || definition.type !== "object") return new Marker(node);
  const fields = new Map(node.fields.map(({ name, value }) => [name, value]));
  const output: Data = {};
  for (const name of new Set([...Object.keys(definition.shape), ...fields.keys()])) {
    const inner = getOwn(definition.shape, name) ?? definition.catchall;
    if (!inner) faults.push(droppedKey([...path, name]));
    const made = parseLiterals(fields.get(name), inner, [...path, name], faults);
    // A key that was never given must not look like one that was given as `undefined`.
    if (made !== undefined || fields.has(name)) setOwn(output, name, made);
  }
  return output;
}

/** Parses a value, none of which may be dropped. */
function applyToAll(rule: z.core.$ZodType, value: unknown): RuleOutcome {
  const outcome = applyRule(rule, value);
  const dropped = outcome.faults ? [] : droppedKeys(rule, value);
  return dropped.length > 0 ? { faults: dropped.map(droppedKey), cause: undefined } : outcome;
}

/** A rule sees an enum as its name. This makes it an enum again. */
function withMarkers(output: unknown, node: ValueNode | undefined): unknown {
  if (node?.kind === "Enum" && typeof output === "string") {
    return new Marker({ kind: "Enum", value: output });
  }
  if (node?.kind === "Float" && output === Number(node.value)) return new Marker(node);
  if (node?.kind === "List" && isList(output)) {
    // The rule may have filtered or sorted the list, so an item is first looked for by value.
    const byName = new Map<unknown, ValueNode>();
    for (const item of node.values) if (item.kind === "Enum") byName.set(item.value, item);
    return output.map((item, i) => withMarkers(item, byName.get(item) ?? node.values[i]));
  }
  if (node?.kind !== "Object" || !isPlainObject(output)) return output;
  const fields = new Map(node.fields.map(({ name, value }) => [name, value]));
  return Object.fromEntries(
    Object.entries(output).map(([name, value]) => [name, withMarkers(value, fields.get(name))]),
  );
}

function parseVariables(
  given: ValueNode,
  rule: z.core.$ZodType,
  values: ReadonlyMap<string, unknown>,
  report: (fault: Fault) => void,
): Map<string, unknown> {
  const uses = variablesIn(given, []);
  const outcome = applyToAll(rule, toSourceValue(given, values));
  if (outcome.faults) {
    // A variable that is not in `values` is reported elsewhere, or a later `.args` replaced it.
    const absent = uses.filter(({ name }) => !values.has(name));
    const isExcused = ({ path = [] }: Fault): boolean =>
      absent.some((use) => use.path.every((key, i) => path[i] === key));
    outcome.faults.filter((fault) => !isExcused(fault)).forEach(report);
    return new Map();
  }
  const outputs = uses.map(({ name, path }) => [name, path.reduce(child, outcome.output)] as const);
  return new Map(outputs.filter(([name, output]) => values.has(name) && output !== undefined));
}

function child(parent: unknown, key: PropertyKey): unknown {
  return isRecord(parent) || isList(parent) ? Reflect.get(parent, key) : undefined;
}

function variablesIn(node: ValueNode, path: Path): { name: string; path: Path }[] {
  if (node.kind === "Variable") return [{ name: node.name, path }];
  if (node.kind === "List") {
    return node.values.flatMap((item, i) => variablesIn(item, [...path, i]));
  }
  if (node.kind !== "Object") return [];
  return node.fields.flatMap(({ name, value }) => variablesIn(value, [...path, name]));
}
