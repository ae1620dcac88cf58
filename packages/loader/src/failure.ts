import { isRecord } from "@querent/ast";
import { GraphQLError, type ASTNode, type Source, type SourceLocation } from "graphql";

/** A fault in a user's input. The command line shows its message alone, and `loadSchema` makes it a `BuildError`. */
export class Failure extends Error {}

/** Tells the user of something that does not stop the work. */
export type Warn = (message: string) => void;

/** In a sandbox such as jest's, Node's own errors are no instances of `Error`. */
export function messageOf(error: unknown): string {
  return String(isRecord(error) ? error.message : error);
}

/** `file:line:column`. A source may be a template that starts in the middle of its file. */
function placeIn({ name, locationOffset }: Source, { line, column }: SourceLocation): string {
  const indent = line === 1 ? locationOffset.column - 1 : 0;
  return `${name}:${line + locationOffset.line - 1}:${column + indent}`;
}

export function locate({ loc }: ASTNode): string {
  return loc ? placeIn(loc.source, loc.startToken) : "";
}

/** graphql-js's message, after the place if it names one. */
export function describeError(error: unknown, file: string): string {
  if (error instanceof RangeError) return `${file}: The text is nested too deeply to read.`;
  const { source, locations: [location] = [] } = error instanceof GraphQLError ? error : {};
  return `${source && location ? placeIn(source, location) : file}: ${messageOf(error)}`;
}
