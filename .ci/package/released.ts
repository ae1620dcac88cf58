// A program that was written against a release keeps compiling and working.
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";

import { run, tsc, write } from "../shell";

export function checkReleased(installed: string): void {
  const folder = join(installed, "released");
  cpSync(".ci/programs/release-0.1", folder, { recursive: true });
  write(join(folder, "package.json"), '{ "type": "module" }');
  const types = [
    "--types",
    "node",
    "--typeRoots",
    resolve("node_modules/@types"),
    "--skipLibCheck",
  ];
  const options = ["--strict", "--target", "es2022", "--module", "nodenext", ...types];

  function compileAndRun(...versions: string[]): void {
    for (const version of versions) tsc(folder, version, ...options, "program.ts");
    run(folder, process.execPath, "program.js");
  }

  // First with the module that the release wrote, and then with today's in its place.
  const generate = ["querent", "generate", "library.graphql", "--out", "library-format-1.ts"];
  run(folder, "npx", ...generate, "--check");
  compileAndRun("typescript-5", "typescript", "typescript-7");
  run(folder, "npx", ...generate);
  compileAndRun("typescript-7");
  console.log("The program of release 0.1 compiles and passes.");
}
