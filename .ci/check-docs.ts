// Compiles every TypeScript block of the docs against the built package. A block that is followed
// by a `text` block is also run, and must print exactly that. One that imports jest is run by jest.
// Pass the path of Linear's real schema to compile against that.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import {
  requireSigV4,
  requireToken,
  serve,
  startGitHubServer,
  startProxy,
  startShopServer,
} from "@querent/servers";

import { blocksIn, checkLinks, PAGES } from "./markdown";
import { GITHUB_SDL, run, tsc, write } from "./shell";

const FOLDER = "generated/docs";
const SCHEMAS = {
  github: GITHUB_SDL,
  shop: "packages/servers/src/shop.graphql",
  linear: process.argv[2] ?? ".ci/schemas/linear.graphql",
  hasura: ".ci/schemas/hasura.graphql",
};
/** What the examples in doc comments take for granted. */
const PRELUDE = `import { serialize, simplify, type Item, type SelectionOn } from "querent";
import { createClient, type Client } from "querent/client";
import { introspect, loadSchema } from "querent/schema";
declare const client: Client;
`;

const blocks: { name: string; code: string; output?: string | undefined }[] = [];
for (const page of PAGES) {
  checkLinks(page);
  for (const { code } of blocksIn(page, "sh")) {
    assert.doesNotMatch(
      code,
      /\b(?:npx|npm \w+)(?: -\S+)* querent\b/,
      `${page} would download the unpublished name.`,
    );
  }
  for (const [index, block] of blocksIn(page, "ts").entries()) {
    blocks.push({ name: `${page.replace(/\W/g, "-")}-${index + 1}`, ...block });
  }
}
const comments = ["index", "client", "schema"]
  .map((name) => readFileSync(`dist/${name}.d.ts`, "utf8"))
  .join("");
for (const [index, [, code = ""]] of [...comments.matchAll(/```ts\n(.*?)```/gs)].entries()) {
  const from = code.includes("typeof Q") ? "./github.js" : "querent";
  const prelude = `import { Q } from "${from}";\n${PRELUDE}`;
  blocks.push({ name: `comment-${index + 1}`, code: prelude + code.replace(/^ *\* ?/gm, "") });
}

// Inside the checkout, "querent" is the package itself, and the other clients are installed.
rmSync(FOLDER, { recursive: true, force: true });
for (const { name, code } of blocks) write(join(FOLDER, `${name}.ts`), code);
for (const [name, source] of Object.entries(SCHEMAS)) {
  run(
    ".",
    process.execPath,
    "dist/cli.js",
    "generate",
    source,
    "--out",
    join(FOLDER, `${name}.ts`),
  );
}
const compilerOptions = {
  strict: true,
  module: "nodenext",
  skipLibCheck: true,
  types: ["node"],
  rootDir: ".",
};
write(join(FOLDER, "tsconfig.json"), JSON.stringify({ compilerOptions }));
tsc(FOLDER, "typescript");

const shown = blocks.filter(({ output }) => output !== undefined);
assert.ok(shown.length > 0, "No block shows an output.");
const github = await startGitHubServer();
const { url } = github;
const servers = {
  APPSYNC_URL: await requireSigV4(url, "secret"),
  PRIVATE_URL: await requireToken(url, "fresh"),
  TOKEN_URL: await serve((_, response) => response.end("fresh")),
  PROXY_URL: await startProxy(url),
  GRAPHQL_URL: github,
  SHOP_URL: await startShopServer(),
};
const env = {
  ...Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, server.url])),
  PROXY_URL: new URL(servers.PROXY_URL.url).origin,
  INTERNAL_URL: "http://behind-the-proxy.invalid/graphql",
  AWS_ACCESS_KEY_ID: "KEY",
  AWS_SECRET_ACCESS_KEY: "secret",
};
try {
  for (const { name, output } of shown) {
    const { stdout } = await promisify(execFile)(process.execPath, [join(FOLDER, `${name}.js`)], {
      env,
    });
    assert.equal(stdout, output, `${name} prints:\n${stdout}`);
  }
} finally {
  await Promise.all(Object.values(servers).map((server) => server.close()));
}

const tests = blocks.filter(({ code }) => code.includes("@jest/globals"));
const config = {
  rootDir: ".",
  roots: [FOLDER],
  transform: {},
  testMatch: tests.map(({ name }) => `**/${name}.js`),
};
const jest = [
  "--experimental-vm-modules",
  "node_modules/jest/bin/jest.js",
  "--config",
  JSON.stringify(config),
];
run(".", process.execPath, ...jest);
console.log(`Compiled ${blocks.length} examples, and ran ${shown.length + tests.length}.`);
