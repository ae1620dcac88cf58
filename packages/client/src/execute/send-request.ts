import { BuildError, type GraphQLRequest } from "@querent/builder";

import { countWrites } from "../http/at-most-once";
import type { Outcome } from "../http/outcome";
import type { SendOptions } from "../http/retry";
import type { Transport } from "../http/transport";
import { canShrink, isMerged, type MergedRequest } from "../limits/merged-request";
import { tooLarge } from "../vendors/reading";
import { isBisected, type PendingQuery } from "./execution";
import { mergeQueries, requestFor } from "./merge";

/** Writes a request's text, and has the transport send it. */
export async function sendRequest(
  request: MergedRequest<PendingQuery>,
  transport: Transport,
  { signal, headers, idempotent, isOneOff }: Omit<SendOptions, "writes">,
): Promise<Outcome> {
  const [{ query, written }] = request.entries;
  let body: GraphQLRequest;
  try {
    body = isMerged(request)
      ? requestFor(mergeQueries(request.entries.map((entry) => entry.written)))
      : (query.execution.plainRequest ?? requestFor(written));
  } catch (error) {
    // Queries that are each within the serializer's own limits may be over them together.
    const isTooLarge =
      error instanceof BuildError && error.issues.some(({ code }) => code === "too-large");
    if (!isTooLarge) throw error;
    return { classification: tooLarge("breadth"), error: () => error };
  }
  return transport.send(body, {
    signal,
    headers,
    idempotent,
    writes: countWrites(written.node),
    canShrink: canShrink(request),
    smaller: request.smaller ?? (isBisected(query) ? "refused" : undefined),
    isOneOff: isOneOff || query.isFollowUp,
  });
}
