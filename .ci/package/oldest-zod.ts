// A project that is held at an old zod must share it with Querent, or their schemas would not mix.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";

import manifest from "../../package.json" with { type: "json" };
import { GITHUB_SDL, run, tsc, write } from "../shell";

const PROGRAM = `import * as z from "zod";
import { Q } from "./github.mjs";
const states: ("OPEN" | "CLOSED")[] = z.array(Q.input("IssueState")).parse(["OPEN"]);
console.log(String(Q.field("issues").args({ states }).select("totalCount")));
`;

export function checkOldestZod(folder: string): void {
  const oldest = manifest.dependencies.zod.replace("^", "");
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--save-exact", `zod@${oldest}`);
  assert.ok(!existsSync(join(folder, "node_modules/querent/node_modules/zod")));

  run(folder, "node_modules/.bin/querent", "generate", GITHUB_SDL, "--out", "github.mts");
  write(join(folder, "zod.mts"), PROGRAM);
  tsc(folder, "typescript", "--strict", "--module", "nodenext", "--outDir", "out", "zod.mts");
  assert.equal(run(folder, "node", "out/zod.mjs"), "issues(states:[OPEN]){totalCount}\n");
  console.log(`The tarball works with zod ${oldest}.`);
}
