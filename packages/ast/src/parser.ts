import * as z from "zod";

export type Parser = (value: unknown) => z.ZodSafeParseResult<unknown>;

const USES_BEFORE_COMPILING = 100;

/**
 * `safeParse`, through zod's compiled form once the schema has proved busy. That is several times
 * faster, but compiling would slow a short script. zod falls back where code cannot be generated.
 */
export function parserFor(schema: z.ZodType): Parser {
  let uses = 0;
  return (value) => {
    if (++uses === USES_BEFORE_COMPILING) schema = z.compile(schema);
    return schema.safeParse(value);
  };
}
