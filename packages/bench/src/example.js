// The README's query, in Querent and in genql. This file imports nothing, so that the import row
// can load it before its clock starts.

/** What every contender must ask for. */
export const expected = (serial) => ({
  query: `query ($repo: String!) {
    repository(owner: "owner${serial}", name: $repo) {
      issues(first: 20, states: [OPEN, CLOSED]) { edges { node { number title url id } } }
    }
  }`,
  variables,
});

export const variables = { repo: "docs" };

export const withQuerent = (Q, serial) =>
  Q.query(
    Q.field("repository")
      .args({ owner: `owner${serial}`, name: Q.var("repo", "String!") })
      .select(
        Q.field("issues")
          .args({ first: 20, states: [Q.enum("OPEN"), Q.enum("CLOSED")] })
          .nodes("number", "title", "url", "id"),
      ),
  );

export const withGenql = (generateQueryOp, serial) =>
  generateQueryOp({
    repository: {
      __args: { owner: `owner${serial}`, name: variables.repo },
      issues: {
        __args: { first: 20, states: ["OPEN", "CLOSED"] },
        edges: { node: { number: true, title: true, url: true, id: true } },
      },
    },
  });
