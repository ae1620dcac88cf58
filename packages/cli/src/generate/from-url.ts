import { parseJSON } from "@querent/ast";
import { types } from "node:util";

import { getIntrospectionQuery, type GraphQLSchema, type IntrospectionOptions } from "graphql";

import { Failure, messageOf } from "../failure";
import { firstErrorIn, introspectionIn, schemaFromIntrospection } from "./from-introspection";

const TIMEOUT_MS = 60_000;
const MAX_REDIRECTS = 5;
/** These say nothing about the query. Some servers do answer 500 to a field that they lack. */
const BUSY_STATUSES = [408, 429, 502, 503, 504];

const DEFAULT_HEADERS = {
  accept: "application/graphql-response+json, application/json;q=0.9",
  "content-type": "application/json",
  "user-agent": "querent",
};

/** Older servers reject the newer introspection fields, so each try asks for less. */
const TRIES: readonly IntrospectionOptions[] = [
  { oneOf: true, inputValueDeprecation: true, directiveIsRepeatable: true },
  { inputValueDeprecation: true, directiveIsRepeatable: true },
  { directiveIsRepeatable: true },
  { inputValueDeprecation: true },
  {},
];

export async function schemaFromURL(
  address: string,
  headerLines: readonly string[],
  descriptions: boolean,
): Promise<GraphQLSchema> {
  const url = parseURL(address);
  const headers = parseHeaders(headerLines);
  // A query string may hold a key.
  const shown = url.origin + url.pathname;
  let refusal = "";

  for (const options of TRIES) {
    const query = getIntrospectionQuery({ descriptions, ...options });
    const { status, text } = await post(url, headers, JSON.stringify({ query }), shown);
    const json = parseJSON(text);
    if (introspectionIn(json)) return schemaFromIntrospection(json, `The answer of ${shown}`);

    const error = firstErrorIn(json);
    refusal = withoutCredentials(error ?? "", headerLines);
    if (status === 401 || (status === 403 && !/introspection/i.test(refusal))) {
      throw new Failure(
        `${shown} answered ${status}. Pass valid credentials, such as --header "Authorization: Bearer TOKEN".`,
      );
    }
    if (BUSY_STATUSES.includes(status)) {
      throw new Failure(`${shown} answered ${status}: it is busy or down. Try again later.`);
    }
    if (error === undefined) {
      const kind = text.trimStart().startsWith("<") ? "HTML, not GraphQL" : "no GraphQL result";
      throw new Failure(
        `${shown} answered ${status} with ${kind}. Check that this is the API's GraphQL endpoint.`,
      );
    }
  }
  throw new Failure(
    `${shown} refused introspection: "${refusal}" If it is disabled there, pass the schema as a file.`,
  );
}

function parseURL(address: string): URL {
  if (!URL.canParse(address)) throw new Failure("The URL is not valid. Check its spelling.");
  const url = new URL(address);
  if (url.username || url.password) {
    throw new Failure(
      'The URL holds credentials. Pass them with --header "Authorization: …" instead.',
    );
  }
  return url;
}

function parseHeaders(lines: readonly string[]): Headers {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    try {
      headers.append(name.trim(), value);
    } catch {
      // The line may hold a token, so it is counted rather than shown.
      throw new Failure(`--header number ${index + 1} is not valid. Write it as "Name: value".`);
    }
  }
  for (const [name, value] of Object.entries(DEFAULT_HEADERS)) {
    if (!headers.has(name)) headers.set(name, value);
  }
  return headers;
}

function withoutCredentials(message: string, headerLines: readonly string[]): string {
  const words = headerLines.flatMap((line) => line.slice(line.indexOf(":") + 1).split(/\s+/));
  return words
    .filter((word) => word.length > 6)
    .reduce((text, word) => text.replaceAll(word, "[hidden]"), message);
}

async function post(
  url: URL,
  headers: Headers,
  body: string,
  shown: string,
): Promise<{ status: number; text: string }> {
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  for (let target = url, redirects = 0; ; redirects++) {
    let response: Response;
    let text: string;
    try {
      response = await fetch(target, { method: "POST", headers, body, signal, redirect: "manual" });
      text = await response.text();
    } catch (error) {
      const cause = types.isNativeError(error) && error.cause ? error.cause : error;
      throw new Failure(
        `Cannot reach ${shown}: ${messageOf(cause) || messageOf(error)}. Check the URL and the network.`,
      );
    }
    const location =
      response.status >= 300 && response.status < 400 && response.headers.get("location");
    if (!location || !URL.canParse(location, target.href)) return { status: response.status, text };
    target = new URL(location, target);
    if (target.origin !== url.origin || redirects === MAX_REDIRECTS) {
      throw new Failure(
        `${shown} redirects to ${target.origin + target.pathname}. If you trust that address, pass it instead.`,
      );
    }
  }
}
