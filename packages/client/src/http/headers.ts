import { quote, refuse } from "@querent/ast";

import type { HeaderValues } from "../options";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Checked headers, with lower-case names. */
export type HeaderRecord = Readonly<Record<string, string>>;

export const DEFAULT_HEADERS: HeaderRecord = {
  accept: "application/graphql-response+json, application/json;q=0.9",
  "content-type": "application/json",
  "user-agent": "querent",
};

/** A copy that the user cannot change later. The check is here because `fetch` would quote a bad value. */
export function copyHeaders(given: HeaderValues | undefined): HeaderRecord {
  if (!given) return {};
  const copy = new Map<string, string>();
  for (const [name, raw] of Symbol.iterator in given ? given : Object.entries(given)) {
    if (raw === undefined) continue;
    const value = String(raw).trim();
    if (!TOKEN.test(name)) {
      refuse({
        code: "invalid-call",
        problem: "A header's name has a character that HTTP does not allow.",
      });
    }
    if (!FIELD_VALUE.test(value)) {
      refuse({
        code: "invalid-call",
        problem: `The value of the header ${quote(name)} has a line break, or another character that HTTP does not allow.`,
      });
    }
    copy.set(name.toLowerCase(), value);
  }
  return Object.fromEntries(copy);
}
