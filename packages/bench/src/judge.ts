// graphql-js decides whether a contender's output is right, before any of it is timed.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import {
  buildSchema,
  executeSync,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  parse,
  validate,
  type DocumentNode,
  type GraphQLOutputType,
} from "graphql";
import type { GraphQLRequest } from "querent";
import { GITHUB_SDL } from "./setup.js";

export const github = buildSchema(readFileSync(GITHUB_SDL, "utf8"));

/** Parses text that must be valid on GitHub's schema. */
export function parseValid(text: string): DocumentNode {
  const document = parse(text);
  assert.deepEqual(validate(github, document), []);
  return document;
}

function placeholder(type: GraphQLOutputType): unknown {
  const nullable = getNullableType(type);
  if (isListType(nullable)) return [placeholder(nullable.ofType)];
  if (isEnumType(nullable)) return nullable.getValues()[0]?.value;
  return isLeafType(nullable) ? 1 : {};
}

/** Every resolver call that a request leads to, so that literals and variables compare equal. */
function meaningOf({ query, variables }: GraphQLRequest): unknown[] {
  const calls: unknown[] = [];
  const { errors } = executeSync({
    schema: github,
    document: parseValid(query),
    variableValues: variables,
    typeResolver: (_value, _context, _info, type) => github.getPossibleTypes(type)[0]?.name,
    fieldResolver(_source, args: object, _context, { path, fieldName, returnType }) {
      calls.push({ key: path.key, fieldName, args: { ...args } });
      return placeholder(returnType);
    },
  });
  assert.ifError(errors?.[0]);
  return calls;
}

/** Throws unless a server would do the same for both `{ query, variables }`. */
export function confirmRequest(
  name: string,
  actual: GraphQLRequest,
  expected: GraphQLRequest,
): void {
  assert.deepEqual(meaningOf(actual), meaningOf(expected), `${name} built another request`);
}
