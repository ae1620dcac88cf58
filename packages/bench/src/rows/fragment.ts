// A new chain around 200 fields that were selected once. Each peer's selection is made once too.
import assert from "node:assert/strict";
import gqlQueryBuilder from "gql-query-builder";
import { assertObjectType, getNamedType, isLeafType } from "graphql";
import { jsonToGraphQLQuery } from "json-to-graphql-query";
import { Q } from "querent";
import { params, query, rawString, types } from "typed-graphqlify";
import type { AnyQ } from "../example.js";
import { github } from "../judge.js";
import type { Builder } from "../measure.js";
import { raceWithPeers, type Peers } from "../peers.js";
import type { Comparison } from "../report.js";
import { loadQ } from "../setup.js";
import { runVariedQueries } from "../varied.js";

// A repository's scalars, and the same for two related repositories.
const LEAVES = Object.values(assertObjectType(github.getType("Repository")).getFields())
  .filter(({ type, args }) => isLeafType(getNamedType(type)) && args.length === 0)
  .map(({ name }) => name)
  .slice(0, 66);
const BRANCHES = ["parent", "templateRepository"];
assert.equal(LEAVES.length * 3 + BRANCHES.length, 200);

const expected: Builder = (serial) => ({
  query: `{ repository(owner: "owner${serial}", name: "docs") {
    ${LEAVES.join(" ")} ${BRANCHES.map((name) => `${name} { ${LEAVES.join(" ")} }`).join(" ")}
  } }`,
});

function withQuerent(Q: AnyQ): Builder {
  const branches = BRANCHES.map((name) => Q.field(name).select(LEAVES));
  const details = Q.fragment("Details", "Repository").select(LEAVES, branches);
  return (serial) => {
    const repository = Q.field("repository").args({ owner: `owner${serial}`, name: "docs" });
    return { query: Q.query(repository.select(details)).toString() };
  };
}

function asObject(leaf: unknown): object {
  const leaves = Object.fromEntries(LEAVES.map((name) => [name, leaf]));
  return { ...leaves, ...Object.fromEntries(BRANCHES.map((name) => [name, leaves])) };
}

const fields = [...LEAVES, ...BRANCHES.map((name) => ({ [name]: LEAVES }))];
// These two keep the arguments in the selection's own object, so it is changed in place and not copied.
const flags = { ...asObject(true), __args: {} };
const typed = asObject(types.string);

const peers: Peers = {
  "gql-query-builder": (serial) =>
    gqlQueryBuilder.query({
      operation: "repository",
      variables: {
        owner: { value: `owner${serial}`, required: true },
        name: { value: "docs", required: true },
      },
      fields,
    }),
  "json-to-graphql-query": (serial) => {
    flags.__args = { owner: `owner${serial}`, name: "docs" };
    return { query: jsonToGraphQLQuery({ query: { repository: flags } }) };
  },
  "typed-graphqlify": (serial) => {
    const args = { owner: rawString(`owner${serial}`), name: rawString("docs") };
    return { query: query({ repository: params(args, typed) }).toString() };
  },
};

export default async function measure(): Promise<Comparison[]> {
  const GitHub = await loadQ();
  await runVariedQueries(Q, GitHub);
  const builders = { "plain `Q`": withQuerent(Q), "GitHub's `Q`": withQuerent(GitHub) };
  const { medians, ranking } = await raceWithPeers(builders, peers, expected);
  const [fastest] = ranking;
  return (["plain `Q`", "GitHub's `Q`"] as const).map((name) => ({
    work: `A new chain around a 200-field fragment, ${name}`,
    beside: fastest,
    ours: medians[name],
    theirs: medians[fastest],
    must: 0.3,
  }));
}
