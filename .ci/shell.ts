import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

export const GITHUB_SDL = resolve("node_modules/@octokit/graphql-schema/schema.graphql");

/** Returns the command's output, or throws it. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw error ?? new Error(`${[command, ...args].join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** Three packages provide `tsc`, so it is always called by path. */
export function tsc(cwd: string, version: string, ...args: string[]): string {
  return run(cwd, process.execPath, resolve("node_modules", version, "bin/tsc"), ...args);
}

export function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
