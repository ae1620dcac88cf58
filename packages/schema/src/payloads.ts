// The conventions by which servers report a failed mutation in its payload, with no top-level error.

import type { CompositeType } from "./definitions";
import type { Schema } from "./schema";

/** Shopify has `userErrors` or a longer name. GitLab and Saleor have `errors`. */
const ERROR_LIST = /^(?:userErrors|errors|.+UserErrors)$/;
const SUCCESS_FLAG = /^(?:success|ok)$/;

/** The fields that pass a test and need no argument. Deprecated ones count only if there are no others. */
function currentFields(payload: CompositeType, test: (name: string) => boolean): string[] {
  const found = payload
    .fieldNames()
    .filter((name) => test(name) && payload.field(name)?.args.required.length === 0);
  const current = found.filter((name) => !payload.deprecated.includes(name));
  return current.length > 0 ? current : found;
}

export function errorListsOf(payload: CompositeType): string[] {
  return currentFields(
    payload,
    (name) => ERROR_LIST.test(name) && !!payload.field(name)?.type.item,
  );
}

export function successFlagsOf(payload: CompositeType): string[] {
  const isBoolean = (name: string): boolean =>
    /^Boolean!?$/.test(payload.field(name)?.type.text ?? "");
  return currentFields(payload, (name) => SUCCESS_FLAG.test(name) && isBoolean(name));
}

/** The members of a union or interface that implement an interface with `Error` in its name, as Vendure's do. */
export function errorMembersOf(schema: Schema, payload: CompositeType): CompositeType[] {
  if (!payload.isAbstract) return [];
  const interfaces = schema
    .typeNames()
    .flatMap((name) => (name.includes("Error") && schema.composite(name)) || [])
    .filter((type) => type.isAbstract && !type.isUnion);
  const members = [...payload.members].filter((name) =>
    interfaces.some((type) => type.members.has(name)),
  );
  // If every member implements such an interface, the interface does not tell failure from success.
  if (members.length === payload.members.size) return [];
  return members.flatMap((name) => schema.composite(name) ?? []);
}
