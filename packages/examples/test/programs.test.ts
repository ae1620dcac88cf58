import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import { startGitHubServer, startShopServer } from "@querent/servers";

import { tempDir } from "../../support/cli";
import { failure, proxy, reset, started } from "../../support/http";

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
