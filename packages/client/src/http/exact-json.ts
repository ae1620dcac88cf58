import { parseJSON } from "@querent/ast";

/** A number keeps every integer with fewer digits than this. */
const RISKY_DIGITS = 16;

export interface ExactJSON {
  /** `undefined` for text that is not JSON. */
  readonly value: unknown;
  readonly hasLargeIntegers: boolean;
}

/** Parses JSON, with a string of its digits for each integer that a number would change. */
export function parseExactJSON(text: string): ExactJSON {
  const strings = new StringTracker(text);
  let quoted = "";
  let copied = 0;
  // A risky run of digits must cover one of these places, so the rest of the text is never read.
  for (let index = 0; index < text.length; index += RISKY_DIGITS) {
    if (!isDigitAt(text, index)) continue;
    let start = index;
    let end = index + 1;
    while (isDigitAt(text, start - 1)) start--;
    while (isDigitAt(text, end)) end++;
    index = end - 1;
    if (end - start < RISKY_DIGITS) continue;
    if (text[start - 1] === "-") start--;
    if (!isWholeValue(text, start, end)) continue;
    const digits = text.slice(start, end);
    if (survives(digits) || strings.isInside(start)) continue;
    quoted += `${text.slice(copied, start)}"${digits}"`;
    copied = end;
  }
  const hasLargeIntegers = copied > 0;
  return {
    value: parseJSON(hasLargeIntegers ? quoted + text.slice(copied) : text),
    hasLargeIntegers,
  };
}

function isDigitAt(text: string, index: number): boolean {
  // Reading outside the text would make V8 give up its fast code.
  if (index < 0 || index >= text.length) return false;
  const code = text.charCodeAt(index);
  return code >= 48 && code <= 57;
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

/** Tells whether places, asked in rising order, are inside a JSON string. */
class StringTracker {
  #isInside = false;
  #nextQuote: number;

  constructor(private readonly text: string) {
    this.#nextQuote = text.indexOf('"');
  }

  isInside(place: number): boolean {
    const { text } = this;
    while (this.#nextQuote >= 0 && this.#nextQuote < place) {
      let backslashes = 0;
      while (text[this.#nextQuote - backslashes - 1] === "\\") backslashes++;
      if (backslashes % 2 === 0) this.#isInside = !this.#isInside;
      this.#nextQuote = text.indexOf('"', this.#nextQuote + 1);
    }
    return this.#isInside;
  }
}
