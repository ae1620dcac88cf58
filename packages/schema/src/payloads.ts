// The conventions by which servers report a failed mutation in its payload, with no top-level error.

import type { CompositeType, FieldDefinition } from "./definitions";
import { isEntity } from "./entities";
import { builtInScalar } from "./scalars";
import type { Schema } from "./schema";

/** Shopify has `userErrors` or a longer name. GitLab and Saleor have `errors`. */
const ERROR_LIST = /^(?:userErrors|errors|.+UserErrors)$/;
const SUCCESS_FLAG = /^(?:ok|success|succeeded|successful|isSuccess|isSuccessful|is_success)$/;
const PAYLOAD_TYPE = /(?:Payload|Response|Result|Output|Reply)$/;
const STATUS_FIELD = /^(?:response)?(?:results?|status|responses?|outcomes?)$/i;

/** Whether a field's name is one under which payloads report a failure. */
export const mayReportFailure = (name: string): boolean =>
  name === "error" || ERROR_LIST.test(name) || SUCCESS_FLAG.test(name);

/** A field in which a payload reports a failure. */
export type Report =
  | { readonly role: "errors"; readonly name: string }
  | { readonly role: "success"; readonly name: string; readonly equals?: string | undefined }
  /** An object, or a list of them, that has such fields. */
  | { readonly role: "status"; readonly name: string; readonly reports: readonly Report[] };

const remembered = new WeakMap<CompositeType, readonly Report[]>();

/** The reports of a type, its own and those directly below it. An entity has none. */
export function reportsOf(schema: Schema, payload: CompositeType): readonly Report[] {
  let reports = remembered.get(payload);
  if (!reports) {
    const found = [...ownReports(schema, payload), ...statusObjects(schema, payload)];
    reports = found.length > 0 && !isEntity(schema, payload) ? found : [];
    remembered.set(payload, reports);
  }
  return reports;
}

function ownReports(schema: Schema, payload: CompositeType): Report[] {
  const errors = currentFields(payload, (name, { type }): Report | false => {
    // An `error` that is always there cannot tell anything by being there.
    const isOneError =
      name === "error" && (!type.nonNull || !!type.item || !!builtInScalar(type.name));
    return (isOneError || (ERROR_LIST.test(name) && !!type.item)) && { role: "errors", name };
  });
  const flags = currentFields(payload, (name, { type }): Report | false => {
    if (type.item) return false;
    if (SUCCESS_FLAG.test(name) && type.name === "Boolean") return { role: "success", name };
    const equals = name === "result" && successIn(schema, type.name);
    return !!equals && { role: "success", name, equals };
  });
  return [...errors, ...flags];
}

/** Vendure's deletions have a `result` that is `DELETED` or `NOT_DELETED`. */
function successIn(schema: Schema, name: string): string | undefined {
  const type = schema.type(name);
  const values = type?.kind === "enum" && type.values.length === 2 ? type.values : [];
  return values.find((value) => values.includes(`NOT_${value}`));
}

/**
 * A namespace such as `notes { clear { ok } }` looks like a payload with a status object, but selecting
 * its field would run a mutation. So a name must show that this is a payload, or the field a status.
 */
function statusObjects(schema: Schema, payload: CompositeType): Report[] {
  return currentFields(payload, (name, { composite, args }): Report | false => {
    const isSafe =
      args.byName.size === 0 && (PAYLOAD_TYPE.test(payload.name) || STATUS_FIELD.test(name));
    if (!composite || !isSafe || name === "error" || /errors$/i.test(name)) return false;
    const reports = ownReports(schema, composite);
    return reports.length > 0 && !isEntity(schema, composite) && { role: "status", name, reports };
  });
}

/** The reports among the fields that need no argument. Deprecated ones count only if there are no others. */
function currentFields(
  payload: CompositeType,
  toReport: (name: string, field: FieldDefinition) => Report | false,
): Report[] {
  const found = payload.fieldNames().flatMap((name) => {
    const field = payload.field(name);
    return (field?.args.required.length === 0 && toReport(name, field)) || [];
  });
  const current = found.filter(({ name }) => !payload.deprecated.includes(name));
  return current.length > 0 ? current : found;
}

/** The interfaces with `Error` in their name that members of a union or interface implement, as Vendure's do. */
export function errorInterfacesOf(schema: Schema, payload: CompositeType): CompositeType[] {
  if (!payload.isAbstract) return [];
  const interfaces = schema
    .typeNames()
    .flatMap((name) => (name.includes("Error") && schema.composite(name)) || [])
    .filter((type) => type.isAbstract && !type.isUnion && type.overlaps(payload));
  // If every member implements such an interface, the interface does not tell failure from success.
  const isError = (name: string): boolean => interfaces.some((type) => type.members.has(name));
  return [...payload.members].every(isError) ? [] : interfaces;
}

/** The members that implement one of those. Without any, a union's members such as `NotFoundError`, unless they have an id. */
export function errorMembersOf(schema: Schema, payload: CompositeType): CompositeType[] {
  const interfaces = errorInterfacesOf(schema, payload);
  const errors = membersOf(schema, payload).filter((member) =>
    interfaces.length > 0
      ? interfaces.some((type) => type.members.has(member.name))
      : payload.isUnion && member.name.endsWith("Error") && !member.field("id"),
  );
  return errors.length < payload.members.size ? errors : [];
}

export function membersOf(schema: Schema, { members }: CompositeType): CompositeType[] {
  return [...members].flatMap((name) => schema.composite(name) ?? []);
}
