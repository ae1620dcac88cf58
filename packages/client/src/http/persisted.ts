import type { GraphQLRequest } from "@querent/builder";

import { HttpError } from "../errors";
import type { Reply } from "../reply";
import { codesOf } from "../vendors/reading";
import { hasRun, type Outcome } from "./outcome";

const NOT_FOUND = /^Persisted_?Query_?Not_?Found$/i;
const NOT_SUPPORTED =
  /^(?:Persisted_?Query_?Not_?Supported|Must provide query string\.|Missing query)$/i;
const NO_TEXT =
  /\b(?:no|missing|empty|without)\b.{0,40}\b(?:query|document)\b|\bquery\b.{0,20}\b(?:missing|required|not present)|end of (?:document|file)|<EOF>/i;

/** Apollo's automatic persisted queries: the hash alone first, and the text only if the server asks. */
export class PersistedQueries {
  /** `undefined` until the server has shown it. */
  #isSupported: boolean | undefined;

  async send(
    request: GraphQLRequest,
    isMutation: boolean,
    post: (body: object) => Promise<Outcome>,
  ): Promise<Outcome> {
    if (this.#isSupported === false) return post(request);
    const { query, ...rest } = request;
    const extensions = { persistedQuery: { version: 1, sha256Hash: await sha256(query) } };
    const outcome = await post({ ...rest, extensions });

    const isNotFound = says(outcome.reply, NOT_FOUND);
    if (isNotFound || hasRun(outcome)) this.#isSupported = true;
    if (isNotFound) return post({ ...request, extensions });
    if (says(outcome.reply, NOT_SUPPORTED)) this.#isSupported = false;
    else if (this.#isSupported || !mayMissText(outcome, isMutation)) return outcome;

    const withText = await post(request);
    if (hasRun(withText)) this.#isSupported ??= false;
    return withText;
  }
}

/** A server that has never heard of persisted queries misses the text, and says so in its own words. */
function mayMissText({ reply, classification, error }: Outcome, isMutation: boolean): boolean {
  if (classification && classification.cause !== "final") return false;
  if (!isMutation) return true;
  // A server that knows the hash may have run the mutation before it failed.
  const failure = error();
  const status = failure instanceof HttpError ? failure.status : (reply?.status ?? 0);
  if (status === 400 || status === 422) return reply?.data === undefined;
  return status < 500 && says(reply, NO_TEXT);
}

function says(reply: Reply | undefined, words: RegExp): boolean {
  const errors = reply?.data ? [] : (reply?.errors ?? []);
  return errors.some((error) =>
    [error.message, ...codesOf(error)].some((text) => typeof text === "string" && words.test(text)),
  );
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
