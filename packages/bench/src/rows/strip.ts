// Strip the edges from 5,000 issues, each with three labels and two comments.
import assert from "node:assert/strict";
import { executeSync } from "graphql";
import { Q as plain, simplify, type Operation } from "querent";
import type { AnyQ } from "../example.js";
import { github, parseValid } from "../judge.js";
import { race, times } from "../measure.js";
import type { Comparison } from "../report.js";
import { loadQ } from "../setup.js";

const issuesQuery = (Q: AnyQ): Operation =>
  Q.query(
    Q.field("repository")
      .args({ owner: "github", name: "docs" })
      .select(
        Q.field("issues")
          .args({ first: 5000 })
          .nodes(
            "id",
            "number",
            "title",
            "url",
            Q.field("labels").args({ first: 3 }).nodes("name", "color"),
            Q.field("comments").args({ first: 2 }).nodes("id", "body"),
          ),
      ),
  );

/** The data, with each list passed through `connection`. */
function repositoryData(connection: (nodes: object[]) => object): object {
  const list = (length: number, make: (number: number) => object): object =>
    connection(times(length, (index) => make(index + 1)));
  const issues = list(5000, (number) => ({
    id: `I_${number}`,
    number,
    title: `Something is wrong with page ${number}`,
    url: `https://example.com/github/docs/issues/${number}`,
    labels: list(3, (index) => ({ name: `area-${(number + index) % 20}`, color: "d73a4a" })),
    comments: list(2, (index) => ({ id: `IC_${number}_${index}`, body: "I see this too." })),
  }));
  return { repository: { issues } };
}

export default async function measure(): Promise<Comparison[]> {
  const operation = issuesQuery(plain);
  const typedOperation = issuesQuery(await loadQ());
  const body = JSON.stringify(
    executeSync({
      schema: github,
      document: parseValid(operation.toString()),
      rootValue: repositoryData((nodes) => ({ edges: nodes.map((node) => ({ node })) })),
    }),
  );

  const { data } = JSON.parse(body) as { data: unknown }; // made just above
  const strippers: Record<string, () => unknown> = {
    "`simplify`": () => simplify(data),
    "`op.parse`, plain `Q`": () => operation.parse(data),
    "`op.parse`, GitHub's `Q`": () => typedOperation.parse(data),
  };
  const stripped = repositoryData((nodes) => nodes);
  for (const [name, strip] of Object.entries(strippers)) {
    assert.deepEqual(strip(), stripped, `${name} returned other data`);
  }

  const { json, ...medians } = await race({ ...strippers, json: (): unknown => JSON.parse(body) });
  return Object.entries<number>(medians).map(([name, ours]) => ({
    work: `${name}, 5,000 nodes`,
    beside: "`JSON.parse`",
    ours,
    theirs: json,
    must: 0.4,
  }));
}
