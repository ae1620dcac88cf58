import { MAX_TEXT, refuse, TOO_LARGE } from "@querent/ast";

/** Gathers text, and refuses it once it is too large. */
export class TextBuffer {
  maxLength = MAX_TEXT;
  #text = "";

  /** Callers pass punctuation and a token apart, since joining two short strings first would copy them. */
  write(first: string, second = ""): void {
    this.#text = this.#text + first + second;
    if (this.#text.length > this.maxLength) refuse(TOO_LARGE);
  }

  /** Returns the text so far, and begins another. */
  take(): string {
    const text = this.#text;
    this.#text = "";
    return text;
  }
}
