import type { ApolloClient } from "@apollo/client";
import type { Client } from "@urql/core";
import { request } from "graphql-request";

import { expectType } from "../../support/expect";
import { Q } from "../generated/github";

declare const apollo: ApolloClient;
declare const urql: Client;
declare const url: string;

const op = Q.query(
  Q.field("repository")
    .args({ owner: "github", name: Q.var("name") })
    .select(
      Q.field("issues")
        .args({ first: Q.var("first") })
        .nodes("number"),
    ),
);
const query = op.toDocument();
type Raw = {
  repository: { issues: { edges: ({ node: { number: number } | null } | null)[] | null } } | null;
};
type Parsed = { repository: { issues: ({ number: number } | null)[] | null } | null };

const mutation = Q.mutation(
  Q.field("addReaction")
    .args({ input: { subjectId: "I_1", content: Q.var("content") } })
    .select("clientMutationId"),
).toDocument();
type Added = { addReaction: { clientMutationId: string | null } | null };

const viewer = Q.query(Q.field("viewer").select("login")).toDocument();
type Viewer = { viewer: { login: string } };

// Apollo
{
  const { data } = await apollo.query({ query, variables: { name: "docs", first: 1 } });
  expectType(data).toBe<Raw | undefined>();
  expectType(op.parse(data)).toBe<Parsed>();
  expectType((await apollo.query({ query: viewer })).data).toBe<Viewer | undefined>();
  const added = await apollo.mutate({ mutation, variables: { content: "HOORAY" } });
  expectType(added.data).toBe<Added | undefined>();

  // @ts-expect-error -- the variables are missing
  await apollo.query({ query });
  // @ts-expect-error -- name is missing
  await apollo.query({ query, variables: { first: 1 } });
  // @ts-expect-error -- first is a number
  await apollo.query({ query, variables: { name: "docs", first: "1" } });
  // @ts-expect-error -- not a ReactionContent
  await apollo.mutate({ mutation, variables: { content: "HURRAY" } });
}

// urql
{
  const { data } = await urql.query(query, { name: "docs", first: 1 });
  expectType(data).toBe<Raw | undefined>();
  expectType(op.parse(data)).toBe<Parsed>();
  expectType((await urql.query(viewer, {})).data).toBe<Viewer | undefined>();
  expectType((await urql.mutation(mutation, { content: "HOORAY" })).data).toBe<Added | undefined>();

  // @ts-expect-error -- name is missing
  await urql.query(query, { first: 1 });
  // @ts-expect-error -- first is a number
  await urql.query(query, { name: "docs", first: "1" });
  // @ts-expect-error -- not a ReactionContent
  await urql.mutation(mutation, { content: "HURRAY" });
}

// graphql-request
{
  const data = await request(url, query, { name: "docs", first: 1 });
  expectType(data).toBe<Raw>();
  expectType(op.parse(data)).toBe<Parsed>();
  expectType(await request(url, viewer)).toBe<Viewer>();
  expectType(await request(url, mutation, { content: "HOORAY" })).toBe<Added>();

  // @ts-expect-error -- the variables are missing
  await request(url, query);
  // @ts-expect-error -- name is missing
  await request(url, query, { first: 1 });
  // @ts-expect-error -- first is a number
  await request(url, query, { name: "docs", first: "1" });
  // @ts-expect-error -- not a ReactionContent
  await request(url, mutation, { content: "HURRAY" });
}
