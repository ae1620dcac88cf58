import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import {
  githubSchema,
  serveYoga,
  startDatabase,
  startGitHubServer,
  startShopServer,
} from "@querent/servers";

import { tempDir } from "../../support/cli";
import { testIfThorough } from "../../support/effort";
import { failure, json, plain, proxy, reset, started } from "../../support/http";

const run = (program, ...args) =>
  promisify(execFile)(process.execPath, [
    "node_modules/tsx/dist/cli.mjs",
    `packages/examples/src/${program}.ts`,
    ...args,
  ]);

test("the report counts every pull request, and no issue", async () => {
  const { url } = await started(startGitHubServer());
  expect((await run("pull-request-report", "github/docs", url)).stdout.split("\n")).toEqual([
    "github/docs has 150 pull requests.",
    "octocat: 120 opened, 40 approved, 9000 lines added",
    "dependabot: 24 opened, 8 approved, 1800 lines added",
    "(deleted account): 6 opened, 2 approved, 525 lines added",
    "",
  ]);
});

test("the import stops where a response is lost, and a second run resumes", async () => {
  const shop = await started(startShopServer());
  const { url } = await proxy(shop.url, async (body, number) => {
    if (number !== 4) return undefined;
    const headers = { "content-type": "application/json" };
    await fetch(shop.url, { method: "POST", headers, body: JSON.stringify(body) });
    return reset;
  });
  const products = Array.from({ length: 120 }, (_, n) => ({
    handle: `hat-${n}`,
    title: n === 7 ? "" : `Hat ${n}`,
  }));
  const [file, checkpoint] = ["products.json", "checkpoint"].map((name) => join(tempDir(), name));
  writeFileSync(file, JSON.stringify(products));
  const blank = "hat-7: MutationError: productSet failed: input.title: Title can't be blank";

  const first = await failure(run("import-products", url, file, checkpoint));
  expect(first.stdout.split("\n")).toEqual([
    blank,
    "50 of 120",
    "59 written, 1 rejected, 20 unknown, 40 skipped.",
    "Run the same command again to resume.",
    "",
  ]);
  const handles = products.filter(({ title }) => title).map(({ handle }) => handle);
  expect(shop.writes).toEqual(handles.slice(0, 79));

  const second = await run("import-products", url, file, checkpoint);
  expect(second.stdout).toBe(`${blank}\n50 of 61\n60 written, 1 rejected, 0 unknown, 0 skipped.\n`);
  expect(shop.writes.slice(79)).toEqual(handles.slice(59));
});

test("the sync resumes after a failure, and then writes only what has changed", async () => {
  const timeOf = (minutes) => new Date(minutes * 60_000).toISOString();
  const issues = Array.from({ length: 250 }, (_, n) => ({
    id: `I${n}`,
    number: n,
    title: "",
    updatedAt: timeOf(n),
  }));
  /** Cursors point at rows, as GitHub's do. */
  function page({ first, after }) {
    const sorted = issues.toSorted((a, b) => b.updatedAt.localeCompare(a.updatedAt));
    const left = sorted.filter(({ updatedAt }) => !after || updatedAt < after);
    const comments = { edges: [], pageInfo: { hasNextPage: false } };
    const edges = left
      .slice(0, first)
      .map((issue) => ({ cursor: issue.updatedAt, node: { ...issue, comments } }));
    return {
      edges,
      pageInfo: { hasNextPage: left.length > first, endCursor: edges.at(-1)?.cursor },
    };
  }
  const github = await started(
    serveYoga(githubSchema(), { repository: { id: "R", issues: page } }),
  );
  const { url, requests } = await proxy(github.url, (_, number) => number === 2 && plain("", 401));
  const [file, state] = ["issues.jsonl", "state.json"].map((name) => join(tempDir(), name));
  const sync = () => run("sync-issues", "github/docs", file, state, url);
  const written = () =>
    readFileSync(file, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).number);

  await failure(sync());
  expect(written()).toHaveLength(100);
  Object.assign(issues[7], { updatedAt: timeOf(300) });
  expect((await sync()).stdout).toBe("Wrote 149 issues.\n");

  requests.length = 0;
  expect((await sync()).stdout).toBe("Wrote 2 issues.\n");
  expect(written().slice(-2)).toEqual([7, 249]);
  expect(new Set(written()).size).toBe(250);
  expect(requests).toHaveLength(1);
});

