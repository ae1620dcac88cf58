import { isList, isPlainObject, obtain } from "@querent/ast";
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
const BASIC = /^basic +((?:[a-z\d+/]{4})*(?:[a-z\d+/]{2,3}|[a-z\d+/]{2}==|[a-z\d+/]{3}=)?)$/i;
/** Hiding anything shorter would garble messages, and protect nothing. */
const MIN_LENGTH = 4;
const HIDDEN = "[hidden]";

const namesSecret = (name: string): boolean => SECRET_NAME.test(name) && !BARE_KEY.test(name);

/** Servers echo what they were sent, and errors end up in logs. This takes credentials out of them. */
export class Secrets {
  readonly #values = new Set<string>();
  /** By their first characters, the lengths of the values. So hiding costs no more for having many. */
  readonly #lengths = new Map<string, Set<number>>();

  constructor(url: URL, headers: Readonly<Record<string, string>>, request?: GraphQLRequest) {
    const found = url.pathname.split("/").filter((segment) => !HARMLESS_SEGMENT.test(segment));
    const asWritten = url.search.split(/[?&]/).map((pair) => pair.split(/=(.*)/, 2));
    const named = [...Object.entries(headers), ...url.searchParams, ...asWritten];
    for (const [name = "", value = ""] of named) {
      if (SECRET_NAME.test(name)) found.push(value, ...partsOf(value));
      // Under a name that says nothing, a long value may still be a key.
      else if (value.length >= 12 && !HARMLESS_HEADER.test(name)) found.push(value);
    }
    const all = request ? found.concat(secretsOf(request)) : found;
    for (const value of all.flatMap((one) => [one, JSON.stringify(one).slice(1, -1)])) {
      if (value.length < MIN_LENGTH) continue;
      this.#values.add(value);
      obtain(this.#lengths, value.slice(0, MIN_LENGTH), () => new Set()).add(value.length);
    }
  }

  hide(text: string): string {
    if (this.#values.size === 0) return text;
    let safe = "";
    /** Up to here, the text has been copied or hidden. Secrets may overlap, so the search goes on inside each. */
    let done = 0;
    for (let at = 0; at + MIN_LENGTH <= text.length; at++) {
      for (const length of this.#lengths.get(text.slice(at, at + MIN_LENGTH)) ?? []) {
        const end = at + length;
        if (end <= done || end > text.length || !this.#values.has(text.slice(at, end))) continue;
        if (at >= done) safe += text.slice(done, at) + HIDDEN;
        done = end;
      }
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
      const entries = Object.entries(data).map(([key, one]) => [key, this.hideIn(one, depth + 1)]);
      safe = Object.fromEntries(entries);
    }
    return safe as T; // only strings and numbers changed, in data of no known shape
  }

  hideInHeaders(headers: Headers): Headers {
    const shown = [...headers].filter(([name]) => name !== "set-cookie");
    return new Headers(shown.map(([name, value]): [string, string] => [name, this.hide(value)]));
  }
}

/** `"Bearer abc"` → `["abc"]`; `"a=1; b=2"` → `["1", "2"]` */
function partsOf(value: string): string[] {
  const parts = value.replace(/^(?:bearer|basic|token) +/i, "").split(/;? +/);
  return [...parts.map((part) => part.replace(/^[\w-]+=(?=[^=])/, "")), ...basicPartsOf(value)];
}

/** A Basic credential decoded. Some services take the key as the user, and no password. */
function basicPartsOf(value: string): string[] {
  const encoded = BASIC.exec(value)?.[1];
  if (!encoded) return [];
  const pair = new TextDecoder().decode(Uint8Array.from(atob(encoded), (one) => one.charCodeAt(0)));
  const [user = "", password = ""] = pair.split(/:(.*)/s, 2);
  return password.length >= MIN_LENGTH && user.length < 12 ? [password] : [user, password];
}

/** A value is secret by the name of what it fills, or by its variable's own name. */
function secretsOf({ query, variables = {} }: GraphQLRequest): string[] {
  const written = [...valuesIn(query)];
  const filling = written.filter(({ owners }) => owners.some(namesSecret));
  const secretTokens = new Set(filling.map(({ token }) => token));
  const isSecret = (name: string): boolean => namesSecret(name) || secretTokens.has(name);
  const literals = written.flatMap(({ token, owners }) => {
    if (token.startsWith("$") || !owners.some(isSecret)) return [];
    return token.startsWith('"') ? [token.slice(1, -1), String(JSON.parse(token))] : [token];
  });
  const given = Object.entries(variables).flatMap(([name, one]) =>
    secretsIn(one, isSecret(`$${name}`)),
  );
  return literals.concat(given);
}

function secretsIn(value: unknown, isSecret: boolean): string[] {
  if (isSecret && (typeof value === "string" || typeof value === "number")) return [String(value)];
  if (isList(value)) return value.flatMap((item) => secretsIn(item, isSecret));
  const members = isPlainObject(value) ? Object.entries(value) : [];
  return members.flatMap(([key, member]) => secretsIn(member, isSecret || namesSecret(key)));
}
