import { refuse, type Data } from "@querent/ast";
import {
  CHECKED,
  coerceVariables,
  PREPARED,
  type PayloadChecks,
  type Prepared,
} from "@querent/serializer";

/** An operation with checked variables. */
export interface Call {
  /** It may come from another copy of the package. */
  readonly op: {
    readonly [PREPARED]: Prepared;
    [CHECKED](which: PayloadChecks): Call["op"];
    parse(data: unknown, options?: { readonly dropNulls?: boolean | undefined }): unknown;
  };
  readonly prepared: Prepared;
  readonly variables: Data;
}

export function toOperation(op: unknown): Call["op"] {
  if (typeof op === "object" && op !== null && PREPARED in op) return op as Call["op"]; // only operations have the symbol
  const problem =
    "Expected an operation. Pass what Q.query(), Q.mutation() or Q.subscription() returns.";
  refuse({ code: "invalid-call", problem });
}

/** `checks` says which of a mutation's payloads are checked, beside those that have `.orThrow()`. */
export function toCall(given: unknown, variables: unknown, checks?: PayloadChecks): Call {
  let op = toOperation(given);
  if (checks && op[PREPARED].node.operation === "mutation") op = op[CHECKED](checks);
  const prepared = op[PREPARED];
  return { op, prepared, variables: coerceVariables(prepared, variables) };
}
