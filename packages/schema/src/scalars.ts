import { remembering, type TokenCheck, type ValueNode } from "@querent/ast";
import * as z from "zod";

export interface BuiltInScalar {
  /** The kinds of literal that it takes. */
  readonly kinds: readonly ValueNode["kind"][];
  /** What a number must also meet. */
  readonly range?: { readonly rule: TokenCheck; readonly problem: string };
  readonly advice: string;
}

/** Users' data is not kept, but for numbers as small as page sizes. */
function numberCheck(define: () => z.ZodType): TokenCheck {
  let rule: z.ZodType | undefined; // made on first use, since each kind of zod schema slows a cold start
  return remembering((digits) => (rule ??= define()).safeParse(Number(digits)).error?.message, 3);
}

/** https://spec.graphql.org/September2025/#sec-Scalars.Built-in-Scalars */
const BUILT_IN = new Map<string, BuiltInScalar>([
  [
    "Int",
    {
      kinds: ["Int"],
      range: {
        rule: numberCheck(z.int32),
        problem: "An Int must lie between -2147483648 and 2147483647.",
      },
      advice: "Pass a whole number.",
    },
  ],
  [
    "Float",
    {
      kinds: ["Int", "Float"],
      range: { rule: numberCheck(z.number), problem: "A Float must fit in 64 bits." },
      advice: "Pass a number.",
    },
  ],
  ["String", { kinds: ["String"], advice: "Pass a string." }],
  ["Boolean", { kinds: ["Boolean"], advice: "Pass true or false." }],
  ["ID", { kinds: ["String", "Int"], advice: "Pass a string or a whole number." }],
]);

export function builtInScalar(name: string): BuiltInScalar | undefined {
  return BUILT_IN.get(name);
}
