import type { Operation } from "@querent/builder";
import type { Reply } from "@querent/client";

import { introspectionIn } from "./from-introspection";
import { introspectionQuery } from "./introspection-query";

/** The options of graphql-js's query that older servers reject, and what each tells of. */
const FEATURES = {
  oneOf: "@oneOf",
  inputValueDeprecation: "deprecated arguments and input fields",
  directiveIsRepeatable: "repeatable directives",
};
type Feature = keyof typeof FEATURES;

const ALL: Feature[] = ["oneOf", "inputValueDeprecation", "directiveIsRepeatable"];
/** What a server that lacks some features may have, from most to least. `oneOf` is the newest. */
const SOME: Feature[][] = [
  ["inputValueDeprecation", "directiveIsRepeatable"],
  ["inputValueDeprecation"],
  ["directiveIsRepeatable"],
];
/** How many lists and non-nulls may wrap a type: `[ID!]!` has three. */
const FULL_DEPTH = 9;
const DEPTHS = [FULL_DEPTH, 7, 5, 4, 3];

export interface Introspection {
  /** It has errors if the server answered no query without them. */
  readonly reply: Reply;
  /** What the server was not asked about, in words. */
  readonly untold: readonly string[];
}

/**
 * Asks for the most that a server will tell. Servers word their refusals freely, or mask them,
 * so all that counts is whether a query fails.
 */
export async function introspect(
  send: (operation: Operation<unknown>) => Promise<Reply>,
  descriptions: boolean,
): Promise<Introspection> {
  async function ask(features: readonly Feature[], typeDepth: number): Promise<Introspection> {
    const options = Object.fromEntries(features.map((feature) => [feature, true]));
    return {
      reply: await send(introspectionQuery({ ...options, descriptions, typeDepth })),
      untold: ALL.filter((one) => !features.includes(one)).map((one) => FEATURES[one]),
    };
  }

  const whole = await ask(ALL, FULL_DEPTH);
  if (!whole.reply.errors) return whole;

  let plain = whole;
  for (const depth of DEPTHS) {
    plain = await ask([], depth);
    if (plain.reply.errors) continue;
    // All are asked for again, since the trouble may have passed.
    for (const features of [ALL, ...SOME]) {
      const answer = await ask(features, depth);
      if (!answer.reply.errors) return answer;
    }
    return plain;
  }
  // The plainest query's error is the one that asking for less cannot mend.
  return introspectionIn(whole.reply) ? whole : plain;
}
