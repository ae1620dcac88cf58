// Reports on a repository's pull requests, by author.
// Usage: GITHUB_TOKEN=… tsx pull-request-report.ts OWNER/NAME [URL]
import { createClient } from "querent/client";

import { Q } from "../generated/github";

const f = Q.field;

const [repo = "", url = "https://api.github.com/graphql"] = process.argv.slice(2);
const [owner = "", name = ""] = repo.split("/");

const pullRequest = Q.on("PullRequest")
  .only()
  .select("additions", f("author").select("login"), f("reviews").all().required().nodes("state"));

const report = Q.query(
  f("repository").args({ owner, name }).required().select("nameWithOwner"),
  f("search")
    .args({ query: `repo:${repo} is:pr`, type: "ISSUE" })
    .all()
    .required()
    .nodes(pullRequest),
);

const github = createClient({
  url,
  headers: { authorization: `Bearer ${process.env.GITHUB_TOKEN}` },
});
const { repository, search } = await github.run(report, {}, { dropNulls: true });

const authors = new Map<string, { opened: number; approved: number; additions: number }>();
for (const { author, reviews, additions } of search) {
  const login = author?.login ?? "(deleted account)";
  const totals = authors.get(login) ?? { opened: 0, approved: 0, additions: 0 };
  totals.opened++;
  totals.additions += additions;
  if (reviews.some(({ state }) => state === "APPROVED")) totals.approved++;
  authors.set(login, totals);
}

console.log(`${repository.nameWithOwner} has ${search.length} pull requests.`);
for (const [login, { opened, approved, additions }] of authors) {
  console.log(`${login}: ${opened} opened, ${approved} approved, ${additions} lines added`);
}
