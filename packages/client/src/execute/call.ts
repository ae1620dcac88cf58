import { obtain, refuseCall } from "@querent/ast";
import { withUnsizedChecks, type Operation } from "@querent/paging";
import {
  CHECKED,
  coerceVariables,
  effectiveVariables,
  hoist,
  HOISTABLE,
  PREPARED,
  rewritten,
  type PayloadChecks,
  type Prepared,
} from "@querent/serializer";

import type { Settings } from "../options";

/** An operation with checked variables. */
export interface Call extends Operation {
  /** It may come from another copy of the package. */
  readonly op: {
    readonly [PREPARED]: Prepared;
    readonly [HOISTABLE]: Call["op"];
    [CHECKED](which: PayloadChecks): Call["op"];
    parse(data: unknown, options?: { readonly dropNulls?: boolean | undefined }): unknown;
  };
  /** Whether `prepared` has flags that `checkUnsized` must read. */
  readonly hasUnsized?: boolean;
}

/** Whether a query has a connection without a size, if its variables have no values. */
const mayBeUnsized = new WeakMap<Prepared, boolean>();

export function toOperation(given: unknown, settings: Settings): Call["op"] {
  if (typeof given !== "object" || given === null || !(PREPARED in given)) {
    refuseCall(
      "Expected an operation. Pass what Q.query(), Q.mutation() or Q.subscription() returns.",
    );
  }
  const op = given as Call["op"]; // only operations have the symbol
  return settings.hoist ? op[HOISTABLE] : op;
}

/** `checks` says which of a mutation's payloads are checked, beside those that have `.orThrow()`. */
export function toCall(
  settings: Settings,
  given: unknown,
  variables: unknown,
  checks?: PayloadChecks,
): Call {
  let op = toOperation(given, settings);
  if (checks && op[PREPARED].node.operation === "mutation") op = op[CHECKED](checks);
  const prepared = op[PREPARED];
  const plain = { op, prepared, variables: coerceVariables(prepared, variables) };
  const call = checks ? withFlags(plain) : plain;
  const isHoisted = !!settings.hoist;
  if (!isHoisted) return call;
  const { form, values } = hoist(call.prepared);
  return { ...call, prepared: form, variables: { ...call.variables, ...values() }, isHoisted };
}

function withFlags(call: Call): Call {
  const { prepared, variables } = call;
  const { node, schema } = prepared;
  if (!schema || node.operation !== "query") return call;
  const may = obtain(mayBeUnsized, prepared, () => !!withUnsizedChecks(node, schema, new Map()));
  const checked = may && withUnsizedChecks(node, schema, effectiveVariables(node, variables));
  return checked ? { ...call, prepared: rewritten(prepared, checked), hasUnsized: true } : call;
}
