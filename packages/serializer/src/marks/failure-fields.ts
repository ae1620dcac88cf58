// The fields that are added to a payload, so that `op.parse` can tell whether it reports a failure.

import { fieldNode, inlineFragmentNode, type FieldNode, type SelectionNode } from "@querent/ast";
import {
  errorInterfacesOf,
  errorMembersOf,
  membersOf,
  reportsOf,
  scalarFieldsOf,
  type CompositeType,
  type Report,
  type Schema,
} from "@querent/schema";

import { injected } from "./injected";

/** `named` are the reports that the user named. Without them, the schema shows the server's convention. */
export function failureFieldsOf(
  schema: Schema,
  payload: CompositeType,
  named?: readonly Report[],
): SelectionNode[] {
  const own = reportingFields(schema, payload, named ?? reportsOf(schema, payload), !!named);
  if (!payload.isAbstract) return own;

  const failures = errorMembersOf(schema, payload);
  // A member of a union may have a convention of its own.
  const ofMembers = (own.length === 0 ? membersOf(schema, payload) : [])
    .filter((member) => !failures.includes(member))
    .map((member) =>
      inlineFragmentNode(member.name, reportingFields(schema, member, reportsOf(schema, member))),
    )
    .filter(({ selections }) => selections.length > 0);
  // The interfaces catch a member that the server has added since the module was generated.
  const ofFailures = fieldsOfEach(failures, errorInterfacesOf(schema, payload));
  const inFragments = [...ofMembers, ...ofFailures];
  // Some injected field must be in every payload that is checked, whichever member it is.
  return inFragments.length > 0 ? [injected("filler"), ...own, ...inFragments] : own;
}

/** Their aliases name the type, since namesakes in a union may differ. */
function reportingFields(
  schema: Schema,
  type: CompositeType,
  reports: readonly Report[],
  areNamed = false,
): FieldNode[] {
  const fields = reports.map((report, index) => {
    const { role, name } = report;
    const inner = type.field(name)?.composite;
    const suffix = `${type.name}_${name}${areNamed ? index : ""}`;
    if (role === "errors") return injected(role, name, suffix, errorFields(schema, inner));
    if (role === "success") return injected(role, name, suffix, [], { equals: report.equals });
    const below = inner ? reportingFields(schema, inner, report.reports, areNamed) : [];
    return statusField(name, suffix, below, areNamed);
  });
  const reasons = reports.some(({ role }) => role === "success") ? reasonsIn(type) : [];
  return [...fields, ...reasons.map((name) => injected("reason", name, `${type.name}_${name}`))];
}

/** If the user has named a flag inside it, a null in its place is no success either. */
export function statusField(
  name: string,
  suffix: string,
  below: readonly FieldNode[],
  isNamed: boolean,
): FieldNode {
  const hasFlag = below.some(({ marks }) => marks?.injected === "success" || marks?.required);
  return injected("status", name, suffix, below, isNamed && hasFlag ? { required: true } : {});
}

function reasonsIn(type: CompositeType): string[] {
  return ["message", "error"].filter((name) => {
    const field = type.field(name);
    return field?.type.name === "String" && field.args.required.length === 0;
  });
}

/** What to select of each error. Nothing, if the errors are strings. */
function errorFields(schema: Schema, error: CompositeType | undefined): SelectionNode[] {
  if (!error) return [];
  if (error.isUnion) return fieldsOfEach(membersOf(schema, error));
  const names = scalarFieldsOf(error);
  if (error.isAbstract || names.length === 0) names.unshift("__typename");
  return names.map((name) => fieldNode(name));
}

/**
 * The scalar fields of several types. Namesakes can share an alias only if they are of the same type. Some
 * servers limit the number of aliases, so a member does not repeat the fields of its interface.
 */
function fieldsOfEach(
  members: readonly CompositeType[],
  interfaces: readonly CompositeType[] = [],
): SelectionNode[] {
  const suffixes = new Map<string, string>();
  const namesOf = (type: CompositeType): string[] => ["__typename", ...scalarFieldsOf(type)];
  return [...interfaces, ...members].flatMap((type) => {
    const inherited = interfaces.filter((one) => one.members.has(type.name)).flatMap(namesOf);
    const fields = namesOf(type)
      .filter((name) => !inherited.includes(name))
      .map((name) => {
        const signature = `${name}: ${type.field(name)?.type.text}`;
        const suffix = suffixes.get(signature) ?? String(suffixes.size);
        suffixes.set(signature, suffix);
        return injected("failure", name, suffix);
      });
    return fields.length > 0 ? inlineFragmentNode(type.name, fields) : [];
  });
}
