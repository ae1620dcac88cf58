// The README's query, in Querent and in genql. This file imports only types, so that the import row
// can load it before its clock starts.
import type { GraphQLRequest, NoSchema, Operation, Querent } from "querent";

/** The plain `Q`'s type takes any chain, so it stands for generated ones too. */
export type AnyQ = Querent<NoSchema>;
export type GenqlBuilder = (fields: object) => GraphQLRequest;

/** What every contender must ask for. */
export const expected = (serial: number): GraphQLRequest => ({
  query: `query ($repo: String!) {
    repository(owner: "owner${serial}", name: $repo) {
      issues(first: 20, states: [OPEN, CLOSED]) { edges { node { number title url id } } }
    }
  }`,
  variables,
});

export const variables = { repo: "docs" };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- a builder's type is inferred
export const withQuerent = (Q: AnyQ, serial: number) =>
  Q.query(
    Q.field("repository")
      .args({ owner: `owner${serial}`, name: Q.var("repo", "String!") })
      .select(
        Q.field("issues")
          .args({ first: 20, states: [Q.enum("OPEN"), Q.enum("CLOSED")] })
          .nodes("number", "title", "url", "id"),
      ),
  );

export const withGenql = (generateQueryOp: GenqlBuilder, serial: number): GraphQLRequest =>
  generateQueryOp({
    repository: {
      __args: { owner: `owner${serial}`, name: variables.repo },
      issues: {
        __args: { first: 20, states: ["OPEN", "CLOSED"] },
        edges: { node: { number: true, title: true, url: true, id: true } },
      },
    },
  });

export const allIssues = (Q: AnyQ): Operation<unknown, object> =>
  Q.query(
    Q.field("repository")
      .args({ owner: "github", name: "docs" })
      .select(Q.field("issues").args({ first: 100 }).nodes("number", "title", "url", "id").all()),
  );
