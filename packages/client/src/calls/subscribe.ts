import { isList, isRecord, refuse } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import { fullSize, type PageQuery } from "@querent/paging";
import { requestOf } from "@querent/serializer";

import type { Call } from "../execute/call";
import { NetworkError, ResponseError } from "../errors";
import { Secrets } from "../http/secrets";
import { waitFor, watch } from "../http/sleep";
import type { Engine } from "../execute/engine";
import { Execution, planOf } from "../execute/execution";
import { execute } from "../execute/execute";
import { requestFor } from "../execute/merge";
import type { SubscriptionTransport } from "../options";
import { toReply } from "../reply";
import type { RunOptions } from "../types";

export async function* subscribe(
  engine: Engine,
  call: Call,
  options: RunOptions,
): AsyncGenerator<unknown, void> {
  const { url, subscriptions, onEvent } = engine.settings;
  if (!subscriptions) {
    const problem =
      "subscribe() needs the client's subscriptions option. Pass a graphql-ws or graphql-sse client.";
    refuse({ code: "invalid-call", problem });
  }
  const plan = call.prepared.paged ? planOf(call) : undefined;
  const start = (): { execution: Execution; first: PageQuery | undefined } => {
    const execution = new Execution(call, engine, options, plan);
    return { execution, first: execution.pager?.due()[0] };
  };
  const { first: paged } = start();
  const request = paged
    ? requestFor(paged.write(fullSize))
    : requestOf(call.prepared, call.variables);

  onEvent?.({ type: "request", operationName: request.operationName, attempt: 1 });
  const secrets = new Secrets(url, {}, request);
  for await (const event of events(subscriptions, request, secrets, options.signal)) {
    const raw = toReply(event, 200, new Headers());
    const reply = raw?.errors ? secrets.hideInReply(raw) : raw;
    if (!reply) {
      throw new NetworkError("The subscription sent an event that is no GraphQL response.");
    }
    const { execution, first } = start();
    execution.accept({ reply, error: () => new ResponseError(reply) }, first);
    await execution.report();
    if (plan) await execute(engine, [execution], { ...options, isOneOff: true });
    yield execution.result();
  }
}

/** Turns the transport's callbacks into an iterator, which unsubscribes however it ends. */
async function* events(
  source: SubscriptionTransport,
  request: GraphQLRequest,
  secrets: Secrets,
  signal: AbortSignal | undefined,
): AsyncGenerator<unknown, void> {
  signal?.throwIfAborted();
  const queue: unknown[] = [];
  let end: { error?: NetworkError } | undefined;
  let wake = (): void => undefined;

  const unsubscribe = source.subscribe(request, {
    next(event) {
      queue.push(event);
      wake();
    },
    error(error) {
      // graphql-ws reports GraphQL errors here, as a list. They end the loop when their turn comes.
      if (isList(error)) queue.push({ errors: error });
      else end ??= { error: toNetworkError(error, secrets) };
      wake();
    },
    complete() {
      end ??= {};
      wake();
    },
  });
  // The loop's body may be busy, so an abort does not wait for the next turn to unsubscribe.
  const unwatch = watch(signal, unsubscribe);

  try {
    for (;;) {
      signal?.throwIfAborted();
      if (queue.length > 0) yield queue.shift();
      else if (end?.error) throw end.error;
      else if (end) return;
      else await waitFor((done) => (wake = done), signal);
    }
  } finally {
    unwatch();
    if (!signal?.aborted) unsubscribe();
  }
}

/** A socket's event is not kept as the cause: it holds the socket, with its URL and headers. */
function toNetworkError(error: unknown, secrets: Secrets): NetworkError {
  const { message, code, reason } = isRecord(error) ? error : { message: error };
  const words = [typeof code === "number" && `closed with code ${code}`, reason, message];
  const detail = words.filter((word) => typeof word === "string" && word !== "").join(": ");
  return new NetworkError(
    `The subscription failed: ${secrets.hide(detail) || "the connection was lost"}`,
  );
}
