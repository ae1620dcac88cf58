import { refuseCall } from "@querent/ast";
import { fullSize } from "@querent/paging";

import { NetworkError, ResponseError, withRequest } from "../errors";
import type { Call } from "../execute/call";
import type { Engine } from "../execute/engine";
import { Execution } from "../execute/execution";
import { Loop } from "../execute/loop";
import { requestFor } from "../execute/merge";
import { Secrets } from "../http/secrets";
import { toReply } from "../reply";
import type { Options } from "../types";
import { events } from "./subscription-events";

const NO_TRANSPORT =
  "subscribe() needs the client's subscriptions option. Pass a graphql-ws or graphql-sse client.";

export async function* subscribe(
  engine: Engine,
  call: Call,
  options: Options & { readonly signal: AbortSignal },
): AsyncGenerator<unknown, void> {
  const { url, subscriptions, onEvent } = engine.settings;
  if (!subscriptions) refuseCall(NO_TRANSPORT);
  const request = requestFor(new Execution(call, engine, options).first.write(fullSize));
  onEvent?.({ type: "request", operationName: request.operationName, attempt: 1 });
  const secrets = new Secrets(url, {}, request);
  try {
    for await (const event of events(subscriptions, request, secrets, options.signal)) {
      const raw = toReply(event, 200, new Headers());
      const reply = raw?.errors ? secrets.hideInReply(raw) : raw;
      if (!reply) {
        throw new NetworkError("The subscription sent an event that is no GraphQL response.");
      }
      const execution = new Execution(call, engine, options);
      const outcome = { reply, error: () => new ResponseError(reply) };
      execution.accept(outcome, execution.first.write(fullSize));
      await execution.report();
      if (execution.pager) await new Loop(engine, options).run([execution]);
      yield execution.result();
    }
  } catch (error) {
    throw withRequest(error, () => request);
  }
}
