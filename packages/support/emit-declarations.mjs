import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";

const FOLDER = "generated/declarations";

/**
 * Jest runs this first. Tests compile their programs against these declarations, as users do, since
 * checking the library's source again would cost each of them ten seconds. types.test.ts checks the source.
 */
export default function emitDeclarations() {
  rmSync(FOLDER, { recursive: true, force: true });
  const options = ["--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", FOLDER];
  execFileSync(
    process.execPath,
    ["node_modules/typescript-7/bin/tsc", "--project", "tsconfig.build.json", ...options],
    { stdio: "inherit" },
  );
}
