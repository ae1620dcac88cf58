import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";

import { main } from "@querent/cli";
import * as querent from "querent";

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function tempDir() {
  folders.push(mkdtempSync(join(tmpdir(), "querent-")));
  return folders.at(-1);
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
  // It takes over a second to load, and most tests need only `qFor`.
  const ts = jest.requireActual("typescript");
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  return loadCommonJS(ts.transpileModule(code, { compilerOptions }).outputText, modules);
}

function loadCommonJS(code, modules = {}) {
  const exports: any = {};
  new Function("exports", "require", code)(exports, (name) => ({ querent, ...modules })[name]);
  return exports;
}

/** The module that `node_modules/.bin/querent generate` writes for some SDL. */
export async function moduleFor(sdl, name = "schema.ts") {
  const [source, out] = ["schema.graphql", name].map((file) => join(tempDir(), file));
  writeFileSync(source, sdl);
  const { code, stderr } = await runCli(["generate", source, "--out", out]);
  if (code !== 0) throw new Error(stderr);
  return readFileSync(out, "utf8");
}

export async function qFor(sdl) {
  return loadCommonJS(await moduleFor(sdl, "schema.cjs")).Q;
}
