import type { GraphQLRequest } from "@querent/builder";

import type { Reply } from "../reply";
import { codesOf } from "../services/reading";

/** Apollo's automatic persisted queries: the hash alone first, and the text only if the server asks. */
export class PersistedQueries {
  #isSupported = true;

  async send<T extends { readonly reply: Reply | undefined }>(
    request: GraphQLRequest,
    post: (body: object) => Promise<T>,
  ): Promise<T> {
    if (!this.#isSupported) return post(request);
    const { query, ...rest } = request;
    const extensions = { persistedQuery: { version: 1, sha256Hash: await sha256(query) } };
    const outcome = await post({ ...rest, extensions });

    if (says(outcome.reply, /^Persisted_?Query_?Not_?Found$/i)) {
      return post({ ...request, extensions });
    }
    // A server that has never heard of them only misses the text.
    if (
      !says(
        outcome.reply,
        /^(?:Persisted_?Query_?Not_?Supported|Must provide query string\.|Missing query)$/i,
      )
    ) {
      return outcome;
    }
    this.#isSupported = false;
    return post(request);
  }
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
