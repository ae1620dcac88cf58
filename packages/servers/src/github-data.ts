import { GraphQLError } from "graphql";

import { connection, type PageArguments } from "./connection";

// Made-up data for GitHub's schema. graphql-js calls each method as the resolver of its field.

const ISSUES = 300;
const PULL_REQUESTS = 150;
const EPOCH = Date.UTC(2024, 0, 1);
const HOUR = 3_600_000;

/** Every tenth issue has a long discussion. */
const commentCount = (issue: number): number => (issue % 10 === 0 ? 250 : issue % 4);
/** The first comment of every hundredth issue is much loved. */
const reactionCount = (issue: number, comment: number): number =>
  issue % 100 === 0 && comment === 1 ? 180 : comment % 2;

function times<T>(count: number, make: (number: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index + 1));
}

function notFound(what: string): never {
  throw new GraphQLError(`Could not resolve to ${what}.`, { extensions: { type: "NOT_FOUND" } });
}

/** The root value of queries and mutations. */
export function createGitHubData(): object {
  const byId = new Map<string, object>();
  function register<T extends { __typename: string; id: string }>(node: T): T {
    byId.set(node.id, node);
    return node;
  }

  const viewer = register({
    __typename: "User",
    id: "U_octocat",
    login: "octocat",
    name: "The Octocat",
    bio: null,
    repositories: (page: PageArguments) => connection(repositories, page),
  });

  const bot = register({ __typename: "Bot", id: "B_dependabot", login: "dependabot" });

  const labels = ["bug", "docs", "question"].map((name) =>
    register({ __typename: "Label", id: `L_${name}`, name }),
  );

  function createIssue(repository: string, number: number): { state: string } {
    const id = `I_${repository}_${number}`;
    const createdAt = new Date(EPOCH + number * HOUR).toISOString();
    const comments = times(commentCount(number), (count) =>
      register({
        __typename: "IssueComment",
        id: `${id}_C${count}`,
        body: `Comment ${count} on #${number}`,
        createdAt,
        author: viewer,
        reactions: (page: PageArguments) =>
          connection(
            times(reactionCount(number, count), () => ({ content: "HEART" })),
            page,
          ),
      }),
    );
    return register({
      __typename: "Issue",
      id,
      number,
      title: `Issue ${number}`,
      url: `https://github.com/github/${repository}/issues/${number}`,
      state: number % 3 === 0 ? "CLOSED" : "OPEN",
      createdAt,
      author: viewer,
      comments: (page: PageArguments) => connection(comments, page),
      labels: (page: PageArguments) => connection(labels.slice(0, number % 4), page),
    });
  }

  const repositories = ["docs", "linguist"].map((name) => {
    const issues = times(ISSUES, (number) => createIssue(name, number));
    return register({
      __typename: "Repository",
      id: `R_${name}`,
      name,
      nameWithOwner: `github/${name}`,
      issues: ({ states, ...page }: PageArguments & { states?: string[] }) =>
        connection(
          issues.filter(({ state }) => states?.includes(state) ?? true),
          page,
        ),
      issue: ({ number }: { number: number }) =>
        issues[number - 1] ?? notFound(`an Issue with the number of ${number}`),
      labels: (page: PageArguments) => connection(labels, page),
    });
  });

  const pullRequests = times(PULL_REQUESTS, (number) =>
    register({
      __typename: "PullRequest",
      id: `PR_${number}`,
      number: ISSUES + number,
      title: `Pull request ${number}`,
      additions: number,
      // A deleted account leaves no author.
      author: number % 25 === 0 ? null : number % 5 === 0 ? bot : viewer,
      reviews: (page: PageArguments) =>
        connection(
          times(number % 3, (count) => ({ state: count === 2 ? "APPROVED" : "COMMENTED" })),
          page,
        ),
    }),
  );

  /** Whatever the words, it finds issues among the pull requests, as a search without `is:pr` does. */
  function search(page: PageArguments): object {
    const found = pullRequests.flatMap((pull, index) =>
      index % 10 === 0 ? [byId.get(`I_docs_${index + 1}`), pull] : [pull],
    );
    return { ...connection(found, page), issueCount: found.length };
  }

  const node = (id: string): object =>
    byId.get(id) ?? notFound(`a node with the global id of '${id}'`);

  return {
    viewer,
    rateLimit: {
      limit: 5000,
      cost: 1,
      remaining: 4999,
      resetAt: new Date(EPOCH + HOUR).toISOString(),
    },
    search,
    node: ({ id }: { id: string }) => node(id),
    repository: ({ owner, name }: { owner: string; name: string }) =>
      repositories.find(({ nameWithOwner }) => nameWithOwner === `${owner}/${name}`) ??
      notFound(`a Repository with the name '${owner}/${name}'`),
    addReaction: ({ input }: { input: { subjectId: string; content: string } }) => ({
      subject: node(input.subjectId),
      reaction: {
        id: `RE_${input.subjectId}_${input.content}`,
        content: input.content,
        user: viewer,
      },
    }),
  };
}
