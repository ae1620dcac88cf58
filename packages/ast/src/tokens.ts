import * as z from "zod";

import { MAX_DEPTH } from "./limits";

// The lexical grammar: https://spec.graphql.org/September2025/#sec-Language.Source-Text
// All text that reaches a document passes one of these schemas.

const NAME = /^[_A-Za-z][_0-9A-Za-z]*$/;
const NOT_A_NAME =
  "is not a GraphQL name. Use letters, digits and _, and do not start with a digit.";
const TYPE = /^(\[*)[_A-Za-z][_0-9A-Za-z]*!?((?:\]!?)*)$/;

/** `z.string()` has a method for each of zod's formats, and would add them all to users' bundles. */
function token(
  format: string,
  test: RegExp | ((text: string) => boolean),
  problem: string | ((text: unknown) => string),
): z.ZodType<string, string> {
  return z.stringFormat(format, test, {
    error: ({ code, input }) => {
      if (code !== "invalid_format") return undefined;
      return typeof problem === "string" ? problem : problem(input);
    },
  });
}

function nameExcept(words: readonly unknown[], problem = ""): z.ZodType<string, string> {
  const isName = (text: string): boolean => NAME.test(text) && !words.includes(text);
  return token("name", isName, (text) => (words.includes(text) ? problem : NOT_A_NAME));
}

export const nameSchema = nameExcept([]);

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

function checkWith(schema: z.ZodType<string>): TokenCheck {
  return (token) => {
    const result = schema.safeParse(token);
    return result.success ? undefined : result.error.issues[0]?.message;
  };
}

const MAX_REMEMBERED = 4096;

/** Services make aliases without end, so a full memory starts afresh: a miss costs one parse. */
function remembering(check: TokenCheck, maxLength = 128): TokenCheck {
  let passed = new Set<string>();
  return (token) => {
    if (passed.has(token)) return undefined;
    const problem = check(token);
    if (problem === undefined && token.length <= maxLength) {
      if (passed.size === MAX_REMEMBERED) passed = new Set();
      passed.add(token);
    }
    return problem;
  };
}

export const checkName = remembering(checkWith(nameSchema));
export const checkFragmentName = remembering(checkWith(fragmentNameSchema));
export const checkEnumValue = remembering(checkWith(enumValueSchema));
export const checkType = remembering(checkWith(typeSchema));
// Users' data is not kept, but for numbers as small as page sizes.
export const checkInt = remembering(checkWith(intSchema), 3);
export const checkPath = checkWith(pathSchema);
export const checkFloat = checkWith(floatSchema);
export const checkString = checkWith(stringSchema);

/** A check for a schema's own rule. It is a token too, since each further kind of zod schema slows a cold start. */
export function tokenCheck(
  test: (text: string) => boolean,
  problem: string,
  maxRemembered?: number,
): TokenCheck {
  return remembering(checkWith(token("token", test, problem)), maxRemembered);
}
