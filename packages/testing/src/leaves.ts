import { applyRule, type Schema } from "@querent/schema";

import type { Place } from "./thing";

/** A scalar or enum as it is sent: what was given, through its codec, or else a value that is filled in. */
export function leafValue(
  schema: Schema,
  type: string,
  field: string,
  given: unknown,
  place: Place,
): unknown {
  const rule = schema.scalars.get(type);
  if (given !== undefined) {
    const encoded = rule && applyRule(rule, given, "encode");
    // What a rule refuses is sent as it is, so that a test can see the client refuse it.
    return encoded && !encoded.faults ? encoded.output : given;
  }
  const named = schema.type(type);
  if (named?.kind === "enum") return named.values[0];
  const value = candidates(type, field, place).find((one) => !rule || !applyRule(rule, one).faults);
  if (value !== undefined) return value;
  throw new Error(`fakeServer: No usual value meets the zod schema of ${type}. Give ${field} one.`);
}

/** The usual forms of scalars, with those that the type's name suggests first. */
function candidates(type: string, field: string, { path, row }: Place): unknown[] {
  const text = type === "ID" || /^(?:node)?id$/i.test(field) ? path || "root" : `${field} ${row}`;
  const forms: [RegExp, unknown][] = [
    [/^Boolean$/, false],
    [/^(?:big|long)|int(?:8|64)|decimal|money/i, String(row)],
    [/Int(?:eger)?(?![a-z])|^(?:small)?int(?:eger|\d)?$|[Ff]loat|[Nn]umeric|Number/, row],
    [/datetime|timestamp|instant/i, "2000-01-01T00:00:00Z"],
    [/Date|^date/, "2000-01-01"],
    [/ur[il]$/i, `https://example.com/${row}`],
    [/email/i, `user${row}@example.com`],
    [/uuid|guid/i, `00000000-0000-4000-8000-${hash(path)}`],
    [/json/i, {}],
  ];
  const suggested = forms.filter(([name]) => name.test(type));
  return [...suggested.map(([, value]) => value), text, ...forms.map(([, value]) => value)];
}

/** Twelve hex digits of FNV-1a. */
function hash(text: string): string {
  let state = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) {
    state = BigInt.asUintN(64, (state ^ BigInt(byte)) * 0x100000001b3n);
  }
  return BigInt.asUintN(48, state).toString(16).padStart(12, "0");
}
