import { join } from "node:path";

import { COMPILERS, tsc } from "../../support/compilers";
import { describeIfThorough } from "../../support/effort";

test.each(COMPILERS)(
  "the type tests pass under TypeScript %s",
  (version, compiler) => {
    expect(tsc(compiler, "--version").stdout).toContain(`Version ${version}.`);
    const result = tsc(compiler, "--project", join(__dirname, "types"));
    expect(result).toMatchObject({ stdout: "", status: 0 });
  },
  300_000,
);

describeIfThorough("the source", () => {
  test.each(COMPILERS)(
    "compiles under TypeScript %s",
    (_, compiler) => {
      const result = tsc(compiler, "--project", "tsconfig.build.json", "--noEmit");
      expect(result).toMatchObject({ stdout: "", status: 0 });
    },
    300_000,
  );
});
