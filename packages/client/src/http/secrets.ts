import { isList, isPlainObject } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import type { Reply } from "../reply";
import { valuesIn } from "./arguments-in";

const SECRET_NAME =
  /auth(?!or(?!iz))|pass(?:word|phrase|wd)|secret|token|key$|cookie|credential|session|signature/i;
const HARMLESS_HEADER = /^(?:accept|content-|user-agent|apollo|.*version$)/;
/** Hiding anything shorter would garble messages, and protect nothing. */
const MIN_LENGTH = 4;
const HIDDEN = "[hidden]";

/** Servers echo what they were sent, and errors end up in logs. This takes credentials out of them. */
export class Secrets {
  readonly #values: string[];

  constructor(url: URL, headers: Readonly<Record<string, string>>, request?: GraphQLRequest) {
    const found: string[] = [];
    for (const [name, value] of [...Object.entries(headers), ...url.searchParams]) {
      if (SECRET_NAME.test(name)) found.push(value, ...partsOf(value));
      // Under a name that says nothing, a long value may still be a key.
      else if (value.length >= 12 && !HARMLESS_HEADER.test(name)) found.push(value);
    }
    if (request) collectFromRequest(request, found);
    this.#values = found
      .flatMap((value) => [value, JSON.stringify(value).slice(1, -1)])
      .filter((value) => value.length >= MIN_LENGTH)
      .sort((a, b) => b.length - a.length);
  }

  hide(text: string): string {
    return this.#values.reduce((safe, secret) => safe.replaceAll(secret, HIDDEN), text);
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
    else if (typeof data === "number" && this.#values.includes(String(data))) safe = HIDDEN;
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
  return parts.map((part) => part.replace(/^[\w-]+=(?=[^=])/, ""));
}

/** A value is secret by the name of what it fills, or by its variable's own name. */
function collectFromRequest({ query, variables = {} }: GraphQLRequest, found: string[]): void {
  const written = [...valuesIn(query)];
  const filling = written.filter(({ owners }) => owners.some((name) => SECRET_NAME.test(name)));
  const secretTokens = new Set(filling.map(({ token }) => token));
  const isSecret = (name: string): boolean => SECRET_NAME.test(name) || secretTokens.has(name);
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
      collectSecrets(item, isSecret || SECRET_NAME.test(key), found);
    }
  }
}
