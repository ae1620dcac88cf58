import {
  getOwn,
  isList,
  isRecord,
  MutationError,
  quote,
  ResultError,
  type Data,
  type InjectedRole,
  type PayloadError,
} from "@querent/ast";

import type { Entry, Injected, Plan } from "./plan";

type Path = readonly (string | number)[];

/** What a payload or a status object says of itself. */
interface Verdict {
  /** Set if it reports a failure, which may come with no errors. */
  errors?: PayloadError[];
  /** Whether some part of it reports success. */
  hasSuccess?: boolean;
}

/** Throws a `MutationError` for the first payload that reports a failure, or that has `.orThrow()` and is null. */
export function checkPayloads(data: Data, root: Plan): void {
  function visitMembers(source: Data, { entries }: Plan, path: Path): void {
    for (const entry of entries) {
      if (!entry.isPayload && !entry.plan?.hasChecks) continue;
      visit(getOwn(source, entry.key), entry, [...path, entry.key]);
    }
  }

  function visit(value: unknown, entry: Entry, path: Path): void {
    const { plan, isPayload, members } = entry;
    if (plan && isList(value)) {
      for (const [index, item] of value.entries()) visit(item, entry, [...path, index]);
      return;
    }
    // A null around a payload hides the payload, which is no better than a null in its place.
    if (value === null && (isPayload || plan?.hasPayloads)) fail(path, {});
    if (!plan || !isRecord(value)) return;
    const verdict = verdictOf(value, plan, isPayload);
    if (verdict.errors) fail(path, verdict);
    const typeName = value[sentFor("filler", value, plan)[0]?.key ?? "__typename"];
    if (members && typeof typeName === "string" && !members.has(typeName)) {
      const message = `${path.join(".")}: The payload is a ${quote(typeName)}, which the schema module does not know, so the mutation may or may not have succeeded. Generate the module again.`;
      throw new ResultError([{ code: "unknown-type", path, message }]);
    }
    visitMembers(value, plan, path);
  }

  function fail(path: Path, { errors = [], hasSuccess }: Verdict): never {
    throw new MutationError({ path, errors, data: asSelected(data, root) }, hasSuccess);
  }

  visitMembers(data, root, []);
}

/** A flag that is null says nothing, so it is a failure only where `.orThrow()` asks for a success. */
function verdictOf(payload: Data, plan: Plan, needsSuccess: boolean): Verdict {
  if (sentFor("failure", payload, plan).length > 0) return { errors: [unaliased(payload, plan)] };
  // Data that a test has made up has these fields under their own names.
  const hasAliases = plan.injected.some(({ key }) => key in payload);
  const read = ({ key, name }: Injected): unknown => getOwn(payload, hasAliases ? key : name);
  const reasons = (): PayloadError[] =>
    plan.injected
      .map((field) => field.role === "reason" && read(field))
      .flatMap((message) => (message && typeof message === "string" ? { message } : []))
      .slice(0, 1);

  const below: Verdict[] = [];
  const hasSuccess =
    plan.injected.some(
      (field) => field.role === "success" && read(field) === (field.equals ?? true),
    ) || showsWrittenRows(payload, plan);
  for (const field of plan.injected) {
    const { role, plan: inner, equals = true, isRequired } = field;
    const value = read(field);
    if (value === undefined) continue;
    const items = isList(value) ? value : value ? [value] : [];
    if (role === "errors" && items.length > 0) {
      const errors = items.filter((item) => item !== null).map((item) => toError(item, inner));
      return { errors: value === true ? reasons() : errors, hasSuccess };
    }
    if (role === "success" && value !== equals && (value !== null || needsSuccess)) {
      return { errors: reasons(), hasSuccess };
    }
    if (role !== "status" || !inner) continue;
    if (value === null && isRequired) return { errors: [] };
    const verdicts = items.filter(isRecord).map((item) => verdictOf(item, inner, needsSuccess));
    for (const verdict of verdicts) below.push(verdict);
  }
  const failed = below.filter(({ errors }) => errors);
  if (failed.length === 0) return {};
  return {
    errors: failed.flatMap(({ errors = [] }) => errors),
    hasSuccess: hasSuccess || below.some((one) => !one.errors || one.hasSuccess),
  };
}

/** A bulk write may count or list the rows that it wrote, beside the errors of the others. */
function showsWrittenRows(payload: Data, { entries, injected }: Plan): boolean {
  return entries.some(({ key, plan }) => {
    const value = payload[key];
    if (/err|fail|skip|warn/i.test(key) || injected.some(({ name }) => name === key)) return false;
    if (isList(value)) return !!plan && value.some(isRecord);
    return typeof value === "number" && value > 0 && /count|ed$|affected/i.test(key);
  });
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
