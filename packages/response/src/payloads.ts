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
    const errors =
      value === null ? [] : isPayload && plan && isRecord(value) && failureIn(value, plan);
    if (errors) throw new MutationError({ path, errors, data: asSelected(data, root) });
    if (plan && isRecord(value)) visitMembers(value, plan, path);
  }

  visitMembers(data, root, []);
}

/** The errors of a payload that has failed, which may be none. `undefined` if it has succeeded. */
function failureIn(payload: Data, plan: Plan): PayloadError[] | undefined {
  if (sentFor("failure", payload, plan).length > 0) return [unaliased(payload, plan)];
  for (const { key, plan: inner } of sentFor("errors", payload, plan)) {
    const errors = [payload[key]].flat().filter((error) => error !== null && error !== "");
    if (errors.length > 0) return errors.map((error) => toError(error, inner));
  }
  return sentFor("success", payload, plan).some(({ key }) => !payload[key]) ? [] : undefined;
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
  return plan?.entries.length === 0 ? unaliased(error, plan) : error;
}

/** A copy with only the keys that the user selected. */
function asSelected(value: unknown, plan: Plan | undefined): unknown {
  if (plan && isList(value)) return value.map((item) => asSelected(item, plan));
  if (!plan || !isRecord(value)) return value;
  const present = plan.entries.filter(({ key }) => Object.hasOwn(value, key));
  return Object.fromEntries(present.map(({ key, plan }) => [key, asSelected(value[key], plan)]));
}
