import { isList, MAX_DEPTH, parseJSON, type Data } from "@querent/ast";

/** A string, or an integer that is no part of another number. A number keeps every integer with fewer digits. */
const TOKEN = /"[^"]*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** Parses JSON, with a string of its digits for each integer that a number would change. `value` is `undefined` for other text. */
export function parseExactJSON(text: string): { value: unknown; hasLargeIntegers: boolean } {
  const value = parseJSON(text);
  const quoted = mayBeRounded(value, 0) ? quoteLargeIntegers(text) : text;
  const hasLargeIntegers = quoted.length > text.length;
  return { value: hasLargeIntegers ? parseJSON(quoted) : value, hasLargeIntegers };
}

/**
 * Looking through the values costs less than looking through the text, and most replies end here. The loops
 * allocate nothing: with `Object.values`, a call that gets 100,000 rows takes half as much CPU again.
 */
function mayBeRounded(value: unknown, depth: number): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== "object" || value === null) return false;
  if (depth > MAX_DEPTH) return true;
  if (isList(value)) {
    for (const item of value) if (mayBeRounded(item, depth + 1)) return true;
    return false;
  }
  for (const key in value) {
    const member = (value as Data)[key]; // neither null nor a list
    if (typeof member !== "string" && mayBeRounded(member, depth + 1)) return true;
  }
  return false;
}

function quoteLargeIntegers(text: string): string {
  let [quoted, done] = ["", 0];
  // With escapes masked, a string of any length matches without backtracking.
  for (const { 0: token, index } of text.replace(/\\./g, "__").matchAll(TOKEN)) {
    if (token.startsWith('"') || survives(token)) continue;
    quoted += `${text.slice(done, index)}"${token}"`;
    done = index + token.length;
  }
  return quoted + text.slice(done);
}

/** Whether a number both holds this integer and prints it the same. */
function survives(digits: string): boolean {
  const number = Number(digits);
  return String(number) === digits && BigInt(number) === BigInt(digits);
}
