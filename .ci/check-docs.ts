// Compiles every TypeScript block of the docs against the built package. A block that is followed
// by a `text` block is also run, and must print exactly that.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

import { startGitHubServer } from "@querent/servers";

import { GITHUB_SDL, run, tsc, write } from "./shell";

const FOLDER = "generated/docs";
/** What the examples in doc comments take for granted. */
const PRELUDE = `import { serialize, simplify, type Item, type SelectionOn } from "querent";
import { createClient, type Client } from "querent/client";
declare const client: Client;
`;

const blocks: { name: string; code: string; output?: string | undefined }[] = [];
for (const page of ["README.md", ...readdirSync("docs").map((name) => join("docs", name))]) {
  const matches = readFileSync(page, "utf8").matchAll(
    /^```ts\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms,
  );
  for (const [index, [, code = "", output]] of [...matches].entries()) {
    blocks.push({ name: `${page.replace(/\W/g, "-")}-${index + 1}`, code, output });
  }
}
const comments = ["index", "client"]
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
run(FOLDER, process.execPath, "../../dist/cli.js", "generate", GITHUB_SDL, "--out", "github.ts");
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
const server = await startGitHubServer();
try {
  for (const { name, output } of shown) {
    const env = { GRAPHQL_URL: server.url };
    const { stdout } = await promisify(execFile)(process.execPath, [join(FOLDER, `${name}.js`)], {
      env,
    });
    assert.equal(stdout, output, `${name} prints:\n${stdout}`);
  }
} finally {
  await server.close();
}
console.log(`Compiled ${blocks.length} examples, and ran ${shown.length}.`);
