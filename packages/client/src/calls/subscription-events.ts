import { isList, isRecord } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { NetworkError } from "../errors";
import type { Secrets } from "../http/secrets";
import { waitFor, watch } from "../http/sleep";
import type { SubscriptionTransport } from "../options";

/** Turns the transport's callbacks into an iterator, which unsubscribes however it ends. */
export async function* events(
  source: SubscriptionTransport,
  request: GraphQLRequest,
  secrets: Secrets,
  signal: AbortSignal,
): AsyncGenerator<unknown, void> {
  signal.throwIfAborted();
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
      // All at once, since each `shift` would move the whole backlog.
      for (const event of queue.splice(0)) {
        yield event;
        signal.throwIfAborted();
      }
      if (queue.length > 0) continue;
      if (end?.error) throw end.error;
      if (end) return;
      await waitFor((done) => (wake = done), signal);
    }
  } finally {
    unwatch();
    if (!signal.aborted) unsubscribe();
  }
}

/** A socket's event is not kept as the cause: it holds the socket, with its URL and headers. */
function toNetworkError(error: unknown, secrets: Secrets): NetworkError {
  const { message, code, reason } = isRecord(error) ? error : { message: error };
  const words = [typeof code === "number" && `closed with code ${code}`, reason, message];
  const detail = words.filter((word) => typeof word === "string" && word !== "").join(": ");
  const cause = secrets.hide(detail) || "the connection was lost";
  return new NetworkError(`The subscription failed: ${cause}`, { kind: "passing" });
}
