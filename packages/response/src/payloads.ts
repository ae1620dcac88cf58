import {
  getOwn,
  isList,
  isRecord,
  MutationError,
  type Data,
  type InjectedRole,
  type PayloadError,
} from "@querent/ast";

import type { Entry, Injected, Plan } from "./plan";

type Path = readonly (string | number)[];

/** Throws a `MutationError` for the first `.orThrow()` payload that is null or reports a failure. */
export function checkPayloads(data: Data, root: Plan): void {
  function visitMembers(source: Data, { entries }: Plan, path: Path): void {
    for (const entry of entries) {
      if (!entry.isPayload && !entry.plan?.hasPayloads) continue;
      visit(getOwn(source, entry.key), entry, [...path, entry.key]);
    }
  }

  function visit(value: unknown, entry: Entry, path: Path): void {
    const { plan, isPayload } = entry;
    if (plan && isList(value)) {
      for (const [index, item] of value.entries()) visit(item, entry, [...path, index]);
      return;
    }
    // A null around a payload hides the payload, which is no better than a null in its place.
    if (value === null) fail(path, []);
    const failure = isPayload && plan && isRecord(value) ? failureIn(value, plan) : undefined;
    if (failure) fail(path, failure.errors);
    if (plan && isRecord(value)) visitMembers(value, plan, path);
  }

  function fail(path: Path, errors: readonly PayloadError[]): never {
    throw new MutationError({ path, errors, data: asSelected(data, root) });
  }

  visitMembers(data, root, []);
}

/** `undefined` if the payload has succeeded. A failure may come with no errors. */
function failureIn(payload: Data, plan: Plan): { errors: PayloadError[] } | undefined {
  if (sentFor("failure", payload, plan).length > 0) return { errors: [unaliased(payload, plan)] };
  // Data that a test has made up has these fields under their own names.
  const hasAliases = plan.injected.some(({ key }) => key in payload);
  for (const { role, key, name, plan: inner } of plan.injected) {
    const value = getOwn(payload, hasAliases ? key : name);
    if (value === undefined) continue;
    const errors = isList(value) ? value : value ? [value] : [];
    if (role === "errors" && errors.length > 0) {
      return {
        errors: errors.filter((error) => error !== null).map((error) => toError(error, inner)),
      };
    }
    if (role === "success" && value !== true) return { errors: [] };
  }
  return undefined;
}

function sentFor(wanted: InjectedRole, source: Data, { injected }: Plan): Injected[] {
  return injected.filter(({ role, key }) => role === wanted && source[key] !== undefined);
}

/** The fields of an error that is a member of a union, under their own names. */
function unaliased(error: Data, plan: Plan): Data {
  return Object.fromEntries(
    sentFor("failure", error, plan).map(({ name, key }) => [name, error[key]]),
  );
}

function toError(error: unknown, plan: Plan | undefined): PayloadError {
  if (!isRecord(error)) return { message: String(error) };
  if (plan && sentFor("failure", error, plan).length > 0) return unaliased(error, plan);
  return asSelected(error, plan) as Data; // an object stays one
}

/** A copy with only the keys that the user selected. */
function asSelected(value: unknown, plan: Plan | undefined): unknown {
  if (plan && isList(value)) return value.map((item) => asSelected(item, plan));
  if (!plan || !isRecord(value)) return value;
  const present = plan.entries.filter(({ key }) => Object.hasOwn(value, key));
  return Object.fromEntries(present.map(({ key, plan }) => [key, asSelected(value[key], plan)]));
}
