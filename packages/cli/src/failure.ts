import { types } from "node:util";

import { getLocation, GraphQLError, type ASTNode } from "graphql";

/** A fault in what the user gave the command. Its message is shown without a stack trace. */
export class Failure extends Error {}

/** Tells the user of something that does not stop the command. */
export type Warn = (message: string) => void;

/** In a sandbox such as jest's, Node's own errors are no instances of `Error`. */
export function messageOf(error: unknown): string {
  return types.isNativeError(error) || error instanceof Error ? error.message : String(error);
}

/** `file:line:column` */
export function locate({ loc }: ASTNode): string {
  if (!loc) return "";
  const { line, column } = getLocation(loc.source, loc.start);
  return `${loc.source.name}:${line}:${column}`;
}

/** graphql-js's message, after the place if it names one. */
export function describeError(error: unknown, file: string): string {
  if (error instanceof RangeError) return `${file}: The text is nested too deeply to read.`;
  const place = error instanceof GraphQLError ? error.locations?.[0] : undefined;
  const name = (error instanceof GraphQLError && error.source?.name) || file;
  return `${name}${place ? `:${place.line}:${place.column}` : ""}: ${messageOf(error)}`;
}
