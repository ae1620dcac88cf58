import { dig } from "@querent/ast";

import { hasPath, type GraphQLErrorEntry } from "../reply";
import type { Classification, ExceededLimit, FailedResponse, Wordings } from "./vendor";

/** A number, also one written as `"1,010,100"`. */
export function numberIn(value: unknown): number | undefined {
  const number = typeof value === "string" ? parseFloat(value.replaceAll(",", "")) : value;
  return typeof number === "number" && Number.isFinite(number) ? number : undefined;
}

/** Every place where servers put an error's code. */
export function codesOf(error: GraphQLErrorEntry): unknown[] {
  const { type, code, errorType, extensions } = error;
  const nested = [dig(extensions, "contentful", "code"), dig(extensions, "exception", "code")];
  return [type, code, errorType, extensions?.code, extensions?.type, ...nested];
}

export function hasCode(error: GraphQLErrorEntry, ...codes: readonly unknown[]): boolean {
  return codesOf(error).some((code) => codes.includes(code));
}

/** The first error that has one of these codes. */
export function withCode(reply: FailedResponse, ...codes: string[]): GraphQLErrorEntry | undefined {
  return reply.errors.find((error) => hasCode(error, ...codes));
}

export function says({ errors, text }: FailedResponse, words: RegExp): boolean {
  return words.test(text) || errors.some(({ message }) => words.test(message));
}

/**
 * The message that starts with these words, if they are the server's own. Messages echo users' input,
 * so the words do not count in an error with a path, or if the request holds them too.
 */
export function announcement(response: FailedResponse, words: string): string | undefined {
  const error = response.errors.find((one) => !hasPath(one) && one.message.startsWith(words));
  return error && !mayBeEcho(response, words) ? error.message : undefined;
}

export function mayBeEcho({ request }: FailedResponse, words: string): boolean {
  return JSON.stringify(request).toLowerCase().includes(words.toLowerCase());
}

/** Servers measure a request before they execute it. Only a page's size, a field's uses and the time are found out meanwhile. */
export function tooLarge(of: ExceededLimit["of"], max?: unknown, actual?: unknown): Classification {
  const exceeded = { of, max: numberIn(max), actual: numberIn(actual) };
  const isBeforeExecution = !["page", "uses", "time"].includes(of);
  return { cause: "too-large", exceeded, isBeforeExecution };
}

export const PASSING: Classification = { cause: "passing" };

/** A limit that is reached in the course of execution. */
export const OUT_OF_RESOURCES: Classification = { cause: "too-large", exceeded: { of: "cost" } };

/** A server that gave up on a request. It may have been busy, or the request too large. */
export const TIMED_OUT: Classification = { cause: "passing", exceeded: { of: "time" } };

export function byWording(response: FailedResponse, words: Wordings): Classification | undefined {
  const messages = [response.text, ...response.errors.map(({ message }) => message)];
  for (const of of ["depth", "page", "breadth", "uses", "cost", "time"] as const) {
    for (const message of messages) {
      const match = words[of]?.exec(message);
      if (match && !mayBeEcho(response, match[0])) {
        return tooLarge(of, match.groups?.max, match.groups?.actual);
      }
    }
  }
  return undefined;
}
