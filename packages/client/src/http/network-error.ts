import { isList, isRecord } from "@querent/ast";

import { NetworkError } from "../errors";
import { PASSING } from "../vendors/reading";
import type { HeaderRecord } from "./headers";
import type { Outcome } from "./outcome";
import { Secrets } from "./secrets";

/** Node's, undici's and Bun's codes for a connection that never opened. */
const NOT_OPENED: readonly unknown[] = [
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "UND_ERR_CONNECT_TIMEOUT",
  "ConnectionRefused",
];

/** Errors of another realm fail `instanceof`, so they are read as plain objects. */
function read(error: unknown): Partial<Error> & Record<"code" | "syscall" | "errors", unknown> {
  return Object(error) as ReturnType<typeof read>; // any property may be missing
}

/** `fetch` says only "fetch failed", and puts the reason in `cause`. */
function reasonFor(error: unknown): string {
  const { message, cause } = read(error);
  const { message: detail, code } = read(cause);
  return detail || (typeof code === "string" && code) || message || String(error);
}

/** For what `fetch`, or the reading of its body, has thrown. */
export function outcomeOfLoss(thrown: unknown, url: URL, headers: HeaderRecord): Outcome {
  const secrets = new Secrets(url, headers);
  // Some versions of `fetch` quote the URL, and a logger prints the cause too.
  const reason = secrets.hide(reasonFor(thrown).replaceAll(url.href, url.origin));
  const isSafe = textsIn(thrown).every((text) => secrets.hide(text) === text);
  const error = new NetworkError(`The request to ${url.origin} failed: ${reason}`, {
    kind: "passing",
    ...(isSafe && { cause: thrown }),
  });
  const wasNeverSent = [thrown, read(thrown).cause].some(failedToConnect);
  return { classification: PASSING, lost: "network", wasNeverSent, error: () => error };
}

/** Node tries each address of a host, and gives a list of their errors. */
function failedToConnect(error: unknown): boolean {
  const { code, syscall, errors } = read(error);
  if (isList(errors) && errors.length > 0) return errors.every(failedToConnect);
  return syscall === "connect" || NOT_OPENED.includes(code);
}

/** The strings that a logger would find in an error. */
function textsIn(value: unknown, depth = 0): string[] {
  if (typeof value === "string") return [value];
  if (!isRecord(value) && !isList(value)) return [];
  if (ArrayBuffer.isView(value) || depth > 3) return [];
  const { message, cause } = read(value);
  const parts = [message, cause, ...Object.values(value)];
  return parts.flatMap((part) => textsIn(part, depth + 1));
}
