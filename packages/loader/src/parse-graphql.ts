import { Lexer, parse, Source, TokenKind, type DefinitionNode, type SourceLocation } from "graphql";

import { describeError, Failure } from "./failure";

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

/**
 * A text of nothing but comments has no definitions, which graphql-js would call a syntax error.
 * `start` is where the text stands in its file.
 */
export function parseGraphQL(
  { name, text }: TextFile,
  start?: SourceLocation,
): readonly DefinitionNode[] {
  const source = new Source(text, name, start);
  try {
    return new Lexer(source).advance().kind === TokenKind.EOF ? [] : parse(source).definitions;
  } catch (error) {
    throw new Failure(`${describeError(error, name)} Mend it, and try again.`);
  }
}
