// Follows the README in an empty folder, with its own commands and programs, as a new user would.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";

import { requireToken, startGitHubServer } from "@querent/servers";

import { blocksIn } from "../markdown";
import { PROGRAM_TIMEOUT_MS, write } from "../shell";

const NO_TIMEOUT = 0;

/** The git install takes the checkout's last commit. */
export async function checkFirstHour(tarball: string): Promise<void> {
  const [installs = "", generate = ""] = blocksIn("README.md", "sh").map(({ code }) => code);
  const commands = installs.trim().split("\n");
  assert.equal(commands.length, 2, "The README should install from git and from a tarball.");

  const github = await startGitHubServer();
  const guarded = await requireToken(github.url, "t0ken");
  const env = {
    ...process.env,
    REPO_URL: pathToFileURL(resolve(".")).href,
    GRAPHQL_URL: guarded.url,
    GITHUB_TOKEN: "t0ken",
  };
  const cwd = mkdtempSync(join(tmpdir(), "querent-"));
  const shell = async (script: string, timeout = PROGRAM_TIMEOUT_MS): Promise<string> =>
    (await promisify(execFile)("sh", ["-ec", script], { cwd, env, timeout })).stdout;
  try {
    for (const install of commands) {
      rmSync(cwd, { recursive: true });
      write(join(cwd, "package.json"), '{ "type": "module" }');
      copyFileSync(tarball, join(cwd, basename(tarball)));
      await shell(install, NO_TIMEOUT);
      await shell(generate);
      for (const { code, output } of blocksIn("README.md", "ts")) {
        write(join(cwd, "main.ts"), code);
        assert.equal(await shell(`"${resolve("node_modules/.bin/tsx")}" main.ts`), output);
      }
      for (const [type, load] of [
        ["module", "await import"],
        ["commonjs", "require"],
      ]) {
        const code = `console.log((${load}("querent/schema")).loadSchema("type Query { a: ID }").query("a") + "")`;
        assert.equal(await shell(`node --input-type=${type} -e '${code}'`), "query{a}\n");
      }
    }
  } finally {
    await Promise.all([guarded.close(), github.close()]);
    rmSync(cwd, { recursive: true, force: true });
  }
  console.log("The README's commands work, from git and from the tarball.");
}
