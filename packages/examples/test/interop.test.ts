import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { startGitHubServer } from "@querent/servers";
import { cacheExchange, Client, fetchExchange } from "@urql/core";
import { request } from "graphql-request";
import { Q as Plain } from "querent";
import * as z from "zod";

import { Q } from "../generated/github";

let server;
beforeAll(async () => (server = await startGitHubServer()));
afterAll(() => server.close());

/** Each client as it is usually set up, with its cache, which adds `__typename` to what it sends. */
const CLIENTS = {
  "@apollo/client"(url) {
    const client = new ApolloClient({
      link: new HttpLink({ uri: url }),
      // Without this, Apollo drops the fields of any fragment on an interface.
      cache: new InMemoryCache({ possibleTypes: { Actor: ["User"] } }),
    });
    return {
      query: async (query, variables) => (await client.query({ query, variables })).data,
      mutate: async (mutation, variables) => (await client.mutate({ mutation, variables })).data,
    };
  },
  "@urql/core"(url) {
    const client = new Client({ url, exchanges: [cacheExchange, fetchExchange] });
    const dataOf = ({ data, error }) => (error ? Promise.reject(error) : data);
    return {
      query: (document, variables) => client.query(document, variables).then(dataOf),
      mutate: (document, variables) => client.mutation(document, variables).then(dataOf),
    };
  },
  "graphql-request"(url) {
    const send = (document, variables) => request(url, document, variables);
    return { query: send, mutate: send };
  },
};

function issuesWith(Q) {
  const who = Q.fragment("Who", "Actor").select("login");
  return Q.query(
    Q.field("repository")
      .args({ owner: "github", name: Q.var("name") })
      .select(
        Q.field("issues")
          .as("open")
          .args({ first: Q.var("first"), states: [Q.enum("OPEN")] })
          .nodes(
            "number",
            Q.field("author").select(who),
            Q.field("labels").args({ first: 5 }).select("totalCount").nodes("name"),
          ),
      ),
  )
    .name("Issues")
    .vars({ name: "String!", first: { type: "Int", default: 2 } });
}

const author = { login: "octocat" };
const OPEN = [
  { number: 1, author, labels: { totalCount: 1, nodes: [{ name: "bug" }] } },
  { number: 2, author, labels: { totalCount: 2, nodes: [{ name: "bug" }, { name: "docs" }] } },
];

describe.each(Object.entries(CLIENTS))("%s", (_, connect) => {
  test.each([
    ["plain", Plain],
    ["generated", Q],
  ])("runs a query of the %s Q, and parse strips the answer", async (_, Q) => {
    const op = issuesWith(Q);
    const data = await connect(server.url).query(op.toDocument(), { name: "docs" });
    expect(data.repository.open.edges[0].node.number).toBe(1);
    expect(op.parse(data)).toMatchObject({ repository: { open: OPEN } });
  });

  test("sends the variables of each call, and parse reads a cached answer", async () => {
    const [op, client] = [issuesWith(Q), connect(server.url)];
    for (const first of [1, 2, 1]) {
      const data = await client.query(op.toDocument(), { name: "docs", first });
      expect(op.parse(data)).toMatchObject({ repository: { open: OPEN.slice(0, first) } });
    }
  });

  test("runs a mutation", async () => {
    const op = Q.mutation(
      Q.field("addReaction")
        .args({ input: { subjectId: Q.var("id"), content: "HOORAY" } })
        .select(Q.field("reaction").select("content")),
    );
    const data = await connect(server.url).mutate(op.toDocument(), { id: "I_docs_1" });
    expect(op.parse(data)).toMatchObject({ addReaction: { reaction: { content: "HOORAY" } } });
  });

  test("parse decodes custom scalars inside an interface", async () => {
    const op = Q.scalars({ DateTime: z.coerce.date() }).query(
      Q.field("node")
        .args({ id: "I_docs_1" })
        .select("__typename", Q.on("Issue").select("createdAt")),
    );
    const data = await connect(server.url).query(op.toDocument(), {});
    expect(op.parse(data).node).toEqual({
      __typename: "Issue",
      createdAt: new Date("2024-01-01T01:00:00Z"),
    });
  });

  test("reports the server's errors in its own way", async () => {
    const sent = connect(server.url).query(issuesWith(Q).toDocument(), { name: "nope" });
    await expect(sent).rejects.toThrow("Could not resolve to a Repository");
  });
});
