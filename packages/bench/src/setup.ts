// Puts the built package and the generated clients in place. Generators run as their users run
// them, from the command line, and only once a row asks for their output.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

import type { AnyQ, GenqlBuilder } from "./example.js";

const BENCH = fileURLToPath(new URL("..", import.meta.url));
const MODULES = join(BENCH, "node_modules");
const GENERATED = join(BENCH, "generated");
export const ROOT = join(BENCH, "../..");

export const GITHUB_SDL = join(ROOT, "node_modules/@octokit/graphql-schema/schema.graphql");
export const CLI = join(MODULES, "querent/dist/cli.js");
export const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

/** Runs Node in a fresh process and returns its output. A non-zero exit throws. */
export function node(...args: (string | number | URL)[]): string {
  const words = args.map((arg) => (arg instanceof URL ? fileURLToPath(arg) : String(arg)));
  return execFileSync(process.execPath, words, { encoding: "utf8", stdio: "pipe" });
}

/**
 * A copy, not a link, so that Node and tsc see what a user's install holds. It finds zod by the
 * same search as the benchmarks do, so there is only one.
 */
export function installQuerent(): void {
  const target = join(MODULES, "querent");
  for (const stale of [target, GENERATED]) rmSync(stale, { recursive: true, force: true });
  for (const entry of ["package.json", "dist"]) {
    cpSync(join(ROOT, entry), join(target, entry), { recursive: true });
  }
}

/** Writes a file under generated/, and returns its path. */
export function write(name: string, text: string): string {
  const path = join(GENERATED, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

function generateOnce(name: string, generate: (path: string) => unknown): string {
  const path = join(GENERATED, name);
  if (!existsSync(path)) generate(path);
  return path;
}

export function generateQuerent(name: string, schema = GITHUB_SDL): string {
  return generateOnce(name, (path) => node(CLI, "generate", schema, "--out", path));
}

export function generateGenql(): string {
  const cli = join(MODULES, "@genql/cli/dist/cli.js");
  return generateOnce("genql", (path) => node(cli, "--schema", GITHUB_SDL, "--output", path));
}

export function generateTada(): string {
  const cli = join(MODULES, "gql.tada/bin/cli.js");
  return generateOnce("tada/graphql-env.d.ts", (path) => {
    const plugins = [{ name: "gql.tada/ts-plugin", schema: GITHUB_SDL, tadaOutputLocation: path }];
    const config = write("tada/tsconfig.json", JSON.stringify({ compilerOptions: { plugins } }));
    node(cli, "generate-output", "--tsconfig", config, "--output", path);
  });
}

/** The URL of GitHub's `Q`, as JavaScript. */
export function querentModule(): string {
  return pathToFileURL(generateQuerent("github.js")).href;
}

/** The same for any schema. */
export function generateFrom(name: string, sdl: string): string {
  return pathToFileURL(generateQuerent(`${name}.js`, write(`${name}.graphql`, sdl))).href;
}

export function generateQuerentFromURL(name: string, url: string): string {
  return pathToFileURL(generateQuerent(name, url)).href;
}

/** The servers of the tests, which are TypeScript. */
export async function loadServers(): Promise<typeof import("@querent/servers")> {
  const { register } = await import("tsx/esm/api");
  register();
  return import("@querent/servers");
}

/** The URL of genql's client for GitHub, compiled into one file, which is how it loads fastest. */
export async function genqlModule(): Promise<string> {
  const { buildSync } = await import("esbuild");
  const entryPoints = [join(generateGenql(), "index.ts")];
  const path = generateOnce("genql.js", (outfile) =>
    buildSync({ entryPoints, outfile, bundle: true, format: "esm", platform: "node" }),
  );
  return pathToFileURL(path).href;
}

// Generated modules do not exist when tsc runs, hence the casts.

export async function loadQ(url = querentModule()): Promise<AnyQ> {
  return ((await import(url)) as { Q: AnyQ }).Q;
}

export async function loadGenql(): Promise<GenqlBuilder> {
  return ((await import(await genqlModule())) as { generateQueryOp: GenqlBuilder }).generateQueryOp;
}

/** What a user's project would set. genql's imports have no extensions, which rules out nodenext. */
export const COMPILER_OPTIONS = {
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  types: [],
};
