import {
  checkDepth,
  describeKind,
  getOwn,
  isList,
  isRecord,
  Issues,
  ResultError,
  setOwn,
  type Data,
} from "@querent/ast";
import { applyRule } from "@querent/schema";
import type * as z from "zod";

import { withDoubles } from "./doubles";
import { checkPayloads } from "./payloads";
import type { Connection, Entry, Plan, Wrapper } from "./plan";

/** Strips and decodes a response's `data`, guided by the query. Keys that it did not select are left out. */
export function parseData(data: unknown, plan: Plan, dropNulls: boolean): Data {
  if (!isRecord(data)) {
    const message = `Expected the response's data, an object, but got ${describeKind(data)}.`;
    throw new ResultError([{ code: "invalid-value", path: [], message }]);
  }
  const isEnvelope =
    isRecord(data.data) && plan.entries.every(({ key }) => !Object.hasOwn(data, key));
  if (isEnvelope) {
    const message = "Expected the response's data, but got the whole response. Pass response.data.";
    throw new ResultError([{ code: "invalid-value", path: [], message }]);
  }
  if (plan.hasChecks) checkPayloads(data, plan);
  return new QueryStripper(dropNulls).members(data, plan.entries, 0);
}

/** Checks a value against a user's zod schema, and returns its output. */
export function checkResult(
  rule: z.core.$ZodType,
  value: unknown,
  path: readonly PropertyKey[] = [],
): unknown {
  const outcome = applyRule(rule, value);
  if (!outcome.faults) return outcome.output;
  const asNumbers = withDoubles(value, outcome.faults);
  const second = asNumbers === value ? undefined : applyRule(rule, asNumbers);
  if (second && !second.faults) return second.output;
  const issues = new Issues();
  for (const fault of outcome.faults) {
    const steps = [...path, ...(fault.path ?? [])];
    issues.addFault({ ...fault, path: ["result", ...steps] }, undefined);
  }
  const found = issues.found.map((issue) => ({ ...issue, path: issue.path.slice(1) }));
  throw new ResultError(found, { cause: outcome.cause });
}

class QueryStripper {
  /** The keys and indices that lead to the value in hand, by depth: for errors only. */
  readonly #trail: (string | number)[] = [];

  constructor(private readonly dropNulls: boolean) {}

  members(source: Data, entries: readonly Entry[], depth: number): Data {
    const result: Data = {};
    for (const entry of entries) {
      const value = read(source, entry.key);
      if (value !== undefined) setOwn(result, entry.key, this.#entry(value, entry, depth));
      else if (entry.mustBePresent) {
        this.#trail[depth] = entry.key;
        this.#refuseNull(value, depth);
      }
    }
    return result;
  }

  #entry(
    value: unknown,
    { key, plan, scalar, isRequired, isPayload }: Entry,
    depth: number,
  ): unknown {
    if (!plan && !scalar && !isRequired) return value;
    this.#trail[depth] = key;
    const result = plan
      ? this.#value(value, plan, depth + 1)
      : scalar
        ? this.#decode(value, scalar.rule, scalar.listDepth, depth + 1)
        : value;
    if (result === null && (isRequired || isPayload)) this.#refuseNull(value, depth);
    // `checkPayloads` has found no null, so only an `.only()` can have put one in a list of payloads.
    if (isPayload && plan && isList(value) && [result].flat(Infinity).includes(null)) {
      this.#refuseNull(value, depth);
    }
    return result;
  }

