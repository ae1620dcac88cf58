import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

/** Relative to the project's root, where npm runs every script. */
const MAINS = {
  drizzle: "packages/servers/src/drizzle.ts",
  postgraphile: "packages/servers/postgraphile/main.js",
  keystone: "packages/servers/keystone/main.js",
};

export interface Database {
  readonly url: string;
  readonly sql: (statement: string) => Promise<unknown>;
  readonly close: () => Promise<void>;
}

/** Starts a real server on PGlite or SQLite. It gets a process of its own, for its WebAssembly and its graphql-js, and is installed if it has a package.json. */
export async function startDatabase(
  name: keyof typeof MAINS,
  env: Record<string, string> = {},
): Promise<Database> {
  const folder = dirname(MAINS[name]);
  if (existsSync(join(folder, "package.json"))) {
    execFileSync(process.execPath, [".ci/install-if-needed.mjs", folder]);
  }
  const child = fork(MAINS[name], {
    env: { ...process.env, ...env },
    execArgv: ["--import", "tsx", "--no-deprecation"],
  });
  const exited = once(child, "exit");
  const url = await new Promise<string>((resolve, reject) => {
    child.once("message", resolve).once("exit", () => reject(new Error(`${name} did not start.`)));
  });
  return {
    url,
    sql: async (body): Promise<unknown> =>
      (await fetch(new URL("/sql", url), { method: "POST", body })).json(),
    close: async () => {
      child.kill();
      await exited;
    },
  };
}
