import * as z from "zod";

import { MAX_DEPTH } from "./limits";

// The lexical grammar: https://spec.graphql.org/September2025/#sec-Language.Source-Text
// All text that reaches a document passes one of these schemas.

export const NAME = /^[_A-Za-z][_0-9A-Za-z]*$/;
const NOT_A_NAME =
  "is not a GraphQL name. Use letters, digits and _, and do not start with a digit.";
const TYPE = /^(\[*)[_A-Za-z][_0-9A-Za-z]*!?((?:\]!?)*)$/;

/** `z.string()` has a method for each of zod's formats, and would add them all to users' bundles. */
function token(
  format: string,
  test: RegExp | ((text: string) => boolean),
  problem: string | ((text: unknown) => string),
): z.ZodCustomStringFormat {
  return z.stringFormat(format, test, {
    error: ({ code, input }) => {
      if (code !== "invalid_format") return undefined;
      return typeof problem === "string" ? problem : problem(input);
    },
  });
}

function nameExcept(words: readonly unknown[], problem: string): z.ZodCustomStringFormat {
  const isName = (text: string): boolean => NAME.test(text) && !words.includes(text);
  return token("name", isName, (text) => (words.includes(text) ? problem : NOT_A_NAME));
}

export const nameSchema = token("name", NAME, NOT_A_NAME);

export const pathSchema = token(
  "path",
  /^[_A-Za-z]\w*(?:\.[_A-Za-z]\w*)*$/,
  'is not a path. Write it like "pageInfo.total".',
);

export const fragmentNameSchema = nameExcept(
  ["on"],
  "cannot name a fragment. Choose another name.",
);

export const enumValueSchema = nameExcept(
  ["true", "false", "null"],
  "cannot be an enum value. Pass the JavaScript value itself.",
);

function isType(type: string): boolean {
  const [matched, opening = "", closing = ""] = TYPE.exec(type) ?? [];
  const lists = opening.length;
  return matched !== undefined && lists <= MAX_DEPTH && lists === closing.split("]").length - 1;
}

export const typeSchema = token(
  "type",
  isType,
  'is not a GraphQL type. Write it like "ID", "String!" or "[Int!]!".',
);

export const intSchema = token("int", /^-?(?:0|[1-9]\d*)$/, "is not a GraphQL integer.");

export const floatSchema = token(
  "float",
  /^-?(?:0|[1-9]\d*)(?:\.\d+(?:[eE][+-]?\d+)?|[eE][+-]?\d+)$/,
  'is not a GraphQL float. Write it like "1.5" or "2e10".',
);

export const stringSchema = token(
  "unicode",
  (text) => text.isWellFormed(),
  "holds a lone surrogate, which GraphQL cannot carry. Mend it with toWellFormed().",
);

/** Says what is wrong with a token, as the rest of a sentence, or nothing if it is valid. */
export type TokenCheck = (token: string) => string | undefined;

/** A parse costs many times as much as the schema's own test, so it is run only for its message. */
function checkWith(schema: z.ZodCustomStringFormat): TokenCheck {
  const { fn: test } = schema._zod.def;
  return (token) => (test(token) ? undefined : schema.safeParse(token).error?.issues[0]?.message);
}

const SLOTS = 512;
const MAX_REMEMBERED_LENGTH = 128;

/**
 * Programs use the same few names again and again, and testing them is a quarter of a small build. Services also
 * make aliases without end, so each name has one slot, which the next may take. Users' data never comes here.
 */
function remembering(check: TokenCheck): TokenCheck {
  const passed = new Array<string | undefined>(SLOTS).fill(undefined);
  return (token) => {
    const { length } = token;
    const ends = token.charCodeAt(0) * 31 + token.charCodeAt(length - 1) * 7;
    const slot = (ends + token.charCodeAt(length >> 1) * 3 + length) & (SLOTS - 1);
    if (passed[slot] === token) return undefined;
    const problem = check(token);
    if (problem === undefined && length <= MAX_REMEMBERED_LENGTH) passed[slot] = token;
    return problem;
  };
}

export const checkName = remembering(checkWith(nameSchema));
export const checkFragmentName = remembering(checkWith(fragmentNameSchema));
export const checkEnumValue = remembering(checkWith(enumValueSchema));
export const checkType = remembering(checkWith(typeSchema));
export const checkInt = checkWith(intSchema);
export const checkPath = checkWith(pathSchema);
export const checkFloat = checkWith(floatSchema);
export const checkString = checkWith(stringSchema);
