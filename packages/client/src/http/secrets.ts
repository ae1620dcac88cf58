import { isList, isPlainObject } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import type { Reply } from "../reply";
import { valuesIn } from "./arguments-in";

const SECRET_NAME =
  /auth(?!or(?!iz))|pass(?:word|phrase|wd)|secret|token|key$|cookie|credential|session|signature/i;
/** In a request's values, a bare `key` is data, as in Shopify's metafields. A merged request puts `q0_` before it. */
const BARE_KEY = /^\$?(?:q\d+_)?key$/;
const HARMLESS_HEADER = /^(?:accept|content-|user-agent|apollo|.*version$)/;
/** A word, a version or a date. Any other part of a URL's path may be a key. */
const HARMLESS_SEGMENT = /^(?:[a-z]{1,11}|v\d\w{0,8}|[\d.-]{1,10}|[a-z-]*graphql[a-z.-]*)$/;
/** Hiding anything shorter would garble messages, and protect nothing. */
const MIN_LENGTH = 4;
const HIDDEN = "[hidden]";

const namesSecret = (name: string): boolean => SECRET_NAME.test(name) && !BARE_KEY.test(name);

/** Servers echo what they were sent, and errors end up in logs. This takes credentials out of them. */
export class Secrets {
  readonly #values = new Set<string>();
  /** By their first characters, the lengths of the values, longest first. So hiding costs no more for having many. */
  readonly #lengths = new Map<string, number[]>();

  constructor(url: URL, headers: Readonly<Record<string, string>>, request?: GraphQLRequest) {
    const found = url.pathname.split("/").filter((segment) => !HARMLESS_SEGMENT.test(segment));
    const asWritten = url.search.split(/[?&]/).map((pair) => pair.split(/=(.*)/, 2));
    for (const [name = "", value = ""] of [
      ...Object.entries(headers),
      ...url.searchParams,
      ...asWritten,
    ]) {
      if (SECRET_NAME.test(name)) found.push(value, ...partsOf(value));
      // Under a name that says nothing, a long value may still be a key.
      else if (value.length >= 12 && !HARMLESS_HEADER.test(name)) found.push(value);
    }
    if (request) collectFromRequest(request, found);
    for (const value of found) {
      this.#add(value);
      this.#add(JSON.stringify(value).slice(1, -1));
    }
  }

  #add(value: string): void {
    if (value.length < MIN_LENGTH) return;
    this.#values.add(value);
    const start = value.slice(0, MIN_LENGTH);
    const lengths = this.#lengths.get(start) ?? [];
    if (lengths.includes(value.length)) return;
    this.#lengths.set(
      start,
      [...lengths, value.length].sort((a, b) => b - a),
    );
  }

  hide(text: string): string {
    if (this.#values.size === 0) return text;
    let safe = "";
    /** Up to here, the text has been copied or hidden. Secrets may overlap, so the search goes on inside each. */
    let done = 0;
    for (let at = 0; at + MIN_LENGTH <= text.length; at++) {
      const length = this.#lengths
        .get(text.slice(at, at + MIN_LENGTH))
        ?.find(
          (one) =>
            at + one > done &&
            at + one <= text.length &&
            this.#values.has(text.slice(at, at + one)),
        );
      if (!length) continue;
      if (at >= done) safe += text.slice(done, at) + HIDDEN;
      done = at + length;
    }
    return safe + text.slice(done);
  }

  hideInReply<Data>(reply: Reply<Data>): Reply<Data> {
    return {
      ...reply,
      headers: this.hideInHeaders(reply.headers),
      // A path holds only the query's own keys, and the client goes on to read it.
      errors: reply.errors?.map((error) => ({
        ...this.hideIn(error),
        ...(error.path && { path: error.path }),
      })),
      extensions: this.hideIn(reply.extensions),
    };
  }

  hideIn<T>(data: T, depth = 0): T {
    let safe: unknown = data;
    if (typeof data === "string") safe = this.hide(data);
    else if (typeof data === "number" && this.#values.has(String(data))) safe = HIDDEN;
    else if (depth > 64) safe = undefined;
    else if (isList(data)) safe = data.map((item) => this.hideIn(item, depth + 1));
    else if (isPlainObject(data)) {
      safe = Object.fromEntries(
        Object.entries(data).map(([key, value]) => [key, this.hideIn(value, depth + 1)]),
      );
    }
    return safe as T; // only strings and numbers changed, in data of no known shape
  }

  hideInHeaders(headers: Headers): Headers {
    return new Headers(
      [...headers]
        .filter(([name]) => name !== "set-cookie")
        .map(([name, value]): [string, string] => [name, this.hide(value)]),
    );
  }
}

/** `"Bearer abc"` → `["abc"]`; `"a=1; b=2"` → `["1", "2"]` */
function partsOf(value: string): string[] {
  const parts = value.replace(/^(?:bearer|basic|token) +/i, "").split(/;? +/);
  return [...parts.map((part) => part.replace(/^[\w-]+=(?=[^=])/, "")), ...basicPartsOf(value)];
}

/** A Basic credential decoded. Some services take the key as the user, and no password. */
function basicPartsOf(value: string): string[] {
  const encoded =
    /^basic +((?:[a-z\d+/]{4})*(?:[a-z\d+/]{2,3}|[a-z\d+/]{2}==|[a-z\d+/]{3}=)?)$/i.exec(
      value,
    )?.[1];
  if (!encoded) return [];
  const pair = new TextDecoder().decode(
    Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0)),
  );
  const [user = "", password = ""] = pair.split(/:(.*)/s, 2);
  return password.length >= MIN_LENGTH && user.length < 12 ? [password] : [user, password];
}

/** A value is secret by the name of what it fills, or by its variable's own name. */
function collectFromRequest({ query, variables = {} }: GraphQLRequest, found: string[]): void {
  const written = [...valuesIn(query)];
  const filling = written.filter(({ owners }) => owners.some(namesSecret));
  const secretTokens = new Set(filling.map(({ token }) => token));
  const isSecret = (name: string): boolean => namesSecret(name) || secretTokens.has(name);
  for (const { token, owners } of written) {
    if (token.startsWith("$") || !owners.some(isSecret)) continue;
    found.push(
      ...(token.startsWith('"') ? [token.slice(1, -1), String(JSON.parse(token))] : [token]),
    );
  }
  for (const [name, value] of Object.entries(variables)) {
    collectSecrets(value, isSecret(`$${name}`), found);
  }
}

function collectSecrets(value: unknown, isSecret: boolean, found: string[]): void {
  if (isSecret && (typeof value === "string" || typeof value === "number")) {
    found.push(String(value));
  } else if (isList(value)) for (const item of value) collectSecrets(item, isSecret, found);
  else if (isPlainObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      collectSecrets(item, isSecret || namesSecret(key), found);
    }
  }
}
