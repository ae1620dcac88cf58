import { refuse, type Data } from "@querent/ast";
import { coerceVariables, PREPARED, type Prepared } from "@querent/serializer";

/** An operation with checked variables. */
export interface Call {
  /** It may come from another copy of the package. */
  readonly op: {
    readonly [PREPARED]: Prepared;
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

export function toCall(given: unknown, variables: unknown): Call {
  const op = toOperation(given);
  const prepared = op[PREPARED];
  return { op, prepared, variables: coerceVariables(prepared, variables) };
}
