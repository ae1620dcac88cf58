import { readFileSync } from "node:fs";

import { buildSchema, type GraphQLSchema } from "graphql";
import { createYoga, type Plugin } from "graphql-yoga";

import { createGitHubData } from "./github-data";
import { serve, type Running } from "./serve";

/** Relative to the project's root, where npm runs every script. */
const GITHUB_SCHEMA_FILE = "node_modules/@octokit/graphql-schema/schema.graphql";

let schema: GraphQLSchema | undefined;

export function githubSchema(): GraphQLSchema {
  return (schema ??= buildSchema(readFileSync(GITHUB_SCHEMA_FILE, "utf8"), { assumeValid: true }));
}

/** Serves a schema whose resolvers are the methods of `rootValue` and of what it returns. */
export function serveYoga(schema: GraphQLSchema, rootValue: object): Promise<Running> {
  const withRoot: Plugin = {
    onExecute: ({ args }) => {
      args.rootValue = rootValue;
    },
  };
  return serve(createYoga({ schema, plugins: [withRoot], logging: false, maskedErrors: false }));
}

/** GitHub's real schema with made-up data, on loopback. */
export function startGitHubServer(): Promise<Running> {
  return serveYoga(githubSchema(), createGitHubData());
}
