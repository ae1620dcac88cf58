import { describeKind, refuseCall, refuseUnknownOptions } from "@querent/ast";

import { copyCallHeaders, copyHeaders, headersFor } from "../http/headers";
import type { Settings } from "../options";
import type { Client, Options } from "../types";

const READ = ["signal", "headers", "dropNulls", "onError"] as const;
const OWN: Record<keyof Client, readonly (keyof Options)[]> = {
  send: ["signal", "headers", "idempotent"],
  run: [...READ, "idempotent"],
  subscribe: ["signal", "dropNulls", "onError"],
  page: [...READ, "cursor"],
  pages: [...READ, "cursor", "prefetch", "until"],
  batch: [...READ, "size"],
  mutateMany: ["signal", "headers", "dropNulls", "idempotent", "size", "intervalMs", "onResult"],
};

/** Checks a call's options, and copies them, since the caller may go on to change the object for its next call. */
export function copyOptions(
  [options = {}, ...more]: readonly (Options | undefined)[],
  call: keyof Client,
  settings: Settings,
): Options {
  // Headers that are not read would leave the call with the client's token.
  if (more.some((argument) => argument !== undefined)) {
    refuseCall(
      `${call}() has an argument too many. Pass all options in one object, and no variables to batch() or mutateMany().`,
    );
  }
  if (Object(options) !== options || "then" in options || Symbol.iterator in options) {
    refuseCall(
      `${call}()'s options must be an object such as { headers }, but got ${describeKind(options)}.`,
    );
  }
  if (call === "subscribe" && options.headers !== undefined) {
    refuseCall(
      "subscribe() cannot send headers. Give them to the client in the subscriptions option.",
    );
  }
  refuseUnknownOptions(options, OWN[call], `${call}()`);
  // Options may be getters, or inherited.
  const copy: Options = Object.fromEntries(OWN[call].map((name) => [name, options[name]]));
  const { dropNulls = settings.dropNulls, onError, onResult, until, idempotent } = copy;
  for (const [name, listener] of Object.entries({ onError, onResult, until })) {
    if (listener === undefined || typeof listener === "function") continue;
    refuseCall(`${call}()'s ${name} must be a function.`);
  }
  if (idempotent !== undefined && typeof idempotent !== "boolean") {
    refuseCall(
      `${call}()'s idempotent must be true or false. A key goes in the mutation's arguments.`,
    );
  }
  const headers = options.headers === undefined ? undefined : copyCallHeaders(options.headers);
  // The headers of a function are known only when a request leaves. The others can fail the whole call now.
  if (headers && typeof settings.headers === "object") {
    headersFor(copyHeaders(settings.headers), headers);
  }
  return { ...copy, headers, dropNulls };
}
