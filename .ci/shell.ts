import { execFile, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";

export const GITHUB_SDL = resolve("node_modules/@octokit/graphql-schema/schema.graphql");
export const RUNTIMES = ".ci/runtimes";
export const runtime = (name: string): string => resolve(RUNTIMES, "node_modules/.bin", name);

/** A program that hangs must fail before `.ci/run` takes it for a stalled install, and tries again. */
export const PROGRAM_TIMEOUT_MS = 120_000;

/** Returns the command's output, or throws it. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const timeout = command === "npm" ? undefined : PROGRAM_TIMEOUT_MS;
  const options = { cwd, encoding: "utf8", timeout } as const;
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== 0) throw error ?? new Error(`${[command, ...args].join(" ")}\n${stdout}${stderr}`);
  return stdout;
}

/** The same, while this process goes on serving. */
export async function runBeside(cwd: string, command: string, ...args: string[]): Promise<string> {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };
  const options = { cwd, env, timeout: PROGRAM_TIMEOUT_MS };
  return (await promisify(execFile)(command, args, options)).stdout;
}

/** Three packages provide `tsc`, so it is always called by path. */
export function tsc(cwd: string, version: string, ...args: string[]): string {
  return run(cwd, process.execPath, resolve("node_modules", version, "bin/tsc"), ...args);
}

export function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
