import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";

import { isThorough } from "./effort";

/** Each supported version of TypeScript, and the package that it is installed as. A quick run uses only the fastest. */
export const COMPILERS = [
  ["5.9", "typescript-5"],
  ["6", "typescript"],
  ["7", "typescript-7"],
].filter(([version]) => isThorough || version === "7");

/** How a scratch file imports the schemas' modules. */
export const GITHUB = "../../packages/examples/generated/github";
export const SHOP = "../../packages/builder/test/types/shop-format-1";
export const BLOG = "../../packages/support/blog-format-2";

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** The tsconfig.json of a project that uses the library. */
export function tsconfig(compilerOptions = {}) {
  const base = resolve("packages/support/tsconfig.consumer.json");
  return JSON.stringify({ extends: base, compilerOptions });
}

/** Writes a project inside the checkout, where its imports resolve, and returns its folder. */
export function project(files, options = {}) {
  mkdirSync("generated", { recursive: true });
  const folder = resolve(mkdtempSync("generated/scratch-"));
  folders.push(folder);
  for (const [name, text] of Object.entries({ ...files, "tsconfig.json": tsconfig(options) })) {
    writeFileSync(join(folder, name), text as string);
  }
  return folder;
}

export function tsc(compiler, ...args) {
  const path = `node_modules/${compiler}/bin/tsc`;
  return spawnSync(process.execPath, [path, ...args], { encoding: "utf8", maxBuffer: Infinity });
}

/** Each error as the terminal shows it. TypeScript 7 has no API that the others share. */
export function errorsIn(compiler, folder) {
  const { stdout, stderr, status } = tsc(compiler, "--project", folder, "--pretty");
  const shown = /^(\S+):(\d+):\d+ - error TS\d+: (.+?)\n\n *\d+ (.*?)\n(.*?)\n/gms;
  const errors = [...stripVTControlCharacters(stdout).matchAll(shown)].map(
    ([, file, line, message, code, squiggle]) => {
      const start = squiggle.indexOf("~") - line.length - 1;
      const underlined = code.slice(start, start + squiggle.trim().length);
      return { file, line: Number(line), message, underlined };
    },
  );
  if (status !== 0 && errors.length === 0) throw new Error(stdout + stderr);
  return errors;
}
