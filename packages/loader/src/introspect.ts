import { ResponseError, ResultError, type CallOptions, type Client } from "@querent/client";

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

/** These say nothing about the query. Some servers do answer 500 to a field that they lack. */
const UNRELATED_STATUSES = [401, 403, 408, 429, 502, 503, 504];

/** Plain JSON, which `loadSchema` reads. */
export interface IntrospectionResult {
  readonly data: { readonly __schema: { readonly queryType: { readonly name: string } } };
  /** Present if the server gave its schema only beside errors. */
  readonly errors?: readonly object[];
}

interface Answer {
  readonly data: unknown;
  readonly error?: ResponseError;
  /** What the server was not asked about, in words. */
  readonly untold: readonly string[];
}

/**
 * Asks a server for its schema, without descriptions. The result can be cached as JSON.
 *
 * @throws {@link ResponseError} if the server does not allow that.
 */
export async function introspect(
  client: Pick<Client, "run">,
  options?: CallOptions,
): Promise<IntrospectionResult> {
  const { result } = await askForSchema(client, options, false);
  if (introspectionIn(result)) return result;
  const message = "The server has answered with no schema, and no error.";
  throw new ResultError([{ code: "invalid-value", path: ["__schema"], message }]);
}

export async function askForSchema(
  client: Pick<Client, "run">,
  options: CallOptions | undefined,
  descriptions: boolean,
): Promise<{ result: IntrospectionResult; untold: readonly string[] }> {
  const { data, error, untold } = await mostThatIsTold(async (features, typeDepth) => {
    const asked = Object.fromEntries(features.map((feature) => [feature, true]));
    const query = introspectionQuery({ ...asked, descriptions, typeDepth });
    const untold = ALL.filter((one) => !features.includes(one)).map((one) => FEATURES[one]);
    try {
      return { data: await client.run(query, {}, options), untold };
    } catch (error) {
      if (!(error instanceof ResponseError) || !mayBeAboutQuery(error)) throw error;
      return { data: error.data, error, untold };
    }
  });
  if (error && !introspectionIn(data)) throw error;
  const result = { data, ...(error && { errors: error.errors }) };
  return { result: result as IntrospectionResult, untold }; // `loadSchema` checks it
}

const mayBeAboutQuery = ({ status, kind }: ResponseError): boolean =>
  !UNRELATED_STATUSES.includes(status) && kind !== "rate-limit" && kind !== "signed-out";

/** Servers word their refusals freely, or mask them, so all that counts is whether a query fails. */
async function mostThatIsTold(
  ask: (features: readonly Feature[], typeDepth: number) => Promise<Answer>,
): Promise<Answer> {
  const whole = await ask(ALL, FULL_DEPTH);
  if (!whole.error) return whole;

  let plain = whole;
  for (const depth of DEPTHS) {
    plain = await ask([], depth);
    if (plain.error) continue;
    // All are asked for again, since the trouble may have passed.
    for (const features of [ALL, ...SOME]) {
      const answer = await ask(features, depth);
      if (!answer.error) return answer;
    }
    return plain;
  }
  // The plainest query's error is the one that asking for less cannot mend.
  return introspectionIn(whole.data) ? whole : plain;
}
