import { EnvelopArmorPlugin } from "@escape.tech/graphql-armor";
import type { GraphQLSchema } from "graphql";
import { createYoga, type Plugin } from "graphql-yoga";

import type { Fetch } from "../serve";
import { github } from "./github";
import { gitlab } from "./gitlab";
import { hotChocolate } from "./hot-chocolate";
import { linear } from "./linear";
import { withRules, type Rules } from "./rules";
import { shopify } from "./shopify";
import { trackerSchema } from "./tracker";

function yoga(schema: GraphQLSchema, ...plugins: Plugin[]): Fetch {
  const server = createYoga({ schema, plugins, logging: false, maskedErrors: false });
  return async (url, init) => server.fetch(url, init);
}

/** The tracker, behind these rules. */
export function trackerWith(rules?: Rules): Fetch {
  const server = yoga(trackerSchema());
  return rules ? withRules(server, rules) : server;
}

/** graphql-armor's defaults, but for the depth: each level of `edges` and `node` takes three. */
function armored(exposeLimits: boolean): Fetch {
  const shown = { exposeLimits };
  const options = { maxDepth: { n: 15 }, costLimit: shown, maxAliases: shown, maxTokens: shown };
  return yoga(trackerSchema(), EnvelopArmorPlugin(options));
}

/** The tracker under each set of limits. graphql-armor and Pothos are real, and the others simulated. */
export const LIMITED = {
  "GitHub's nodes": () => trackerWith(github()),
  "GitHub's timeout": () => trackerWith(github({ timeoutRows: 500 })),
  "GitHub's resources": () => trackerWith(github({ resourceRows: 300 })),
  // A bucket that never runs dry, so that only the cost limit shows.
  Shopify: () => trackerWith(shopify({ capacity: 1e9 })),
  Linear: () => trackerWith(linear),
  GitLab: () => trackerWith(gitlab()),
  "Hot Chocolate": () => trackerWith(hotChocolate),
  "graphql-armor": () => armored(true),
  "graphql-armor, limits hidden": () => armored(false),
  Pothos: () => yoga(trackerSchema({ complexity: 20_000, depth: 15, breadth: 50 })),
} satisfies Record<string, () => Fetch>;
