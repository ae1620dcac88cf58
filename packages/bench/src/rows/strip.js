// Strip the edges from 5,000 issues, each with three labels and two comments.
import assert from "node:assert/strict";
import { executeSync } from "graphql";
import { Q as plain, simplify } from "querent";
import { github, parseValid } from "../judge.js";
import { race } from "../measure.js";
import { querentModule } from "../setup.js";

const issuesQuery = (Q) =>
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
function repositoryData(connection) {
  const list = (length, make) => connection(Array.from({ length }, (_, index) => make(index + 1)));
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

export default async function measure() {
  const operation = issuesQuery(plain);
  const typedOperation = issuesQuery((await import(querentModule())).Q);
  const body = JSON.stringify(
    executeSync({
      schema: github,
      document: parseValid(operation.toString()),
      rootValue: repositoryData((nodes) => ({ edges: nodes.map((node) => ({ node })) })),
    }),
  );

  const { data } = JSON.parse(body);
  const strippers = {
    "`simplify`": () => simplify(data),
    "`op.parse`, plain `Q`": () => operation.parse(data),
    "`op.parse`, GitHub's `Q`": () => typedOperation.parse(data),
  };
  const stripped = repositoryData((nodes) => nodes);
  for (const [name, strip] of Object.entries(strippers)) {
    assert.deepEqual(strip(), stripped, `${name} returned other data`);
  }

  const medians = await race({ ...strippers, json: () => JSON.parse(body) });
  return Object.keys(strippers).map((name) => ({
    work: `${name}, 5,000 nodes`,
    beside: "`JSON.parse`",
    ours: medians[name],
    theirs: medians.json,
    must: 0.4,
    aim: 0.2,
  }));
}
