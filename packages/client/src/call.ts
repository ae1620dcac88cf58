import { refuse, type Data, type OperationNode } from "@querent/ast";
import { coerceVariables, PREPARED, type Prepared } from "@querent/serializer";

import { ResponseError } from "./errors";
import type { Received } from "./http/transport";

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

/** An operation's tree with the values of its variables, of which it may use only some. */
export interface Part {
  readonly node: OperationNode;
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

export function dataOrThrow({ reply, retryAt }: Received): Data {
  if (reply.errors) throw new ResponseError(reply, retryAt);
  return reply.data as Data; // a reply without errors always has an object
}
