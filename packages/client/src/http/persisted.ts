import type { GraphQLRequest } from "@querent/builder";

import { codesOf } from "../vendors/reading";
import { mayResend } from "./at-most-once";
import { hasRun, type Outcome } from "./outcome";

const NOT_FOUND = /^Persisted_?Query_?Not_?Found$/i;
const NOT_SUPPORTED =
  /^(?:Persisted_?Query_?Not_?Supported|Must provide query string\.|Missing query)$/i;
const NO_TEXT =
  /\b(?:no|missing|empty|without)\b.{0,40}\b(?:query|document)\b|\bquery\b.{0,20}\b(?:missing|required|not present)|end of (?:document|file)|<EOF>/i;
const HARMLESS_QUERY: GraphQLRequest = { query: "query{__typename}" };

type Post = (body: object, writes: number) => Promise<Outcome>;

/** Apollo's automatic persisted queries: the hash alone first, and the text only if the server asks. */
export class PersistedQueries {
  /** `undefined` until the server has shown it. */
  #isSupported: boolean | undefined;

  async send(request: GraphQLRequest, writes: number, post: Post): Promise<Outcome> {
    if (this.#isSupported === false) return post(request, writes);
    const hashOnly = await withHashOnly(request);
    const outcome = await post(hashOnly, writes);

    const isNotFound = says(outcome, NOT_FOUND, writes);
    if (isNotFound || hasRun(outcome)) this.#isSupported = true;
    if (!mayResend(writes, "not-received", outcome.response)) return outcome;
    if (isNotFound) return post({ ...request, ...hashOnly }, writes);

    if (says(outcome, NOT_SUPPORTED, writes)) this.#isSupported = false;
    else if (this.#isSupported || !(await mayLackText(outcome, writes, post))) return outcome;
    const withText = await post(request, writes);
    if (hasRun(withText)) this.#isSupported ??= false;
    return withText;
  }
}

async function withHashOnly({ query, ...rest }: GraphQLRequest): Promise<object> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(query));
  const digits = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0"));
  return { ...rest, extensions: { persistedQuery: { version: 1, sha256Hash: digits.join("") } } };
}

/** A server that has never heard of persisted queries misses the text, and says so in its own words. */
async function mayLackText(outcome: Outcome, writes: number, post: Post): Promise<boolean> {
  const { classification, response } = outcome;
  if (classification && classification.cause !== "final") return false;
  if (writes === 0) return true;
  if (!response || response.status >= 500) return false;
  if (![400, 422].includes(response.status) && !NO_TEXT.test(messageOf(outcome))) return false;
  // A server that knew the hash may have run the mutation. A server that cannot read hashes rejects any other alike.
  const other = await post(await withHashOnly(HARMLESS_QUERY), 0);
  return other.response?.status === response.status && messageOf(other) === messageOf(outcome);
}

const messageOf = ({ error }: Outcome): string => error().message;

/** Beside a null `data`, a mutation's message may be a resolver's. Mercurius's own miss has no code and no location. */
function says({ reply }: Outcome, words: RegExp, writes: number): boolean {
  const errors = reply?.data ? [] : (reply?.errors ?? []);
  return errors.some((error) => {
    const codes = codesOf(error).filter(Boolean);
    const isBare = words === NOT_FOUND && codes.length === 0 && !error.locations;
    const trustsMessage = writes === 0 || reply?.data === undefined || isBare;
    return [trustsMessage && error.message, ...codes].some(
      (text) => typeof text === "string" && words.test(text),
    );
  });
}
