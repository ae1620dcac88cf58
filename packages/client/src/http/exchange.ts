import { TimeoutError } from "../errors";
import type { Settings } from "../options";
import { TIMED_OUT } from "../vendors/reading";
import { mayResend } from "./at-most-once";
import { readResponse, type HttpResponse } from "./body";
import { outcomeOfLoss } from "./network-error";
import { outcomeOf, type Outcome, type SentRequest } from "./outcome";
import { PENDING, within } from "./sleep";

const MAX_REDIRECTS = 5;

/** One POST, within the time and size limits. Throws the signal's reason if it aborts. */
export async function exchange(
  settings: Settings,
  sent: SentRequest,
  body: string | Blob,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  const { url, timeoutMs } = settings;
  const controller = new AbortController();
  const posting = post(settings, sent, body, controller.signal).catch((error: unknown) =>
    outcomeOfLoss(error, url, sent.headers),
  );
  // Waiting here, and not through `fetch`, also stops one that ignores its signal.
  const answer = await within(posting, timeoutMs, signal).catch((reason: unknown) => {
    controller.abort(reason);
    throw reason;
  });
  if (answer !== PENDING) return "error" in answer ? answer : outcomeOf(answer, sent, settings);

  const message = `${url.origin} took more than ${timeoutMs} ms. Ask for less, or raise timeoutMs.`;
  const error = new TimeoutError(message, { kind: "passing" });
  controller.abort(error);
  return { classification: TIMED_OUT, lost: "timeout", error: () => error };
}

async function post(
  settings: Settings,
  { headers, writes }: SentRequest,
  body: string | Blob,
  signal: AbortSignal,
): Promise<HttpResponse> {
  const send = settings.fetch ?? fetch;
  for (let target = settings.url, redirects = 0; ; redirects++) {
    // `fetch` would carry every header but `Authorization`, and the body, to another origin.
    const init = { method: "POST", headers, body, signal, redirect: "manual" } as const;
    const response = await readResponse(await send(target.href, init), settings.maxResponseBytes);
    const { status } = response;
    const location = status >= 300 && status < 400 ? response.headers.get("location") : null;
    if (location === null || !URL.canParse(location, target.href)) return response;
    if (!mayResend(writes, "not-received", response)) return response;

    target = new URL(location, target);
    const keepsPost = status === 307 || status === 308;
    if (!keepsPost || target.origin !== settings.url.origin || redirects === MAX_REDIRECTS) {
      const refusal = `a redirect to ${target.origin}. If you trust the address in its Location header, use that as the client's url`;
      return { status, headers: response.headers, text: "", refusal };
    }
  }
}
