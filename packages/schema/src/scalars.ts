import type { ValueNode } from "@querent/ast";

export interface BuiltInScalar {
  /** The kinds of literal that it takes. */
  readonly kinds: readonly ValueNode["kind"][];
  /** What a number must also meet. */
  readonly range?: { readonly has: (number: number) => boolean; readonly problem: string };
  readonly advice: string;
}

/** https://spec.graphql.org/September2025/#sec-Scalars.Built-in-Scalars */
const BUILT_IN = new Map<string, BuiltInScalar>([
  [
    "Int",
    {
      kinds: ["Int"],
      range: {
        has: (number) => number >= -(2 ** 31) && number < 2 ** 31,
        problem: "An Int must lie between -2147483648 and 2147483647.",
      },
      advice: "Pass a whole number.",
    },
  ],
  [
    "Float",
    {
      kinds: ["Int", "Float"],
      range: { has: Number.isFinite, problem: "A Float must fit in 64 bits." },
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
