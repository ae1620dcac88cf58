import { refuse, type Data } from "@querent/ast";
import { coerceVariables, PREPARED, type Prepared } from "@querent/serializer";

/** An operation, from this copy of the package or another. */
interface Runnable {
  readonly [PREPARED]: Prepared;
  parse(data: unknown, options?: { readonly dropNulls?: boolean | undefined }): unknown;
}

/** An operation with checked variables. */
export interface Call {
  readonly op: Runnable;
  readonly prepared: Prepared;
  readonly variables: Data;
}

export function toRunnable(op: unknown): Runnable {
  if (typeof op === "object" && op !== null && PREPARED in op) return op as Runnable; // only operations have the symbol
  const problem =
    "Expected an operation. Pass what Q.query(), Q.mutation() or Q.subscription() returns.";
  refuse({ code: "invalid-call", problem });
}

export function toCall(given: unknown, variables: unknown): Call {
  const op = toRunnable(given);
  const prepared = op[PREPARED];
  return { op, prepared, variables: coerceVariables(prepared, variables) };
}
