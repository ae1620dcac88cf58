// Installs the packed package in an empty folder outside the checkout, and uses it as users do.
import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import zod from "zod/package.json" with { type: "json" };

import { checkBundle } from "./package/bundle";
import { checkConsumer } from "./package/consumer-builds";
import { checkFirstHour } from "./package/first-hour";
import { checkOldestZod } from "./package/oldest-zod";
import { checkRuntimes } from "./package/runtimes";
import { run, RUNTIMES, write } from "./shell";

const folder = mkdtempSync(join(tmpdir(), "querent-"));

try {
  // Bun's install script puts its binary in place.
  run(".", process.execPath, ".ci/install-if-needed.mjs", RUNTIMES, "--scripts");
  run(".", "npm", "pack", "--pack-destination", folder);
  const tarball = join(folder, readdirSync(folder)[0] ?? "");
  run(".", "npx", "publint", "--strict", tarball);
  run(".", "npx", "attw", tarball);

  write(join(folder, "package.json"), "{}");
  // With the lockfile's zod, since a new one would change the bundle's size with no change here.
  run(folder, "npm", "install", "--no-audit", "--no-fund", tarball, `zod@${zod.version}`);
  const manifest = readFileSync(join(folder, "node_modules/querent/package.json"), "utf8");
  assert.doesNotMatch(
    manifest,
    /"(?:prepare|(?:pre|post)?install)":/,
    "npm warns of install scripts.",
  );

  // The optional peer is not installed here.
  write(join(folder, "queries.ts"), "gql`{ a }`");
  assert.throws(
    () => run(folder, "node_modules/.bin/querent", "convert", "queries.ts"),
    /Run: npm install --save-dev @graphql-tools\/graphql-tag-pluck/,
  );

  checkConsumer(folder);
  checkBundle(folder);
  await checkRuntimes(folder);
  checkOldestZod(folder);
  await checkFirstHour(tarball);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
