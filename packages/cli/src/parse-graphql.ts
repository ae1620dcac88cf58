import { Lexer, parse, Source, TokenKind, type DefinitionNode } from "graphql";

import { describeError, Failure } from "./failure";
import type { TextFile } from "./files";

/** A file of nothing but comments has no definitions, which graphql-js would call a syntax error. */
export function parseGraphQL({ name, text }: TextFile): readonly DefinitionNode[] {
  const source = new Source(text, name);
  try {
    return new Lexer(source).advance().kind === TokenKind.EOF ? [] : parse(source).definitions;
  } catch (error) {
    throw new Failure(`${describeError(error, name)} Mend the file, and run the command again.`);
  }
}
