// Lets `npm start` and `npm test` work in a fresh clone. It installs in the folder given, or the root.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

process.chdir(process.argv[2] ?? ".");
const installed = statSync("node_modules/.package-lock.json", { throwIfNoEntry: false });
if (!installed || installed.mtimeMs < statSync("package-lock.json").mtimeMs) {
  execSync("npm ci --include=dev --no-audit --no-fund --loglevel=error", { stdio: "inherit" });
}
