import { refuse, type Data } from "@querent/ast";
import { withUnsizedChecks } from "@querent/paging";
import {
  CHECKED,
  coerceVariables,
  effectiveVariables,
  PREPARED,
  rewritten,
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
  /** Whether `prepared` has flags that `checkUnsized` must read. */
  readonly hasUnsized?: boolean;
}

/** Whether a query has a connection without a size, if its variables have no values. */
const mayBeUnsized = new WeakMap<Prepared, boolean>();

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
  const call = { op, prepared, variables: coerceVariables(prepared, variables) };
  const { node, schema } = prepared;
  if (!checks || !schema || node.operation !== "query") return call;
  const may = mayBeUnsized.get(prepared) ?? !!withUnsizedChecks(node, schema, new Map());
  mayBeUnsized.set(prepared, may);
  const checked = may && withUnsizedChecks(node, schema, effectiveVariables(node, call.variables));
  return checked ? { ...call, prepared: rewritten(prepared, checked), hasUnsized: true } : call;
}
