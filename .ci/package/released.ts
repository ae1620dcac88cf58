// Programs that were written against each release keep compiling and working.
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";

import { run, tsc, write } from "../shell";

/** Each release's folder in .ci/programs, and the schema and the module that the release generated from it. */
const RELEASES = [
  { name: "first-release", schema: "library.graphql", module: "library-format-1.ts" },
  { name: "second-release", schema: "shop.graphql", module: "shop-format-2.ts" },
];
const TYPES = ["--types", "node", "--typeRoots", resolve("node_modules/@types"), "--skipLibCheck"];
const OPTIONS = ["--strict", "--target", "es2022", "--module", "nodenext", ...TYPES];

export function checkReleased(installed: string): void {
  for (const { name, schema, module } of RELEASES) {
    const folder = join(installed, name);
    cpSync(join(".ci/programs", name), folder, { recursive: true });
    write(join(folder, "package.json"), '{ "type": "module" }');

    // First with the module that the release wrote, and then with today's in its place.
    const generate = ["querent", "generate", schema, "--out", module];
    for (const version of ["typescript-5", "typescript", "typescript-7"]) {
      tsc(folder, version, ...OPTIONS, "program.ts", "behaviour.ts");
    }
    run(folder, process.execPath, "program.js");
    run(folder, process.execPath, "behaviour.js");
    run(folder, "npx", ...generate);
    tsc(folder, "typescript-7", ...OPTIONS, "program.ts");
    run(folder, process.execPath, "program.js");
  }
  console.log("The programs of both releases compile and pass.");
}
