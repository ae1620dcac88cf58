// Lets `npm start` and `npm test` work in a fresh clone. It installs in the folder given, or else in the root.
// With --demo it installs only what `npm start` needs. With --scripts after the folder, it runs install scripts.
import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const [argument, flag] = process.argv.slice(2);
const isDemo = argument === "--demo";
const isRoot = isDemo || argument === undefined;
if (!isRoot) process.chdir(argument);

const installed = statSync("node_modules/.package-lock.json", { throwIfNoEntry: false });
const isCurrent = installed && installed.mtimeMs >= statSync("package-lock.json").mtimeMs;
const lacksTools = isRoot && !isDemo && !existsSync("node_modules/jest");

if (!isCurrent || lacksTools) {
  const what = isDemo
    ? "--omit=dev --workspace=packages/examples --include-workspace-root"
    : "--include=dev";
  // Install scripts are off by default. They would build the package, which the demo and the tests do not use,
  // and download Prisma's engines.
  const scripts = flag === "--scripts" ? "" : "--ignore-scripts";
  execSync(`npm ci ${what} ${scripts} --no-audit --no-fund --loglevel=error`, {
    stdio: "inherit",
  });
}
