import { describeKind, isPlainObject, quote, refuseCall } from "@querent/ast";

import type { HeaderValues } from "../options";

/** Checked headers, with lower-case names. */
export type HeaderRecord = Readonly<Record<string, string>>;

/** The same for a call's own, where `undefined` may be a token that is missing. */
export type CallHeaders = Readonly<Record<string, string | undefined>>;

const BAD_NAME = "A header's name has a character that HTTP does not allow.";
const DEFAULT_HEADERS: HeaderRecord = {
  accept: "application/graphql-response+json, application/json;q=0.9",
  "content-type": "application/json",
  "user-agent": "querent",
};

/** A copy that the user cannot change later, without the headers that are `undefined`. */
export function copyHeaders(given: HeaderValues | undefined): HeaderRecord {
  const entries = given ? checkedEntries(given) : [];
  return Object.fromEntries(
    entries.filter((entry): entry is [string, string] => entry[1] !== undefined),
  );
}

/** Anything that cannot be read would leave the call with the client's token, so it is refused. */
export function copyCallHeaders(given: HeaderValues): CallHeaders {
  if (!isPlainObject(given) && !(Object(given) === given && Symbol.iterator in given)) {
    refuseCall(
      `A call's headers must be a plain object or a Headers, but got ${describeKind(given)}. Get the values first, and pass those.`,
    );
  }
  return Object.fromEntries(checkedEntries(given));
}

/** All the headers of a request. A user's call never falls back on a header of the client. */
export function headersFor(client: HeaderRecord, call: CallHeaders): HeaderRecord {
  const headers = { ...DEFAULT_HEADERS, ...client };
  for (const [name, value] of Object.entries(call)) {
    if (value !== undefined) headers[name] = value;
    else if (Object.hasOwn(client, name)) {
      refuseCall(
        `The call's header ${quote(name)} is undefined, so the client's own would be sent. Pass a value, or leave the key out to use the client's.`,
      );
    }
  }
  return headers;
}

function checkedEntries(given: HeaderValues): [string, string | undefined][] {
  const entries: Iterable<[string, unknown]> =
    Symbol.iterator in given ? given : Object.entries(given);
  return Array.from(entries, ([name, raw]) => {
    if (!isAllowed(name, "")) refuseCall(BAD_NAME);
    if (raw === undefined) return [name.toLowerCase(), raw];
    if (typeof raw !== "string" && typeof raw !== "number" && typeof raw !== "boolean") {
      refuseCall(`The header ${quote(name)} is ${describeKind(raw)}. Pass a string.`);
    }
    const value = String(raw).trim();
    if (!isAllowed(name, value)) {
      refuseCall(
        `The value of the header ${quote(name)} has a line break, or another character that HTTP does not allow.`,
      );
    }
    return [name.toLowerCase(), value];
  });
}

/** The platform's own error would quote the value. */
function isAllowed(name: string, value: string): boolean {
  try {
    return new Headers([[name, value]]).has(name);
  } catch {
    return false;
  }
}
