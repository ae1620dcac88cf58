import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { GITHUB_SDL, run, tsc, write } from "../shell";
import { checkDeclarations } from "./declarations";

export function checkConsumer(folder: string): void {
  // One program, as ESM and as CommonJS.
  for (const kind of ["m", "c"]) {
    run(folder, "node_modules/.bin/querent", "generate", GITHUB_SDL, "--out", `github.${kind}ts`);
    const program = readFileSync(".ci/programs/consumer.ts", "utf8");
    write(
      join(folder, `use.${kind}ts`),
      program.replace("../../packages/examples/generated/github", `./github.${kind}js`),
    );
  }
  const options = ["--strict", "--target", "es2022", "--declaration", "use.mts", "use.cts"];
  for (const version of ["typescript-5", "typescript", "typescript-7"]) {
    tsc(folder, version, "--module", "nodenext", "--outDir", "out", ...options);
  }
  tsc(
    folder,
    "typescript",
    "--module",
    "preserve",
    "--noEmit",
    "--exactOptionalPropertyTypes",
    ...options,
  );
  for (const program of ["out/use.mjs", "out/use.cjs"]) {
    assert.equal(
      run(folder, "node", program),
      "query($n:Int){viewer{login issues(first:$n){edges{node{title}}}}} octocat query{a}\n",
    );
  }

  checkDeclarations(folder);

  copyFileSync(".ci/programs/mixed-builds.mjs", join(folder, "mixed.mjs"));
  run(folder, "node", "mixed.mjs");
  console.log("The tarball works by import and by require, with types.");
}
