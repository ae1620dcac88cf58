import { isList, MAX_DEPTH, parseJSON, type Data } from "@querent/ast";

/** A number keeps every integer with fewer digits than this. */
const LONG_INTEGER = /-?\d{16,}/g;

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
  const isInString = stringFinder(text);
  return text.replace(LONG_INTEGER, (digits, start: number) => {
    const isKept =
      !isWholeValue(text, start, start + digits.length) || survives(digits) || isInString(start);
    return isKept ? digits : `"${digits}"`;
  });
}

/** Not a fraction or an exponent, and not plainly part of a string. */
function isWholeValue(text: string, start: number, end: number): boolean {
  return ":,[ \t\r\n".includes(text.charAt(start - 1)) && ",]} \t\r\n".includes(text.charAt(end));
}

/** Whether a number both holds this integer and prints it the same. */
function survives(digits: string): boolean {
  const number = Number(digits);
  return String(number) === digits && BigInt(number) === BigInt(digits);
}

/** Makes a test of whether a place is inside a JSON string. Places must be asked in rising order. */
function stringFinder(text: string): (place: number) => boolean {
  let isInside = false;
  let quote = text.indexOf('"');
  return (place) => {
    for (; quote >= 0 && quote < place; quote = text.indexOf('"', quote + 1)) {
      let backslashes = 0;
      while (text[quote - backslashes - 1] === "\\") backslashes++;
      if (backslashes % 2 === 0) isInside = !isInside;
    }
    return isInside;
  };
}
