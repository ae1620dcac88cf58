import {
  at,
  describeKind,
  getOwn,
  isDate,
  isFile,
  isInexactInJSON,
  isPlainObject,
  isRecord,
  isUnusable,
  Issues,
  keepOmitted,
  refuseCall,
  setOwn,
  someValue,
  sourceOf,
  throwIfAny,
  toJSONValue,
  toSourceValue,
  toValueNode,
  type Data,
  type OperationNode,
  type Place,
  type ValueNode,
} from "@querent/ast";
import { Coercion, parseTypeRef } from "@querent/schema";

import { checkFiltersIn } from "./filters";
import type { Prepared } from "./prepare";

/** The body of a GraphQL request. */
export interface GraphQLRequest {
  query: string;
  operationName?: string;
  variables?: Record<string, unknown>;
}

export function requestOf({ node, text }: Prepared, variables: Data): GraphQLRequest {
  const request: GraphQLRequest = { query: text };
  if (node.name !== undefined) request.operationName = node.name;
  if (Object.keys(variables).length > 0) request.variables = variables;
  return request;
}

/**
 * Checks the values of an operation's variables, and returns them as JSON.
 *
 * https://spec.graphql.org/September2025/#sec-Coercing-Variable-Values
 */
export function coerceVariables(
  prepared: Prepared,
  input: unknown,
  options?: { allowMissing: boolean },
): Data {
  const given = readVariables(prepared, input ?? {});
  const issues = new Issues();
  reportUnknown(prepared, given, issues);
  const values = prepared.rules.length > 0 ? applyRules(prepared, given, issues) : given;

  const { schema, slots } = prepared;
  const coercion = new Coercion(schema, issues, "variable");
  const variables: Data = {};
  let defaults: Defaults | undefined;
  for (const { name, type = "", default: fallback } of prepared.node.variables) {
    const place = at(undefined, "variable", name);
    const raw = getOwn(values, name);
    let value = raw === undefined ? undefined : toValueNode(raw);
    if (value) {
      const node = coercion.value(value, parseTypeRef(type), place);
      reportUnsendable(node, place, issues);
      setOwn(variables, name, toJSONValue(node));
    } else if (options?.allowMissing) {
      continue;
    } else if (type.endsWith("!") && !fallback) {
      const problem = `The variable is required (${type}). Pass a value for it.`;
      issues.add("missing-variable", place, problem);
      continue;
    }
    if (!slots) continue;

    // The value as the user wrote it still shows what was `undefined` in it.
    const own = getOwn(given, name);
    if (own === undefined) {
      const written = fallback && (defaults ??= defaultsOf(prepared)).get(name);
      value = value ? keepOmitted(value, written) : written;
    } else if (value && own !== raw) value = keepOmitted(value, toValueNode(own));
    checkFiltersIn({ name, type, value }, slots.get(name) ?? [], schema, issues);
  }
  throwIfAny(issues);
  return variables;
}

type Defaults = ReadonlyMap<string, ValueNode | undefined>;

/** As the user wrote them, before any codec encoded them. */
function defaultsOf({ declared }: Prepared): Defaults {
  return new Map(declared.map((variable) => [variable.name, variable.default]));
}

/** An instance of a class is read by its properties, so that a getter counts. */
function readVariables({ node }: Prepared, given: unknown): Data {
  if (isPlainObject(given) && typeof given.then !== "function") return given;
  const isPromise = isRecord(given) && typeof given.then === "function";
  if (!isRecord(given) || isPromise || Symbol.iterator in given || isDate(given)) {
    const advice = isPromise ? "Await it first." : "Pass an object with a key for each variable.";
    const problem = `Variables must be an object, but got ${describeKind(given)}. ${advice}`;
    refuseCall(problem);
  }
  const values: Data = {};
  let hasGetters = false;
  for (const { name } of node.variables) {
    const value = name === "__proto__" ? undefined : given[name];
    const isInherited = !Object.hasOwn(given, name) && name in given;
    if (isInherited && typeof value === "function") continue;
    hasGetters ||= isInherited;
    setOwn(values, name, value);
  }
  // Beside getters, an instance's other fields are what those read, and no misspelt variables.
  return hasGetters ? values : { ...given };
}

/** The values that the server will use: those sent, and the defaults of the others. */
export function effectiveVariables(node: OperationNode, sent: Data): Map<string, unknown> {
  const values = new Map(Object.entries(sent));
  for (const { name, default: fallback } of node.variables) {
    if (fallback && !values.has(name)) values.set(name, toJSONValue(fallback));
  }
  return values;
}

const OPTION_NAMES = [
  "hoist",
  "signal",
  "headers",
  "dropNulls",
  "cursor",
  "onError",
  "prefetch",
  "until",
  "idempotent",
];

function reportUnknown({ node, declared }: Prepared, given: Data, issues: Issues): void {
  const known = new Set<string>();
  for (const { name } of node.variables) known.add(name);
  for (const { name } of declared) known.add(name);
  for (const name of Object.keys(given)) {
    if (known.has(name) || given[name] === undefined) continue;
    const advice = OPTION_NAMES.includes(name)
      ? " Options go after the variables."
      : " Leave it out, or declare it with .vars() if it is used only at times.";
    const problem = `The operation has no such variable.${issues.suggest(name, known) || advice}`;
    issues.add("unknown-variable", at(undefined, "variable", name), problem);
  }
}

/** Passes variables through the rules of the arguments that they stand in. */
function applyRules(prepared: Prepared, given: Data, issues: Issues): Data {
  const { node, rules } = prepared;
  const defaults = defaultsOf(prepared);
  const values = new Map<string, unknown>();
  for (const { name, type } of node.variables) {
    const value = getOwn(given, name);
    const source = value === undefined ? defaults.get(name) : toValueNode(value);
    // A value that is missing or unusable is reported as that, once.
    const isUsable = source ? !someValue(source, isUnusable) : !type?.endsWith("!");
    if (isUsable) values.set(name, source && toSourceValue(source));
  }
  const outputs: Data = { ...given };
  for (const { rules: rule, place } of rules) {
    const made = rule.checkVariables?.(values, (fault) =>
      issues.addFault(fault, place, "argument"),
    );
    for (const [name, output] of made ?? []) {
      // The server knows a default already, unless the rules changed it.
      const isSent = getOwn(given, name) !== undefined || output !== values.get(name);
      if (isSent) setOwn(outputs, name, output);
    }
  }
  return outputs;
}

function reportUnsendable(node: ValueNode, place: Place, issues: Issues): void {
  if (node.kind === "List") {
    node.values.forEach((value, i) => reportUnsendable(value, at(place, "member", i), issues));
  } else if (node.kind === "Object") {
    for (const { name, value } of node.fields) {
      reportUnsendable(value, at(place, "member", name), issues);
    }
  } else if (node.kind === "Variable") {
    issues.add(
      "invalid-value",
      place,
      "A variable's value cannot hold Q.var(). Pass the value itself.",
    );
  } else if (isInexactInJSON(node)) {
    issues.add(
      "invalid-value",
      place,
      "JSON cannot carry a Q.float() exactly. Pass a number, or a string.",
    );
  } else if (node.kind === "Invalid" && !isFile(sourceOf(node))) {
    issues.addFault(node.fault, place);
  }
}
