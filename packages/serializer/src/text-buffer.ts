import { MAX_TEXT, refuse, TOO_LARGE } from "@querent/ast";

/** V8 keeps a string as the pieces that it was joined from, which take many times the memory. This copies them into one. */
const flat = (text: string): string => [text.slice(0, 1), text.slice(1)].join("");

const CHUNK = 4096;

/** Gathers text, and refuses it within a chunk of the limit. `withinLimit` is the exact check. */
export class TextBuffer {
  maxLength = MAX_TEXT;
  #chunks = "";
  #rest = "";

  /** Callers pass punctuation and a token apart, since joining two short strings first would copy them. */
  write(first: string, second = ""): void {
    this.#rest = this.#rest + first + second;
    if (this.#rest.length >= CHUNK) this.#endChunk();
  }

  #endChunk(): void {
    if (this.#chunks.length + this.#rest.length > this.maxLength) refuse(TOO_LARGE);
    // A long piece was written earlier, and would be copied again for each part around it.
    this.#chunks += this.#rest.length < 2 * CHUNK ? flat(this.#rest) : this.#rest;
    this.#rest = "";
  }

  /** As `take`, for text that will be used many times. */
  takeFlat(): string {
    this.#rest = flat(this.#rest);
    return this.take();
  }

  /** Returns the text so far, and begins another. */
  take(): string {
    const text = this.#chunks + this.#rest;
    this.#chunks = this.#rest = "";
    return text;
  }
}
