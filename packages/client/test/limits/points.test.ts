// GitHub charges each connection by the page sizes around it.
import { PULL_REQUEST_IDS, pullRequestQuery, pullRequestServer } from "@querent/servers";
import { Q as Plain } from "querent";
import { createClient } from "querent/client";

import { Q } from "../../../examples/generated/github";
import { collect } from "../../../support/http";
import { clientOn, EMPTY_CONNECTION } from "../in-memory";

test("a sync of 49 small pull requests costs at most 20 points", async () => {
  const lengths = { reviewThreads: 3, comments: 2, commits: 3, checkSuites: 2, checkRuns: 4 };
  const { fetch, spent, truth } = pullRequestServer(lengths);
  const op = pullRequestQuery(Q as any);
  const results = await createClient({ url: "http://localhost/graphql", fetch }).batch(
    PULL_REQUEST_IDS.map((id): any => [op, { id }]),
  );
  expect(results).toEqual(Array(49).fill({ status: "fulfilled", value: truth }));
  expect(spent.points).toBeLessThanOrEqual(20);
  expect(spent.requests).toBe(1);
});

describe("the first page of a list", () => {
  const labels = Plain.field("labels").args({ first: 10 }).nodes("name");
  const issues = (args, item) => Plain.query(Plain.field("issues").args(args).all().nodes(item));
  const run = (client, op) => client.run(op);

  test.each<[string, number, any, any]>([
    ["with a connection inside it", 5, issues({}, labels), run],
    ["with no connection inside it", 100, issues({}, "title"), run],
    ["with a size of its own", 100, issues({ first: 100 }, labels), run],
    ["in send", 100, issues({}, labels), (client, op) => client.send(op)],
    ["in pages", 100, issues({}, labels), (client, op) => collect(client.pages(op))],
    ["in page", 100, issues({}, labels), (client, op) => client.page(op)],
  ])("%s has %i rows", async (_, size, op, call) => {
    const { client, requests } = clientOn({ issues: EMPTY_CONNECTION });
    await call(client, op);
    expect(requests[0].query).toMatch(`issues(first:${size})`);
    expect(op.toString()).toMatch("issues(first:100)");
  });
});
