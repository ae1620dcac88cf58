import { TimeoutError } from "../errors";
import type { Settings } from "../options";
import { mayResend } from "./at-most-once";
import { readResponse, type HttpResponse } from "./body";
import { toNetworkError } from "./network-error";
import { MAX_TIMER_MS, watch } from "./sleep";

const MAX_REDIRECTS = 5;

export interface Outgoing {
  readonly headers: Record<string, string>;
  readonly body: string | Blob;
  /** How many root fields write. A query has none. */
  readonly writes: number;
}

/** One POST, within the time and size limits. Throws `NetworkError`, `TimeoutError` or the signal's reason. */
export async function exchange(
  settings: Settings,
  outgoing: Outgoing,
  signal: AbortSignal | undefined,
): Promise<HttpResponse> {
  signal?.throwIfAborted();
  const { url, timeoutMs } = settings;
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let unwatch: (() => void) | undefined;

  try {
    // Settling here, and not through `fetch`, also stops one that ignores its signal.
    return await new Promise<HttpResponse>((resolve, reject) => {
      const stop = (reason: unknown): void => {
        reject(reason); // eslint-disable-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
        controller.abort(reason);
      };
      unwatch = watch(signal, () => stop(signal?.reason));
      const timeOut = (): void => {
        const message = `${url.origin} took more than ${timeoutMs} ms. Ask for less, or raise timeoutMs.`;
        stop(new TimeoutError(message, { kind: "passing" }));
      };
      timer = setTimeout(timeOut, Math.min(timeoutMs, MAX_TIMER_MS));
      post(settings, outgoing, controller.signal).then(resolve, (error: unknown) =>
        reject(toNetworkError(error, url, outgoing.headers)),
      );
    });
  } finally {
    clearTimeout(timer);
    unwatch?.();
  }
}

async function post(
  settings: Settings,
  { headers, body, writes }: Outgoing,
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
