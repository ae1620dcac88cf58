import { quote, refuse } from "@querent/ast";

import type { HeaderValues } from "../options";

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const FIELD_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

/** Lower-case names, later ones winning. It checks them itself, as `fetch` would quote a bad value. */
export function mergeHeaders(...layers: (HeaderValues | undefined)[]): Record<string, string> {
  const merged = new Map<string, string>([
    ["accept", "application/graphql-response+json, application/json;q=0.9"],
    ["content-type", "application/json"],
    ["user-agent", "querent"],
  ]);
  for (const layer of layers) {
    if (!layer) continue;
    for (const [name, given] of Symbol.iterator in layer ? layer : Object.entries(layer)) {
      if (given === undefined) continue;
      const value = String(given).trim();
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
      merged.set(name.toLowerCase(), value);
    }
  }
  return Object.fromEntries(merged);
}
