// The same calls on each runtime and with each fetch, against servers on loopback.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

import { serveYoga, startGitHubServer } from "@querent/servers";
import { buildSchema } from "graphql";
import * as z from "zod";

import { run, runBeside, runtime, RUNTIMES, write } from "../shell";

const FILES_SDL = `scalar File type Query { slow(text: String!): String! } type Mutation { upload(file: File!): String! }`;
const FILES = {
  slow: ({ text }: { text: string }) => setTimeout(50, text),
  upload: async ({ file }: { file: File }) => `${file.name}: ${await file.text()}`,
};
// graphql, which `querent/schema` imports, reads NODE_ENV.
const DENO_PERMISSIONS = ["--allow-net=127.0.0.1", "--allow-env=NODE_ENV"];
const require = createRequire(resolve(RUNTIMES, "main.mjs"));

export async function checkRuntimes(folder: string): Promise<void> {
  const filter = (path: string): boolean => !/node_modules|package.*json/.test(path);
  cpSync(RUNTIMES, folder, { recursive: true, filter });
  const [github, files] = [
    await startGitHubServer(),
    await serveYoga(buildSchema(FILES_SDL), FILES),
  ];
  const urls = JSON.stringify({ github: github.url, files: files.url });
  const main = ["main.mjs", urls];
  const inNode = (...args: string[]): Promise<string> =>
    runBeside(folder, process.execPath, ...main, ...args);
  const others = {
    undici: () => inNode(require.resolve("undici")),
    "node-fetch": () => inNode(require.resolve("node-fetch")),
    Bun: () => runBeside(folder, runtime("bun"), "--no-install", ...main),
    Deno: () => runBeside(folder, runtime("deno"), "run", ...DENO_PERMISSIONS, ...main),
    workerd: () => inWorkerd(folder, urls),
  };
  try {
    const expected = await inNode();
    checkReport(expected);
    for (const [name, start] of Object.entries(others)) assert.equal(await start(), expected, name);
    console.log(`Node agrees with ${Object.keys(others).join(", ")}.`);
  } finally {
    await Promise.all([github.close(), files.close()]);
  }
}

function checkReport(text: string): void {
  const { export: counts, ...rest } = z
    .looseObject({ export: z.array(z.int()) })
    .parse(JSON.parse(text));
  assert.deepEqual([counts.length, counts[9]], [300, 250]);
  assert.deepEqual(rest, {
    query: { repository: { name: "docs" } },
    upload: { upload: "a.txt: Grüße" },
    loaded: { slow: "a" },
    atOnce: Array.from({ length: 20 }, (_, index) => ({ slow: String(index) })),
    afterwards: { slow: "again" },
  });
}

async function inWorkerd(folder: string, urls: string): Promise<string> {
  write(join(folder, "urls.json"), urls);
  run(
    folder,
    runtime("esbuild"),
    "worker.mjs",
    "--bundle",
    "--format=esm",
    "--outfile=worker.bundle.mjs",
  );
  // The binary itself, since a wrapper would outlive `kill`.
  const binary = z.object({ default: z.string() }).parse(require("workerd")).default;
  const args = ["serve", "workerd.capnp", "--control-fd=1"];
  const workerd = spawn(binary, args, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
  // It warns of each dropped call that is woken, so its log is shown only after a failure.
  let log = "";
  workerd.stderr.on("data", (chunk) => (log += String(chunk)));
  try {
    const [line] = await Promise.race([once(workerd.stdout, "data"), once(workerd, "exit")]);
    const { port } = z.object({ port: z.int() }).parse(JSON.parse(String(line)));
    return await runBeside(folder, process.execPath, "ask-worker.mjs", String(port));
  } catch (cause) {
    throw new Error(log, { cause });
  } finally {
    workerd.kill("SIGKILL");
  }
}
