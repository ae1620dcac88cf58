// The refusals of services that have no server here, as their makers document them.
import { Q } from "querent";
import { createClient } from "querent/client";

import { json, plain, scripted } from "../../../support/http";
import { sizesIn } from "../tracker";

const says = (message, status = 200) => json({ errors: [{ message }] }, status);
const rows = Q.query(Q.field("rows").all().nodes("id"));

/** The range of the next page size, after a first page of 100. */
const UNTOLD = [1, 99];
const HALF = [30, 50];

const has = (extensions, status = 400) => json({ errors: [{ message: "No", extensions }] }, status);

const typed = (errorType) => json({ data: { rows: null }, errors: [{ message: "No", errorType }] });

test.each([
  ["Shopify's page", says("first cannot exceed 60"), 60],
  ["Linear without numbers", says("Query too complex", 400), UNTOLD],
  [
    "GitLab's timeout",
    says("Request timed out. Please try a less complex query or a smaller set of records.", 503),
    UNTOLD,
  ],
  ["graphql-ruby's timeout", says("Timeout on Query.rows"), UNTOLD],
  ["graphql-ruby's depth", says("Query has depth of 21, which exceeds max depth of 20"), undefined],
  [
    "Contentful's cost",
    has({
      contentful: { code: "TOO_COMPLEX_QUERY", details: { maximumCost: 11_000, cost: 22_000 } },
    }),
    HALF,
  ],
  [
    "Contentful's bytes",
    says("The maximum allowed size for a query is 8192 bytes but it was 9000 bytes", 400),
    undefined,
  ],
  [
    "Saleor's cost",
    says("The query exceeds the maximum cost of 50000. Actual cost is 100000", 400),
    HALF,
  ],
  [
    "Saleor's page",
    says(
      "Requesting 100 records on the `rows` connection exceeds the `first` limit of 70 records.",
    ),
    70,
  ],
  ["Saleor's aliases", says("Number of aliases exceed the limit of 100", 400), undefined],
  [
    "graphql-query-complexity",
    says("The query exceeds the maximum complexity of 10. Actual complexity is 20"),
    HALF,
  ],
  [
    "Hot Chocolate's field cost",
    has({ code: "HC0047", fieldCost: 2000, maxFieldCost: 1000 }),
    HALF,
  ],
  [
    "Apollo Router's cost",
    has({ code: "COST_ESTIMATED_TOO_EXPENSIVE", "cost.estimated": 8, "cost.max": 4 }),
    HALF,
  ],
  ["Apollo Router's height", has({ code: "MAX_HEIGHT_LIMIT" }), undefined],
  ["Apollo Router's depth", has({ code: "MAX_DEPTH_LIMIT" }), undefined],
  ["Apollo Router's timeout", has({ code: "GATEWAY_TIMEOUT" }, 200), UNTOLD],
  ["Hot Chocolate's page", has({ code: "HC0051", maxAllowedItems: 50 }), 50],
  ["GitHub's nodes without numbers", has({ code: "MAX_NODE_LIMIT_EXCEEDED" }), UNTOLD],
  ["GitHub's resources", has({ code: "RESOURCE_LIMITS_EXCEEDED" }), UNTOLD],
  ["GitHub's missing object", has({ code: "NOT_FOUND" }), undefined],
  ["the same under a 503", has({ code: "NOT_FOUND" }, 503), 100],
  ["a 502 that names a wait", plain("", 502, { "retry-after": "0" }), 100],
  ["a page limit of 0", says("first cannot exceed 0"), undefined],
  [
    "a cost that is under its own limit",
    has({ code: "MAX_COST_EXCEEDED", cost: 5, maxCost: 9 }),
    UNTOLD,
  ],
  [
    "Linear's page",
    has({ validationErrors: [{ constraints: { max: "first must not be greater than 25" } }] }),
    25,
  ],
  ["AppSync's resolvers", typed("ResolverExecutionLimitReached"), UNTOLD],
  ["AppSync's depth", typed("QueryDepthLimitReached"), undefined],
  ["The Graph's page", says("The `first` argument must be between 0 and 80, but is 100"), 80],
  ["The Graph's cost", says("query is too expensive"), UNTOLD],
  ["The Graph's timeout", says("Query timed out"), UNTOLD],
  ["Directus", says('Invalid query. "limit" must be less than or equal to 30.', 400), 30],
  ["Keystone", has({ code: "KS_LIMITS_EXCEEDED" }, 200), UNTOLD],
  ["Vendure", says("Cannot take more than 40 results from a list query"), 40],
  [
    "GitHub's nodes",
    says(
      "This query requests up to 1,000,000 possible nodes which exceeds the maximum limit of 500,000.",
    ),
    HALF,
  ],
])("%s decides the next page size, or that there is no next try", async (_, refusal, size: any) => {
  const { url, requests } = await scripted(refusal, json({ data: { rows: null } }));
  await Promise.allSettled([createClient({ url }).run(rows)]);
  const [least, most = least] = [size].flat();
  const next = requests.slice(1).flatMap(sizesIn);
  expect(next).toHaveLength(size ? 1 : 0);
  expect(next.filter((one) => one < least || one > most)).toEqual([]);
});

test("a cost that smaller pages do not lower fails in few requests", async () => {
  const costly = says("Query has complexity of 260, which exceeds max complexity of 250");
  const { url, requests } = await scripted(costly);
  await expect(createClient({ url }).run(rows)).rejects.toThrow(
    /complexity of 250\nAfter \d larger requests/,
  );
  expect(requests.length).toBeLessThanOrEqual(5);
});
