// Installs the packed package in an empty folder outside the checkout, and uses it as users do.
import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { GITHUB_SDL, run, tsc, write } from "./shell";

const folder = mkdtempSync(join(tmpdir(), "querent-"));

try {
  run(".", "npm", "pack", "--pack-destination", folder);
  const tarball = join(folder, readdirSync(folder)[0] ?? "");
  run(".", "npx", "publint", "--strict", tarball);
  run(".", "npx", "attw", tarball);

  write(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--no-audit", "--no-fund", tarball);
  for (const file of readdirSync(join(folder, "node_modules/querent/dist"))) {
    if (!/^(?!cli\.).*\.c?js$/.test(file)) continue;
    const code = readFileSync(join(folder, "node_modules/querent/dist", file), "utf8");
    const imports = [
      ...code.matchAll(/^(?:import |export .* from |var .*require\()[^'\n]*'([^.'][^']*)'/gm),
    ];
    for (const [, name] of imports) assert.equal(name, "zod", `${file} imports ${name}`);
  }

  // One program, as ESM and as CommonJS.
  for (const kind of ["m", "c"]) {
    run(folder, "npx", "querent", "generate", GITHUB_SDL, "--out", `github.${kind}ts`);
    const program = readFileSync(".ci/consumer.ts", "utf8");
    write(
      join(folder, `use.${kind}ts`),
      program.replace("../packages/examples/generated/github", `./github.${kind}js`),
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
      "query($n:Int){viewer{login issues(first:$n){edges{node{title}}}}} octocat\n",
    );
  }

  copyFileSync(".ci/mixed-builds.mjs", join(folder, "mixed.mjs"));
  run(folder, "node", "mixed.mjs");
  console.log("The tarball works by import and by require, with types.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
