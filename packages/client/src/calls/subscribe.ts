import { refuse } from "@querent/ast";
import { fullSize } from "@querent/paging";
import { requestOf } from "@querent/serializer";

import { NetworkError, ResponseError, withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { execute } from "../execute/execute";
import { Execution, planOf } from "../execute/execution";
import { requestFor } from "../execute/merge";
import { Secrets } from "../http/secrets";
import { toReply } from "../reply";
import type { RunOptions } from "../types";
import { events } from "./subscription-events";

export async function* subscribe(
  engine: Engine,
  call: Call,
  options: RunOptions & { readonly signal: AbortSignal },
): AsyncGenerator<unknown, void> {
  const { url, subscriptions, onEvent } = engine.settings;
  if (!subscriptions) {
    const problem =
      "subscribe() needs the client's subscriptions option. Pass a graphql-ws or graphql-sse client.";
    refuse({ code: "invalid-call", problem });
  }
  const plan = call.prepared.paged ? planOf(call) : undefined;
  const paged = plan && new Execution(call, engine, options, plan).pagesDue()?.[0];
  const request = paged
    ? requestFor(paged.write(fullSize))
    : requestOf(call.prepared, call.variables);

  onEvent?.({ type: "request", operationName: request.operationName, attempt: 1 });
  const secrets = new Secrets(url, {}, request);
  try {
    for await (const event of events(subscriptions, request, secrets, options.signal)) {
      const raw = toReply(event, 200, new Headers());
      const reply = raw?.errors ? secrets.hideInReply(raw) : raw;
      if (!reply) {
        throw new NetworkError("The subscription sent an event that is no GraphQL response.");
      }
      const execution = new Execution(call, engine, options, plan);
      execution.accept({ reply, error: () => new ResponseError(reply) }, execution.pagesDue()?.[0]);
      await execution.report();
      if (plan) await execute(engine, [execution], { ...options, isOneOff: true });
      yield execution.result();
    }
  } catch (error) {
    throw withRequest(error, () => request);
  }
}
