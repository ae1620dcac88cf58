// The example in each schema-less peer, and the race that the building rows share.
import gqlQueryBuilder from "gql-query-builder";
import { EnumType, jsonToGraphQLQuery, VariableType } from "json-to-graphql-query";
import { params, query, rawString, types } from "typed-graphqlify";
import { variables } from "./example.js";
import { confirmRequest } from "./judge.js";
import { raceBuilders, type Builder } from "./measure.js";

const PEERS = ["gql-query-builder", "json-to-graphql-query", "typed-graphqlify"] as const;
type Peer = (typeof PEERS)[number];
export type Peers = Record<Peer, Builder>;

export const examplePeers: Peers = {
  // It has no literals: every argument becomes a variable.
  "gql-query-builder": (serial) =>
    gqlQueryBuilder.query({
      operation: "repository",
      variables: {
        owner: { value: `owner${serial}`, required: true },
        name: { value: variables.repo, required: true },
      },
      fields: [
        {
          operation: "issues",
          variables: { first: 20, states: { value: ["OPEN", "CLOSED"], type: "[IssueState!]" } },
          fields: [{ edges: [{ node: ["number", "title", "url", "id"] }] }],
        },
      ],
    }),

  "json-to-graphql-query": (serial) => ({
    query: jsonToGraphQLQuery({
      query: {
        __variables: { repo: "String!" },
        repository: {
          __args: { owner: `owner${serial}`, name: new VariableType("repo") },
          issues: {
            __args: { first: 20, states: [new EnumType("OPEN"), new EnumType("CLOSED")] },
            edges: { node: { number: true, title: true, url: true, id: true } },
          },
        },
      },
    }),
    variables,
  }),

  // It pastes strings as they are, which is how it says variables and enums.
  "typed-graphqlify": (serial) => ({
    query: query("($repo:String!)", {
      repository: params(
        { owner: rawString(`owner${serial}`), name: "$repo" },
        {
          issues: params(
            { first: 20, states: ["OPEN", "CLOSED"] as never }, // its types lack lists of strings
            {
              edges: [
                {
                  node: {
                    number: types.number,
                    title: types.string,
                    url: types.string,
                    id: types.string,
                  },
                },
              ],
            },
          ),
        },
      ),
    }).toString(),
    variables,
  }),
};

/** Races builders with the peers' own. Returns all medians, and the peers fastest first. */
export async function raceWithPeers<Name extends string>(
  builders: Record<Name, Builder>,
  peers: Peers,
  expected: Builder,
): Promise<{ medians: Record<Name | Peer, number>; ranking: [Peer, ...Peer[]] }> {
  const contenders: Record<Name | Peer, Builder> = { ...builders, ...peers };
  for (const [name, build] of Object.entries<Builder>(contenders)) {
    for (const serial of [-1, -2]) confirmRequest(name, build(serial), expected(serial));
  }
  const medians = await raceBuilders(contenders);
  const ranking: [Peer, ...Peer[]] = [...PEERS];
  return { medians, ranking: ranking.sort((a, b) => medians[a] - medians[b]) };
}
