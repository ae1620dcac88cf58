import { NetworkError, TimeoutError } from "../errors";
import type { Settings } from "../options";
import { Secrets } from "./secrets";
import { MAX_TIMER_MS } from "./sleep";

const MAX_REDIRECTS = 5;

export interface Outgoing {
  readonly headers: Record<string, string>;
  readonly body: string | FormData;
}

/** Whatever came back, GraphQL or not. */
export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** Why the body was not read, as the rest of a sentence. */
  readonly refusal?: string;
}

/** Without the query string, which may hold a key. */
export function shownURL(url: URL): string {
  return url.origin + url.pathname;
}

/** One POST, within the time and size limits. Throws `NetworkError`, `TimeoutError` or the signal's reason. */
export async function exchange(
  settings: Settings,
  outgoing: Outgoing,
  signal: AbortSignal | undefined,
): Promise<Answer> {
  signal?.throwIfAborted();
  const { url, timeoutMs } = settings;
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let onAbort = (): void => undefined;

  try {
    // Settling here, and not through `fetch`, also stops one that ignores its signal.
    return await new Promise<Answer>((resolve, reject) => {
      const stop = (reason: unknown): void => {
        reject(reason); // eslint-disable-line @typescript-eslint/prefer-promise-reject-errors -- the caller's own reason
        controller.abort(reason);
      };
      onAbort = () => stop(signal?.reason);
      signal?.addEventListener("abort", onAbort);
      timer = setTimeout(
        () =>
          stop(
            new TimeoutError(
              `${shownURL(url)} took more than ${timeoutMs} ms. Ask for less, or raise timeoutMs.`,
            ),
          ),
        Math.min(timeoutMs, MAX_TIMER_MS),
      );
      post(settings, outgoing, controller.signal).then(resolve, (error: unknown) =>
        reject(toNetworkError(error, url, outgoing)),
      );
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  }
}

async function post(
  settings: Settings,
  { headers, body }: Outgoing,
  signal: AbortSignal,
): Promise<Answer> {
  const send = settings.fetch ?? fetch;
  for (let target = settings.url, redirects = 0; ; redirects++) {
    // `fetch` would carry every header but `Authorization`, and the body, to another origin.
    const response = await send(target.href, {
      method: "POST",
      headers,
      body,
      signal,
      redirect: "manual",
    });
    const { status } = response;
    const location = status >= 300 && status < 400 ? response.headers.get("location") : null;
    if (location === null || !URL.canParse(location, target.href))
      return read(response, settings.maxResponseBytes);

    await response.body?.cancel();
    target = new URL(location, target);
    const keepsPost = status === 307 || status === 308;
    if (!keepsPost || target.origin !== settings.url.origin || redirects === MAX_REDIRECTS) {
      const refusal = `a redirect to ${shownURL(target)}. If you trust that address, use it as the client's url`;
      return { status, headers: response.headers, text: "", refusal };
    }
  }
}

async function read({ status, headers, body }: Response, limit: number): Promise<Answer> {
  const reader: ReadableStreamDefaultReader<Uint8Array> | undefined = body?.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.byteLength;
    if (size > limit) {
      await reader?.cancel();
      return {
        status,
        headers,
        text: "",
        refusal: `more than ${limit} bytes. Ask for less, or raise maxResponseBytes`,
      };
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return { status, headers, text: text + decoder.decode() };
}

function toNetworkError(error: unknown, url: URL, { headers }: Outgoing): NetworkError {
  // `fetch` says only "fetch failed", and puts the reason in `cause`.
  const { message, cause } = Object(error) as Partial<Error>; // errors of another realm fail `instanceof`
  const { message: detail, code } = Object(cause) as { message?: string; code?: string };
  const reason = detail || code || message || String(error);
  const safe = new Secrets(url, headers).hide(reason);
  return new NetworkError(
    `The request to ${shownURL(url)} failed: ${safe}`,
    safe === reason ? { cause: error } : {},
  );
}
