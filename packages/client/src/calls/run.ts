import { refuse } from "@querent/ast";
import { requestOf } from "@querent/serializer";

import { withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { execute } from "../execute/execute";
import { Execution } from "../execute/execution";
import { restoreFloats } from "../execute/floats";
import { countWrites } from "../http/at-most-once";
import type { WriteOptions } from "../options";
import type { Reply } from "../reply";
import type { RunOptions } from "../types";

export async function run(
  engine: Engine,
  call: Call,
  options: RunOptions & WriteOptions,
): Promise<unknown> {
  refuseSubscription(call);
  const execution = new Execution(call, engine, options);
  await execute(engine, [execution], { ...options, isOneOff: false });
  return execution.result();
}

export async function send(
  { transport }: Engine,
  call: Call,
  options: WriteOptions,
): Promise<Reply> {
  refuseSubscription(call);
  const { prepared, variables } = call;
  const request = requestOf(prepared, variables);
  try {
    const writes = countWrites(prepared.node);
    const { reply, error, hasLargeIntegers } = await transport.send(request, {
      ...options,
      writes,
    });
    if (!reply) throw error();
    if (hasLargeIntegers) restoreFloats(reply.data, prepared.node, prepared.schema);
    return reply;
  } catch (error) {
    throw withRequest(error, () => request);
  }
}

function refuseSubscription({ prepared: { node } }: Call): void {
  if (node.operation !== "subscription") return;
  refuse({
    code: "invalid-call",
    problem: "A subscription has many results. Use client.subscribe().",
  });
}
