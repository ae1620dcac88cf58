import { isList, isRecord } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import { NetworkError } from "../errors";
import type { Secrets } from "../http/secrets";
import { waitFor, watch } from "../http/sleep";
import type { SubscriptionTransport } from "../options";
import { http } from "../vendors/http";

const COMPLETE = Symbol("complete");

/** Turns the transport's callbacks into an iterator, which unsubscribes however it ends. */
export async function* events(
  source: SubscriptionTransport,
  request: GraphQLRequest,
  secrets: Secrets,
  signal: AbortSignal,
): AsyncGenerator<unknown, void> {
  signal.throwIfAborted();
  const queue: unknown[] = [];
  let wake = (): void => undefined;
  // An end waits for its turn too, behind the events that came before it.
  const add = (item: unknown): void => {
    queue.push(item);
    wake();
  };
  const unsubscribe = source.subscribe(request, {
    next: add,
    // graphql-ws reports GraphQL errors here, as a list.
    error: (error) => add(isList(error) ? { errors: error } : toNetworkError(error, secrets)),
    complete: () => add(COMPLETE),
  });
  // The loop's body may be busy, so an abort does not wait for the next turn to unsubscribe.
  const unwatch = watch(signal, unsubscribe);

  try {
    for (;;) {
      if (queue.length === 0) await waitFor((done) => (wake = done), signal);
      // All at once, since each `shift` would move the whole backlog.
      for (const item of queue.splice(0)) {
        if (item === COMPLETE) return;
        if (item instanceof NetworkError) throw item;
        yield item;
        signal.throwIfAborted();
      }
    }
  } finally {
    unwatch();
    if (!signal.aborted) unsubscribe();
  }
}

/** A socket's event is not kept as the cause: it holds the socket, with its URL and headers. */
function toNetworkError(error: unknown, secrets: Secrets): NetworkError {
  const { message, code, reason, response } = isRecord(error) ? error : { message: error };
  const words = [typeof code === "number" && `closed with code ${code}`, reason, message];
  const detail = words.filter((word) => typeof word === "string" && word !== "").join(": ");
  const cause = secrets.hide(detail) || "the connection was lost";
  // graphql-sse gives the response, and graphql-ws closes with 4000 plus a status.
  const status = isRecord(response) ? Number(response.status) : Number(code) - 4000;
  const kind = http({ status })?.cause ?? (status >= 400 && status < 500 ? "final" : "passing");
  return new NetworkError(`The subscription failed: ${cause}`, { kind });
}
