import { spawnSync } from "node:child_process";
import { join } from "node:path";

test.each([
  ["5.9", "typescript-5"],
  ["6", "typescript"],
  ["7", "typescript-7"],
])(
  "the type tests pass under TypeScript %s",
  (version, name) => {
    const tsc = (...args) =>
      spawnSync(process.execPath, [`node_modules/${name}/bin/tsc`, ...args], { encoding: "utf8" });
    expect(tsc("--version").stdout).toContain(`Version ${version}.`);
    expect(tsc("--project", join(__dirname, "types"))).toMatchObject({ stdout: "", status: 0 });
  },
  300_000,
);
