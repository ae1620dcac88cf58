import {
  collectFields,
  didYouMean,
  fieldNode,
  quote,
  type FieldNode,
  type OrThrowNode,
  type SelectionNode,
} from "@querent/ast";
import type { FieldDefinition, Report, Schema } from "@querent/schema";

import { withPayloadChecks } from "./check-payloads";
import { failureFieldsOf, statusField } from "./failure-fields";
import { injected } from "./injected";

/** The selection of a field that has `.orThrow()`, with the fields that it adds, or what is wrong. */
export function withOrThrow(
  selections: readonly SelectionNode[],
  options: OrThrowNode,
  schema: Schema,
  definition: FieldDefinition,
): readonly SelectionNode[] | string {
  const named = namedReports(options);
  const problem = named.map((report) => problemWith(report, definition, schema)).find(Boolean);
  if (problem) return problem;
  const payload = definition.composite;
  if (!payload) return selections;

  const isNamed = named.length > 0;
  const own = isNamed ? selections : withPayloadChecks(selections, payload, schema, "all");
  const added = failureFieldsOf(schema, payload, isNamed ? named : undefined);
  // A union's `__typename` shows a member that the module does not know.
  const needsFiller = payload.isUnion ? added.length === 0 : own.length + added.length === 0;
  return [...own, ...(needsFiller ? [injected("filler")] : added)];
}

/** The same without a schema. */
export function withNamedOrThrow(
  selections: readonly SelectionNode[],
  options: OrThrowNode,
): readonly SelectionNode[] | string {
  const named = namedReports(options);
  if (named.length === 0) {
    return '.orThrow() cannot tell where this payload reports a failure. Pass { errors: "userErrors" } or { success: "success" }, or use a generated Q.';
  }
  return [...selections, ...named.flatMap((report, index) => fieldsFor(report, selections, index))];
}

/** Only the user's own selection can show that the errors are strings, or that there is more than a message. */
function fieldsFor(report: Report, beside: readonly SelectionNode[], index: number): FieldNode[] {
  const { role, name } = report;
  const fields = [...collectFields(beside).values()].flat().map(({ field }) => field);
  const own = fields.filter((field) => field.name === name);
  const below = own.flatMap(({ selections }) => selections);
  if (role === "errors") {
    return [injected(role, name, "", own.length > 0 ? below : [fieldNode("message")])];
  }
  if (role === "status") {
    const inner = report.reports.flatMap((one) => fieldsFor(one, below, index));
    return [statusField(name, String(index), inner, true)];
  }
  const reasons = ["message", "error"].filter((reason) =>
    fields.some((field) => field.name === reason && field.selections.length === 0),
  );
  return [
    injected(role, name, "", [], { equals: report.equals }),
    ...reasons.map((reason) => injected("reason", reason, reason)),
  ];
}

function namedReports({ errors, success, equals }: OrThrowNode): Report[] {
  const at = (path: string, toReport: (name: string) => Report): Report => {
    const names = path.split(".");
    return names
      .slice(0, -1)
      .reduceRight<Report>(
        (inner, name) => ({ role: "status", name, reports: [inner] }),
        toReport(names.at(-1) ?? path),
      );
  };
  return [
    ...(errors ? [at(errors, (name) => ({ role: "errors", name }))] : []),
    ...(success ? [at(success, (name) => ({ role: "success", name, equals }))] : []),
  ];
}

function problemWith(report: Report, parent: FieldDefinition, schema: Schema): string | undefined {
  const { role, name } = report;
  const field = parent.composite?.field(name);
  if (!field) {
    const hint = didYouMean(name, parent.composite?.fieldNames() ?? []);
    return `.orThrow() names ${quote(name)}, but ${parent.type.name} has no such field.${hint}`;
  }
  if (role === "status") return report.reports.map((one) => problemWith(one, field, schema))[0];
  if (role === "errors") return undefined;

  const { equals } = report;
  const { item, text, name: typeName } = field.type;
  const type = schema.type(typeName);
  if (equals === undefined) {
    if (!item && typeName === "Boolean") return undefined;
    return `.orThrow()'s success must name a Boolean, and ${quote(name)} is of type ${text}. For an enum or a string, add equals.`;
  }
  if (item || (type?.kind !== "enum" && typeName !== "String")) {
    return `.orThrow()'s equals needs an enum or a string, and ${quote(name)} is of type ${text}. Remove equals.`;
  }
  if (type?.kind !== "enum" || type.values.includes(equals)) return undefined;
  return `.orThrow()'s equals is no value of ${typeName}. Use one of ${type.values.join(", ")}.`;
}
