import { parseArgs } from "node:util";

// The other servers need packages that `npm start` does not install.
import { startGitHubServer } from "@querent/servers/github-server";
import type { SelectionOn } from "querent";
import { createClient, QuerentError, type Client, type ClientEvent } from "querent/client";

import { Q } from "../generated/github";

const USAGE = "Usage: [GITHUB_TOKEN=…] npm start -- [--url URL] [--repo OWNER/NAME]";

function heading(text: string): void {
  console.log(`\n── ${text}`);
}

function showProgress(event: ClientEvent): void {
  if (event.type === "wait") console.log(`  waiting ${event.ms} ms (${event.reason})`);
  if (event.type === "page" && event.path.at(-1) === "issues") {
    console.log(`  ${event.count} issues`);
  }
}

/** Builds a query, sends it, and strips the answer. */
async function showOneQuery(
  url: string,
  headers: Headers,
  owner: string,
  repo: string,
): Promise<void> {
  const issues = Q.query(
    Q.field("repository")
      .args({ owner, name: Q.var("repo", "String!") })
      .select(
        Q.field("issues")
          .args({ first: 20, states: [Q.enum("OPEN"), Q.enum("CLOSED")] })
          .nodes("number", "title", "url", "id"),
      ),
  );
  heading("The query");
  console.log(issues.toString());

  const { data, errors } = await createClient({ url, headers }).send(issues, { repo });
  if (errors) throw new QuerentError(errors.map(({ message }) => message).join("\n"));
  heading("The raw answer");
  console.log(`${JSON.stringify(data).slice(0, 280)}…`);

  heading("The stripped answer");
  console.dir(issues.parse(data), { depth: null, maxArrayLength: 2 });
}

/** A helper that takes a selection. Each caller gets a result with just what it picked. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- inferring it is the point
async function getRepository<Picked>(
  client: Client,
  where: { owner: string; name: string },
  pick: SelectionOn<typeof Q, "Repository", Picked>,
) {
  const { repository } = await client.run(Q.query(Q.field("repository").args(where).select(pick)));
  return repository;
}

async function showHelper(client: Client, owner: string, name: string): Promise<void> {
  const count = Q.field("issues").args({ first: 1 }).select("totalCount");
  const pick = Q.on("Repository").select("nameWithOwner", count);
  const repository = await getRepository(client, { owner, name }, pick);
  heading("A typed helper");
  console.log(`${repository?.nameWithOwner} has ${repository?.issues.totalCount} issues.`);
}

/** Pages three connections, one inside the other. At full size GitHub would refuse them. */
async function exportIssues(
  url: string,
  headers: Headers,
  owner: string,
  name: string,
): Promise<void> {
  const reactions = Q.field("reactions").all().nodes("content");
  const comments = Q.field("comments")
    .all()
    .nodes("body", Q.field("author").select("login"), reactions);
  const everything = Q.query(
    Q.field("repository")
      .args({ owner, name })
      .select(Q.field("issues").all().nodes("number", "title", comments)),
  );
  const total = { issues: 0, comments: 0, reactions: 0, requests: 0 };
  const onEvent = (event: ClientEvent): void => {
    if (event.type === "request") total.requests++;
    showProgress(event);
  };

  heading(`Every issue of ${owner}/${name}, with all its comments and their reactions`);
  for await (const { nodes } of createClient({ url, headers, onEvent }).pages(
    everything,
    {},
    { dropNulls: true },
  )) {
    total.issues += nodes.length;
    for (const comment of nodes.flatMap((issue) => issue.comments ?? [])) {
      total.comments++;
      total.reactions += comment.reactions?.length ?? 0;
    }
  }
  console.log(
    `Exported ${total.issues} issues, ${total.comments} comments and ${total.reactions} reactions in ${total.requests} requests.`,
  );
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { url: { type: "string" }, repo: { type: "string" } } });
  const [owner, repo] = (values.repo ?? "github/docs").split("/");
  if (!owner || !repo) throw new QuerentError(USAGE);

  const local = values.url === undefined ? await startGitHubServer() : undefined;
  const url = local?.url ?? values.url ?? "";
  const token = local ? undefined : (process.env.GITHUB_TOKEN ?? process.env.GH_TOKEN);
  const headers = new Headers(token ? { authorization: `Bearer ${token.trim()}` } : {});
  try {
    await showOneQuery(url, headers, owner, repo);
    await showHelper(createClient({ url, headers }), owner, repo);
    await exportIssues(url, headers, owner, repo);
  } finally {
    await local?.close();
  }
}

try {
  await main();
} catch (error) {
  const isUsage =
    error instanceof TypeError &&
    "code" in error &&
    String(error.code).startsWith("ERR_PARSE_ARGS");
  if (!(error instanceof QuerentError) && !isUsage) throw error;
  console.error(isUsage ? USAGE : error.message);
  process.exitCode = 1;
}
