import { Lexer, Source, TokenKind, type Token } from "graphql";

const KEYWORDS = new Set(
  "type interface union enum input scalar schema directive extend".split(" "),
);
const CLOSERS = new Map([
  [TokenKind.BRACE_L, TokenKind.BRACE_R],
  [TokenKind.PAREN_L, TokenKind.PAREN_R],
]);

function tokensOf(text: string): Token[] {
  const lexer = new Lexer(new Source(text));
  const tokens: Token[] = [];
  try {
    while (lexer.advance().kind !== TokenKind.EOF) tokens.push(lexer.token);
  } catch {
    // The parser reports this fault, with its place.
  }
  return tokens;
}

/**
 * Rewrites what older grammars allowed and vendors still take: `implements A, B`, and empty `{}` and `()`.
 * Every token stays at its line and column.
 */
export function modernize(text: string): string {
  const tokens = tokensOf(text);
  let result = "";
  let copied = 0;
  function replaceAt(index: number, replacement: string): void {
    result += text.slice(copied, index) + replacement;
    copied = index + 1;
  }

  let depth = 0;
  let isImplementing = false;
  for (const [index, token] of tokens.entries()) {
    const [previous, next] = [tokens[index - 1], tokens[index + 1]];
    const closer = CLOSERS.get(token.kind);
    // Inside brackets, `{}` is a value.
    if (closer && next?.kind === closer && (depth === 0 || closer === TokenKind.PAREN_R)) {
      replaceAt(token.start, " ");
      replaceAt(next.start, " ");
    }
    if (closer) depth++;
    else if (token.kind === TokenKind.BRACE_R || token.kind === TokenKind.PAREN_R) depth--;

    const isName = token.kind === TokenKind.NAME;
    if (depth === 0 && isName && token.value === "implements") isImplementing = true;
    else if (isName ? KEYWORDS.has(token.value) : token.kind !== TokenKind.AMP) {
      isImplementing = false;
    } else if (
      isImplementing &&
      isName &&
      previous?.kind === TokenKind.NAME &&
      previous.value !== "implements"
    ) {
      const gap = text.charAt(previous.end);
      replaceAt(previous.end, gap === " " || gap === "," ? "&" : `&${gap}`);
    }
  }
  return result + text.slice(copied);
}
