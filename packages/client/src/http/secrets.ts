import { isList, isPlainObject } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

const SECRET_NAME =
  /auth(?!or(?!iz))|pass(?:word|phrase|wd)|secret|token|key$|cookie|credential|session|signature/i;
const HARMLESS_HEADER = /^(?:accept|content-|user-agent|apollo|.*version$)/;
/** Hiding anything shorter would garble messages, and protect nothing. */
const MIN_LENGTH = 4;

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
    collectSecrets(request?.variables, false, found);
    for (const [, name = "", literal = ""] of request?.query.matchAll(
      /\b(\w+):"((?:[^"\\]|\\.){1,4096})"/g,
    ) ?? []) {
      if (SECRET_NAME.test(name)) found.push(literal, String(JSON.parse(`"${literal}"`)));
    }
    this.#values = found
      .flatMap((value) => [value, JSON.stringify(value).slice(1, -1)])
      .filter((value) => value.length >= MIN_LENGTH)
      .sort((a, b) => b.length - a.length);
  }

  hide(text: string): string {
    return this.#values.reduce((safe, secret) => safe.replaceAll(secret, "[hidden]"), text);
  }

  hideIn<T>(data: T, depth = 0): T {
    let safe: unknown = data;
    if (typeof data === "string") safe = this.hide(data);
    else if (depth > 64) safe = undefined;
    else if (isList(data)) safe = data.map((item) => this.hideIn(item, depth + 1));
    else if (isPlainObject(data)) {
      safe = Object.fromEntries(
        Object.entries(data).map(([key, value]) => [
          key,
          key === "path" ? value : this.hideIn(value, depth + 1),
        ]),
      );
    }
    return safe as T; // only strings changed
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

function collectSecrets(value: unknown, isSecret: boolean, found: string[]): void {
  if (typeof value === "string" && isSecret) found.push(value);
  else if (isList(value)) for (const item of value) collectSecrets(item, isSecret, found);
  else if (isPlainObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      collectSecrets(item, isSecret || SECRET_NAME.test(key), found);
    }
  }
}
