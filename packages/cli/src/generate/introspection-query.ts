import { Q, type Item, type Operation } from "@querent/builder";

/** What older servers do not tell, with the words by which an error names each. */
const FEATURES = {
  "@oneOf": /\bisOneOf\b/,
  "deprecated arguments and input fields":
    /\b(?:includeDeprecated|isDeprecated|deprecationReason)\b/,
  "repeatable directives": /\bisRepeatable\b/,
};
type Feature = keyof typeof FEATURES;

const TOO_DEEP = /\bdepth\b|too deep|\bnest(?:ed|ing)\b/i;

/** How much an introspection query asks for. */
export interface Extent {
  readonly without: readonly Feature[];
  /** How many lists and non-nulls may wrap a type: `[ID!]!` has three. */
  readonly wrappers: number;
}

export const EVERYTHING: Extent = { without: [], wrappers: 9 };

/** The extent without what these errors reject, if they name something that it asks for. */
export function withoutRejected(extent: Extent, messages: string): Extent | undefined {
  const { without, wrappers } = extent;
  const named = (Object.keys(FEATURES) as Feature[]) // the keys of a literal
    .filter((feature) => !without.includes(feature) && FEATURES[feature].test(messages));
  if (named.length > 0) return { wrappers, without: [...without, ...named] };
  return wrappers > 1 && TOO_DEEP.test(messages) ? { without, wrappers: wrappers - 1 } : undefined;
}

/** What to try, from most to least, on a server that does not say what it rejects. */
export function guessesBelow({ without, wrappers }: Extent): Extent[] {
  const guesses: Feature[][] = [
    ["@oneOf"],
    ["@oneOf", "deprecated arguments and input fields"],
    ["@oneOf", "repeatable directives"],
    ["@oneOf", "deprecated arguments and input fields", "repeatable directives"],
  ];
  return guesses
    .map((guess) => ({ wrappers, without: [...new Set([...without, ...guess])] }))
    .filter((guess) => guess.without.length > without.length);
}

export function introspectionQuery(
  { without, wrappers }: Extent,
  descriptions: boolean,
): Operation<unknown> {
  const has = (feature: Feature): boolean => !without.includes(feature);
  const named = ["name", descriptions && "description"] as const;
  const deprecation = ["isDeprecated", "deprecationReason"];
  const withDeprecated = { includeDeprecated: true };

  let levels: Item[] = ["kind", "name"];
  for (let n = 0; n < wrappers; n++) levels = ["kind", "name", Q.field("ofType").select(levels)];
  const typeRef = Q.fragment("TypeRef", "__Type").select(levels);
  const type = Q.field("type").select(typeRef);

  const inputsAge = has("deprecated arguments and input fields");
  const inputs = (name: string): Item =>
    Q.field(name)
      .args(inputsAge ? withDeprecated : {})
      .select(...named, type, "defaultValue", inputsAge && deprecation);

  return Q.query(
    Q.field("__schema").select(
      ["queryType", "mutationType", "subscriptionType"].map((root) => Q.field(root).select("name")),
      Q.field("types").select(
        "kind",
        ...named,
        has("@oneOf") && "isOneOf",
        Q.field("fields")
          .args(withDeprecated)
          .select(...named, inputs("args"), type, deprecation),
        inputs("inputFields"),
        Q.field("enumValues")
          .args(withDeprecated)
          .select(...named, deprecation),
        Q.field("interfaces").select(typeRef),
        Q.field("possibleTypes").select(typeRef),
      ),
      Q.field("directives").select(
        ...named,
        has("repeatable directives") && "isRepeatable",
        "locations",
        inputs("args"),
      ),
    ),
  ).name("IntrospectionQuery");
}