  #refuseNull(sent: unknown, depth: number): never {
    const path = this.#trail.slice(0, depth + 1);
    const cause =
      sent === undefined || sent === null
        ? `the server sent ${sent === null ? "null" : "nothing"}`
        : "it became null, as an object does that matches no .only()";
    const issues = new Issues();
    issues.addFault(
      { code: "invalid-value", path, problem: `A value is required, but ${cause}.` },
      undefined,
    );
    throw new ResultError(issues.found);
  }

  #decode(value: unknown, rule: z.core.$ZodType, lists: number, depth: number): unknown {
    if (value === null) return null;
    if (lists === 0 || !isList(value)) return checkResult(rule, value, this.#trail.slice(0, depth));
    return value.map((item, index) => {
      this.#trail[depth] = index;
      return this.#decode(item, rule, lists - 1, depth + 1);
    });
  }

  #value(value: unknown, plan: Plan, depth: number): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (isList(value)) return this.#list(value, plan, depth);
    const source = value as Data; // only read, and any object can be
    if (plan.injected.length > 0 && isFilteredOut(source, plan)) return null;
    for (const connection of plan.connections) {
      const list = read(source, connection.inner.key);
      if ((list === null || isList(list)) && !hasAny(source, connection.rivals)) {
        return this.#connection(source, list, connection, depth);
      }
    }
    return plan.isFlat && hasOnly(source, plan.entries)
      ? source
      : this.members(source, plan.entries, depth);
  }

  #list(items: readonly unknown[], plan: Plan, depth: number): unknown[] {
    checkDepth(depth);
    return items.map((item, index) => {
      this.#trail[depth] = index;
      return this.#value(item, plan, depth + 1);
    });
  }

  #connection(
    source: Data,
    list: unknown[] | null,
    connection: Connection,
    depth: number,
  ): unknown {
    const result = hasOthers(source, connection) && this.members(source, connection.others, depth);
    this.#trail[depth] = connection.inner.key;
    if (list === null && connection.inner.isRequired) this.#refuseNull(list, depth);
    const nodes = list && this.#items(list, connection.inner, connection.edge, depth + 1);
    if (result) result.nodes = nodes;
    const stripped = result || nodes;
    if (stripped) for (const { key } of connection.tags) tag(stripped, key, read(source, key));
    return stripped;
  }

  #items(
    list: readonly unknown[],
    { plan, scalar }: Entry,
    edge: Wrapper | undefined,
    depth: number,
  ): unknown[] {
    // `map` makes a list of the right size, where `push` would leave room for more in each.
    const items = list.map((item, index) => {
      this.#trail[depth] = index;
      if (edge) {
        return isRecord(item) && plan && isFilteredOut(item, plan)
          ? null
          : this.#edge(item, edge, depth + 1);
      }
      if (plan) return this.#value(item, plan, depth + 1);
      return scalar ? this.#decode(item, scalar.rule, scalar.listDepth - 1, depth + 1) : item;
    });
    return this.dropNulls ? items.filter((item) => item !== null) : items;
  }

  #edge(source: unknown, edge: Wrapper, depth: number): unknown {
    if (!isRecord(source)) return source;
    const raw = read(source, edge.inner.key);
    // The node is missing only if a directive skipped it.
    const node = raw === undefined ? undefined : this.#entry(raw, edge.inner, depth);
    if (node === null || !hasOthers(source, edge)) return node ?? null;
    const $edge = this.members(source, edge.others, depth);
    // A node that is itself a bare connection now has another key, so it keeps `nodes`.
    return node === undefined || isRecord(node) ? { ...node, $edge } : { nodes: node, $edge };
  }
}

/** Whether an object is under an `.only()`, and matches none. */
function isFilteredOut(source: Data, { injected }: Plan): boolean {
  let isFiltered = false;
  for (const { key, role } of injected) {
    if (source[key] === undefined) continue;
    if (role === "match") return false;
    isFiltered ||= role === "filter";
  }
  return isFiltered;
}

/** A bare list stays a list, so there the type's name is a property that no loop meets. */
function tag(stripped: object, key: string, value: unknown): void {
  if (value === undefined || (isList(stripped) && key in stripped)) return;
  const enumerable = !isList(stripped);
  Object.defineProperty(stripped, key, { value, enumerable, writable: true, configurable: true });
}

/** JSON holds no functions, so one can only be `constructor` or the like, found on the prototype. */
function read(source: Data, key: string): unknown {
  const value = source[key];
  return typeof value === "function" || key === "__proto__" ? getOwn(source, key) : value;
}

function hasAny(source: Data, keys: readonly string[]): boolean {
  for (const key of keys) if (read(source, key) !== undefined) return true;
  return false;
}

function hasOthers(source: Data, { others, hasConditionalOthers }: Wrapper): boolean {
  if (hasConditionalOthers) return true;
  for (const { key } of others) if (read(source, key) !== undefined) return true;
  return false;
}

/** Servers answer in the order asked, which makes this a cheap test. Any doubt only costs a copy. */
function hasOnly(source: Data, entries: readonly Entry[]): boolean {
  let index = 0;
  for (const key in source) if (entries[index++]?.key !== key) return false;
  return true;
}
