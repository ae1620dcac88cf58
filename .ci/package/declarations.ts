// The built declarations tell users' tsc not to check them, so they are checked here.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

import { tsc, write } from "../shell";

const BANNER = "// @ts-nocheck\n";
const MAX_INSTANTIATIONS = 1_000_000;
const OPTIONS = ["--strict", "--target", "es2022", "--module", "nodenext", "--noEmit"];

export function checkDeclarations(folder: string): void {
  const imports = ["querent", "querent/client"].map((name) => `export * from "${name}";`);
  write(join(folder, "imports.mts"), imports.join("\n"));
  for (const version of ["typescript-5", "typescript", "typescript-7"]) {
    const report = tsc(folder, version, ...OPTIONS, "--extendedDiagnostics", "imports.mts");
    const count = Number(/^Instantiations: +(\d+)/m.exec(report)?.[1]);
    console.log(`Without skipLibCheck, ${version} makes ${count} instantiations for the imports.`);
    assert.ok(count < MAX_INSTANTIATIONS);
  }

  const copy = join(folder, "unskipped");
  cpSync(join(folder, "node_modules/querent/dist"), copy, { recursive: true });
  const files = readdirSync(copy)
    .filter((name) => name.endsWith(".d.ts"))
    .map((name) => join(copy, name));
  for (const file of files) {
    const text = readFileSync(file, "utf8");
    assert.ok(text.startsWith(BANNER), file);
    write(file, text.slice(BANNER.length));
  }
  tsc(folder, "typescript", ...OPTIONS, ...files);
}
