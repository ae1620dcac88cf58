import type { Settings } from "../options";
import type { Outcome, SentRequest } from "./outcome";
import { Secrets } from "./secrets";

/** Tells `onResponse` of a response, if one arrived. */
export function reportResponse(
  { url, onResponse }: Settings,
  { request, headers }: SentRequest,
  { response, reply }: Outcome,
  durationMs: number,
): void {
  if (!onResponse || !response) return;
  const secrets = new Secrets(url, headers, request);
  const summary = {
    operationName: request.operationName,
    status: response.status,
    headers: secrets.hideInHeaders(response.headers),
    extensions: secrets.hideIn(reply?.extensions),
    durationMs,
  };
  // A mutation has run by now, so a fault in the listener must not take the result from the caller.
  new Promise((resolve) => resolve(onResponse(summary))).catch(() => undefined);
}
