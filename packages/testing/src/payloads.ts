import { isList } from "@querent/ast";
import { errorListsOf, successFlagsOf, type CompositeType } from "@querent/schema";
import { aliasFor } from "@querent/serializer";
import { OperationTypeNode, type GraphQLResolveInfo } from "graphql";

import { read, type Thing } from "./thing";

/** The value of a payload's field that the data leaves out, such that the payload reports success unless it has errors. */
export function successByDefault(
  { data }: Thing,
  payload: CompositeType | undefined,
  { operation, fieldName, fieldNodes }: GraphQLResolveInfo,
): unknown {
  if (!payload || operation.operation !== OperationTypeNode.MUTATION) return undefined;
  // The alias shows a field that `.orThrow()` was told of by name.
  const alias = fieldNodes[0]?.alias?.value ?? "";
  if (alias.startsWith(aliasFor("errors")) && !payload.field(fieldName)?.type.item) return null;
  if (!alias.startsWith(aliasFor("success")) && !successFlagsOf(payload).includes(fieldName)) {
    return undefined;
  }
  return !errorListsOf(payload).some((name) => {
    const errors = read(data, name);
    return isList(errors) && errors.length > 0;
  });
}