test("the service pages, merges look-ups, and maps each failure to a status", async () => {
  const spent = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "3000" };
  const answers = {
    "Bearer spent": json({ errors: [{ type: "RATE_LIMITED", message: "No" }] }, 200, spent),
    "Bearer revoked": plain("", 401),
    "Bearer cut": reset,
    "Bearer lost": json({
      data: { repository: null },
      errors: [{ type: "NOT_FOUND", path: ["repository"], message: "No" }],
    }),
  };
  const github = await started(startGitHubServer());
  const { url, requests } = await proxy(
    github.url,
    (_, number) => answers[requests[number - 1].headers.authorization],
  );
  const tenants = ["acme", "spent", "revoked", "cut", "lost"];
  const env = {
    ...process.env,
    TOKENS: JSON.stringify(Object.fromEntries(tenants.map((name) => [name, name]))),
  };
  const service = spawn(
    process.execPath,
    ["--import", "tsx", "packages/examples/src/issue-service.ts", "0", url],
    { env },
  );
  await started({ close: () => service.kill() });
  const origin = String(await once(service.stdout, "data")).trim();
  const get = (path, tenant = "acme") =>
    fetch(`${origin}/github/docs/issues${path}`, { headers: { "x-tenant": tenant } });

  const limited = await get("", "spent");
  expect([limited.status, limited.headers.has("retry-after")]).toEqual([429, true]);
  const statuses = ["revoked", "cut", "lost", "nobody"].map(
    async (tenant) => (await get("", tenant)).status,
  );
  expect(await Promise.all(statuses)).toEqual([403, 503, 404, 401]);
  expect((await get("?cursor=q3.made.up")).status).toBe(400);

  const { issues }: any = await (await get("?fields=number,author.login,labels.name")).json();
  expect(issues[0]).toEqual({ number: 1, author: { login: "octocat" }, labels: [{ name: "bug" }] });
  const refused = await get("?fields=title,body,labels.nmae");
  expect([refused.status, await refused.json()]).toMatchObject([
    400,
    { issues: [{ path: ["body"] }, { path: ["labels", "nmae"] }] },
  ]);

  const numbers = [];
  for (
    let page: any = { next: "" };
    page.next !== null;
    numbers.push(...page.issues.map(({ number }) => number))
  ) {
    page = await (await get(`?cursor=${page.next}`)).json();
    expect(page.issues).toHaveLength(50);
  }
  expect(numbers).toEqual(Array.from({ length: 300 }, (_, index) => index + 1));

  requests.length = 0;
  const wanted = Array.from({ length: 200 }, (_, index) => (index % 20) + 1);
  expect(await (await get(`/${wanted}`)).json()).toEqual(
    wanted.map((number) => ({ number, title: `Issue ${number}` })),
  );
  expect(requests).toHaveLength(1);
});

testIfThorough.each<[any, string, string]>([
  ["postgraphile", "allAuthors", "postsByAuthorId"],
  ["drizzle", "authors", "posts"],
])(
  "the export from %s, which it has never seen, equals the database",
  async (name, authors, posts) => {
    const { url, sql } = await started(startDatabase(name));
    const { stdout } = await run(
      "export-list",
      url,
      `${authors}[].name`,
      `${authors}[].${posts}[].title`,
    );
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toEqual(
      await sql(`select name, coalesce(
      (select json_agg(json_build_object('title', title) order by id) from posts where author_id = authors.id), '[]'
    ) as "${posts}" from authors order by id`),
    );
  },
  120_000,
);
