import { refuseCall } from "@querent/ast";
import { fullSize } from "@querent/paging";
import { requestOf } from "@querent/serializer";

import { withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { Execution } from "../execute/execution";
import { restoreFloats } from "../execute/floats";
import { Loop } from "../execute/loop";
import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import type { Reply } from "../reply";
import type { Options } from "../types";

export async function run(engine: Engine, call: Call, options: Options): Promise<unknown> {
  refuseSubscription(call);
  const execution = new Execution(call, engine, options);
  if (execution.pager) await new Loop(engine, options, true).run([execution]);
  else {
    // Without `.all()` there is nothing to fit, and it must not push other operations out of the learned limits.
    execution.accept(await post(engine, call, options), execution.first.write(fullSize));
    await execution.report();
  }
  return execution.result();
}

export async function send(engine: Engine, call: Call, options: Options): Promise<Reply> {
  refuseSubscription(call);
  const { prepared, variables } = call;
  const { reply, error, hasLargeIntegers } = await post(engine, call, options);
  if (!reply) throw withRequest(error(), () => requestOf(prepared, variables));
  if (hasLargeIntegers) restoreFloats(reply.data, prepared.node, prepared.schema);
  return reply;
}

function post({ transport }: Engine, call: Call, options: Options): Promise<Outcome> {
  const request = requestOf(call.prepared, call.variables);
  const writes = countWrites(call.prepared.node);
  return transport.send(request, { ...options, writes }).catch((error: unknown) => {
    options.signal?.throwIfAborted();
    throw withRequest(error, () => request);
  });
}

function refuseSubscription({ prepared }: Call): void {
  if (prepared.node.operation !== "subscription") return;
  refuseCall("A subscription has many results. Use client.subscribe().");
}
