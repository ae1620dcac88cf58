// A sync of 49 pull requests on GitHub's schema, which the tests and the benchmarks run, and what GitHub would charge for it.
import type { Item, NoSchema, Operation, Querent } from "@querent/builder";

import { connection, type PageArguments } from "./connection";
import { githubSchema, yogaOf } from "./github-server";
import { github } from "./limits/github";
import { sum, withRules, type Field } from "./limits/rules";
import type { Fetch } from "./serve";

type List = "reviewThreads" | "comments" | "commits" | "checkSuites" | "checkRuns";
/** A number for each list: its length, or its page size. */
export type PerList = Readonly<Partial<Record<List, number>>>;

export const PULL_REQUEST_IDS = Array.from({ length: 49 }, (_, index) => `PR${index}`);

/** The query for one of them. It takes `id`. */
export function pullRequestQuery(Q: Querent<NoSchema>, sizes: PerList = {}): Operation {
  const list = (name: List, item: Item): Item =>
    Q.field(name).args({ first: sizes[name] }).all().nodes(item);
  const checks = Q.field("commit").select(list("checkSuites", list("checkRuns", "name")));
  const lists = [list("reviewThreads", list("comments", "body")), list("commits", checks)];
  return Q.query(
    Q.field("node")
      .args({ id: Q.var("id", "ID!") })
      .select(Q.on("PullRequest").select(lists)),
  );
}

/** How many connections a query may resolve. A hundred of them cost a point. */
const connectionsIn = (fields: readonly Field[]): number =>
  sum(fields, ({ size, children }) =>
    size === undefined ? connectionsIn(children) : 1 + size * connectionsIn(children),
  );

/** The server, what it has charged so far, and the result that each pull request must have. */
export function pullRequestServer(lengths: Required<PerList>): {
  fetch: Fetch;
  spent: { points: number; requests: number };
  truth: unknown;
} {
  const byId = new Map<string, object>();
  function node(__typename: string, id: string, fields: object): object {
    byId.set(id, { __typename, id, ...fields });
    return { __typename, id, ...fields };
  }
  const times = <T>(name: List, make: (index: number) => T): T[] =>
    Array.from({ length: lengths[name] }, (_, index) => make(index));
  function list(name: List, parent: string, make: (id: string, index: number) => object): object {
    const rows = times(name, (index) => make(`${parent}/${name}${index}`, index));
    return { [name]: (page: PageArguments) => connection(rows, page) };
  }
  const thread = (id: string): object =>
    node(
      "PullRequestReviewThread",
      id,
      list("comments", id, (_, n) => ({ body: `${n}` })),
    );
  const suite = (id: string): object =>
    node(
      "CheckSuite",
      id,
      list("checkRuns", id, (_, n) => ({ name: `${n}` })),
    );
  const commit = (id: string): object =>
    node("PullRequestCommit", id, {
      commit: node("Commit", `${id}!`, list("checkSuites", id, suite)),
    });
  for (const id of PULL_REQUEST_IDS) {
    node("PullRequest", id, {
      ...list("reviewThreads", id, thread),
      ...list("commits", id, commit),
    });
  }

  const comments = times("comments", (n) => ({ body: `${n}` }));
  const checkRuns = times("checkRuns", (n) => ({ name: `${n}` }));
  const checkSuites = times("checkSuites", () => ({ checkRuns }));
  const truth = {
    reviewThreads: times("reviewThreads", () => ({ comments })),
    commits: times("commits", () => ({ commit: { checkSuites } })),
  };

  const spent = { points: 0, requests: 0 };
  const yoga = yogaOf(githubSchema(), { node: ({ id }: { id: string }) => byId.get(id) });
  const fetch = withRules(
    async (url, init) => yoga.fetch(url, init),
    (query, execute) => {
      spent.requests++;
      spent.points += Math.max(1, Math.round(connectionsIn(query.roots) / 100));
      return github()(query, execute);
    },
  );
  return { fetch, spent, truth: { node: truth } };
}
