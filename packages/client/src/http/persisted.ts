import type { GraphQLRequest } from "@querent/builder";

import { codesOf } from "../vendors/reading";
import { hasRun, type Outcome } from "./outcome";

const NOT_FOUND = /^Persisted_?Query_?Not_?Found$/i;
const NOT_SUPPORTED = /^Persisted_?Query_?Not_?Supported$/i;

/**
 * Apollo's automatic persisted queries: the hash alone first, and the text only if the server asks.
 * That may take two requests, so it is not for mutations.
 */
export class PersistedQueries {
  /** `undefined` until the server has shown it. */
  #isSupported: boolean | undefined;

  async send(request: GraphQLRequest, post: (body: object) => Promise<Outcome>): Promise<Outcome> {
    if (this.#isSupported === false) return post(request);
    const { query, ...rest } = request;
    const extensions = { persistedQuery: { version: 1, sha256Hash: await sha256(query) } };
    const outcome = await post({ ...rest, extensions });

    const isNotFound = says(outcome, NOT_FOUND);
    if (isNotFound || hasRun(outcome)) this.#isSupported = true;
    if (isNotFound) return post({ ...request, extensions });

    // A server that has never heard of hashes misses the text, and says so in its own words.
    const { cause = "final" } = outcome.classification ?? {};
    if (says(outcome, NOT_SUPPORTED)) this.#isSupported = false;
    else if (this.#isSupported || cause !== "final") return outcome;
    const withText = await post(request);
    if (hasRun(withText)) this.#isSupported ??= false;
    return withText;
  }
}

function says({ reply }: Outcome, words: RegExp): boolean {
  const errors = reply?.data ? [] : (reply?.errors ?? []);
  const texts = errors.flatMap((error) => [error.message, ...codesOf(error)]);
  return texts.some((text) => typeof text === "string" && words.test(text));
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
