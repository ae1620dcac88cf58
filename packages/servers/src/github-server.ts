import { readFileSync } from "node:fs";

import { buildSchema, type GraphQLSchema } from "graphql";
import { createYoga, type Plugin, type YogaServerInstance } from "graphql-yoga";

import { createGitHubData } from "./github-data";
import { github } from "./limits/github";
import { withRules } from "./limits/rules";
import { serve, serveFetch, type Running } from "./serve";

/** Relative to the project's root, where npm runs every script. */
const GITHUB_SCHEMA_FILE = "node_modules/@octokit/graphql-schema/schema.graphql";

let schema: GraphQLSchema | undefined;

export function githubSchema(): GraphQLSchema {
  return (schema ??= buildSchema(readFileSync(GITHUB_SCHEMA_FILE, "utf8"), { assumeValid: true }));
}

export function yogaOf(
  schema: GraphQLSchema,
  rootValue: object,
  plugins: Plugin[] = [],
): YogaServerInstance<object, object> {
  const withRoot: Plugin = {
    onExecute: ({ args }) => {
      args.rootValue = rootValue;
    },
  };
  return createYoga({
    schema,
    plugins: [withRoot, ...plugins],
    logging: false,
    maskedErrors: false,
  });
}

/** Serves a schema whose resolvers are the methods of `rootValue` and of what it returns. */
export function serveYoga(
  schema: GraphQLSchema,
  rootValue: object,
  plugins?: Plugin[],
): Promise<Running> {
  return serve(yogaOf(schema, rootValue, plugins));
}

/** GitHub's real schema and limits with made-up data, on loopback. */
export function startGitHubServer(limits?: Parameters<typeof github>[0]): Promise<Running> {
  const yoga = yogaOf(githubSchema(), createGitHubData());
  return serveFetch(withRules(async (url, init) => yoga.fetch(url, init), github(limits)));
}
