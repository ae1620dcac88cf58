// Appends each issue that has changed since the last run to a file, with all its comments. A run that fails resumes.
// Usage: GITHUB_TOKEN=… tsx sync-issues.ts OWNER/NAME ISSUES.jsonl STATE.json [URL]
import { existsSync } from "node:fs";
import { appendFile, readFile, rename, writeFile } from "node:fs/promises";

import { createClient } from "querent/client";
import * as z from "zod";

import { Q as GitHub } from "../generated/github";

const Q = GitHub.scalars({ DateTime: z.string() });
const f = Q.field;

const [repo = "", issuesFile = "", stateFile = "", url = "https://api.github.com/graphql"] =
  process.argv.slice(2);
const [owner = "", name = ""] = repo.split("/");

const State = z.object({
  /** Every change before this time has been written. */
  watermark: z.string().default(""),
  /** Of a run that has not finished: where it goes on, and its watermark once it has. */
  checkpoint: z.object({ cursor: z.string(), newest: z.string() }).optional(),
});

async function save(state: z.output<typeof State>): Promise<void> {
  await writeFile(`${stateFile}.new`, JSON.stringify(state));
  await rename(`${stateFile}.new`, stateFile);
}

// An issue that changes during a run moves to the front, which is past the next watermark.
const issues = f("issues")
  .args({ orderBy: { field: "UPDATED_AT", direction: "DESC" } })
  .all()
  .nodes("number", "title", "updatedAt", f("comments").all().nodes("body"));
const newestFirst = Q.query(f("repository").args({ owner, name }).required().select(issues));

const github = createClient({
  url,
  headers: { authorization: `Bearer ${process.env.GITHUB_TOKEN}` },
  dropNulls: true,
});
const { watermark, checkpoint } = State.parse(
  existsSync(stateFile) ? JSON.parse(await readFile(stateFile, "utf8")) : {},
);

// Times are given to the second, so the issues at the watermark itself are written again.
const pages = github.pages(
  newestFirst,
  {},
  { cursor: checkpoint?.cursor, until: ({ updatedAt }) => updatedAt < watermark },
);
let newest = checkpoint?.newest;
let count = 0;
for await (const { nodes, cursor } of pages) {
  await appendFile(issuesFile, nodes.map((issue) => `${JSON.stringify(issue)}\n`).join(""));
  newest ??= nodes[0]?.updatedAt ?? watermark;
  await save({ watermark, checkpoint: { cursor, newest } });
  count += nodes.length;
}
await save({ watermark: newest ?? watermark });
console.log(`Wrote ${count} issues.`);
