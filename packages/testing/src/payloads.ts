import { isList } from "@querent/ast";
import { reportsOf, type Schema } from "@querent/schema";
import { aliasFor } from "@querent/serializer";
import { OperationTypeNode, type GraphQLResolveInfo } from "graphql";

import { read, type Thing } from "./thing";

const NO_ERROR: Readonly<Record<string, unknown>> = { "String!": "", "Boolean!": false, "Int!": 0 };

/** The value of a payload's field that the data leaves out, such that the payload reports success unless it has errors. */
export function successByDefault(
  { data }: Thing,
  schema: Schema,
  { operation, parentType, fieldName, fieldNodes }: GraphQLResolveInfo,
): unknown {
  const payload = schema.composite(parentType.name);
  const type = payload?.field(fieldName)?.type;
  if (!payload || !type || operation.operation !== OperationTypeNode.MUTATION) return undefined;
  const reports = reportsOf(schema, payload);
  const report = reports.find(({ name }) => name === fieldName);
  // The alias shows a field that `.orThrow()` was told of by name.
  const isA = (role: "errors" | "success"): boolean =>
    report?.role === role || !!fieldNodes[0]?.alias?.value.startsWith(aliasFor(role));

  if (isA("errors")) return type.item ? undefined : (NO_ERROR[type.text] ?? null);
  if (report?.role === "success" && report.equals) return report.equals;
  if (!isA("success") || type.name !== "Boolean") return undefined;
  return !reports.some(({ role, name }) => {
    const errors = role === "errors" && read(data, name);
    return isList(errors) ? errors.length > 0 : !!errors;
  });
}
