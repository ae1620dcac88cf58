import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";

import { buildSync } from "esbuild";
import { main } from "@querent/cli";
import * as querent from "querent";

// This is the real library. It is only an ES module, which jest cannot load on Node 20.
jest.mock("@exodus/bytes/encoding-lite.js", () => {
  const entryPoints = ["@exodus/bytes/encoding-lite.js"];
  const options = { entryPoints, bundle: true, write: false, platform: "node" } as const;
  return loadCommonJS(buildSync(options).outputFiles[0].text, jest.requireActual);
});

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function tempDir() {
  folders.push(mkdtempSync(join(tmpdir(), "querent-")));
  return folders.at(-1);
}

/** Saves a file in a folder of its own, and returns its path. */
export function saved(name, contents) {
  const path = join(tempDir(), name);
  writeFileSync(path, contents);
  return path;
}

export async function runCli(args, stdin: string | Buffer = "") {
  const output = { stdout: "", stderr: "" };
  const code = await main(args, {
    stdin: Readable.from([Buffer.from(stdin)]),
    stdout: { write: (text) => (output.stdout += text) },
    stderr: { write: (text) => (output.stderr += text) },
  });
  return { code, ...output };
}

/** Runs TypeScript as a module, and returns its exports. */
export function loadModule(code, modules = {}) {
  // It takes over a second to load, and few tests need it.
  const ts = jest.requireActual("typescript");
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  return loadCommonJS(outputText, (name) => ({ querent, ...modules })[name]);
}

function loadCommonJS(code, load) {
  const module: any = { exports: {} };
  new Function("module", "exports", "require", code)(module, module.exports, load);
  return module.exports;
}

/** Runs `generate`, and reads the module if it wrote one. */
export async function generate(args, name = "schema.ts") {
  const out = join(tempDir(), name);
  const { code, stderr } = await runCli(["generate", ...args, "--out", out]);
  return { code, stderr, module: existsSync(out) ? readFileSync(out, "utf8") : undefined };
}

/** The module that `node_modules/.bin/querent generate` writes for SDL, or for an introspection result. */
export async function moduleFor(source, name = "schema.ts", ...args) {
  const { code, stderr, module } = await generate([saved("schema.graphql", source), ...args], name);
  if (code !== 0 || stderr) throw new Error(stderr);
  return module;
}

export async function generatedQ(sdl) {
  return loadCommonJS(await moduleFor(sdl, "schema.cjs"), () => querent).Q;
}
