import { MAX_TEXT, refuse, TOO_LARGE, type TokenCheck } from "@querent/ast";

// A service writes the same runs of names and punctuation again and again, with other data between
// them. Following a run that is known costs a comparison for each token, in place of a check and a join.

const MAX_PHRASES = 32_768;
const MAX_PHRASE_LENGTH = 256;

/** A run of tokens that have each passed their check: those of `parent`, then the punctuation `before`, and `token`. */
class Phrase {
  /** The phrase that followed most recently, which is most often the next one too. */
  latest: Phrase | undefined = undefined;
  /** All that have followed, once there are two. */
  all: Map<string, Phrase> | undefined = undefined;
  text: string | undefined = undefined;
  readonly length: number;

  constructor(
    readonly parent?: Phrase,
    readonly before = "",
    readonly token = "",
    readonly check?: TokenCheck,
  ) {
    this.length = (parent?.length ?? 0) + before.length + token.length;
  }

  is(before: string, token: string, check: TokenCheck | undefined): boolean {
    return this.token === token && this.before === before && this.check === check;
  }
}

function spell(last: Phrase): string {
  const tokens: string[] = [];
  for (let phrase: Phrase | undefined = last; phrase; phrase = phrase.parent) {
    tokens.push(phrase.token, phrase.before);
  }
  return tokens.reverse().join("");
}

let start = new Phrase();
let phrases = 0;

/** Gathers text, and refuses it once it is too large. */
export class Pen {
  /** The longest that the text may be. */
  room = MAX_TEXT;
  #text = "";
  #phrase = start;

  /** Writes punctuation, and then a token that has a check. Returns what is wrong with that, if anything. */
  write(before: string, token = "", check?: TokenCheck): string | undefined {
    const { latest } = this.#phrase;
    if (!latest?.is(before, token, check)) return this.#unexpected(before, token, check);
    this.#phrase = latest;
    return undefined;
  }

  /** Writes text that is not to be remembered. The caller has checked it. */
  data(text: string): void {
    const phrase = this.#phrase;
    if (this.#text.length + text.length > this.room) refuse(TOO_LARGE);
    this.#text += (phrase.text ??= spell(phrase)) + text;
    this.#phrase = start;
  }

  /** Returns the text so far, and begins another. */
  take(): string {
    this.data("");
    const text = this.#text;
    this.#text = "";
    return text;
  }

  #unexpected(before: string, token: string, check: TokenCheck | undefined): string | undefined {
    const phrase = this.#phrase;
    const known = phrase.all?.get(token || before);
    if (known?.is(before, token, check)) {
      this.#phrase = phrase.latest = known;
      return undefined;
    }
    const problem = check?.(token);
    if (problem || phrase.length + token.length > MAX_PHRASE_LENGTH) {
      this.data(before + token);
      return problem;
    }
    const [{ latest }, next] = [phrase, new Phrase(phrase, before, token, check)];
    if (latest) {
      (phrase.all ??= new Map([[latest.token || latest.before, latest]])).set(
        token || before,
        next,
      );
    }
    this.#phrase = phrase.latest = next;
    // Names can be made without end, so a full memory starts afresh.
    if (++phrases % MAX_PHRASES === 0) start = new Phrase();
    return undefined;
  }
}
