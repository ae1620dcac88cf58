// What a service pays for the two library entry points.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";

import * as z from "zod";

import { run, runtime, write } from "../shell";

const MAX_BYTES = 340_000;
const metaSchema = z.object({
  inputs: z.record(z.string(), z.unknown()),
  outputs: z.record(
    z.string(),
    z.object({ inputs: z.record(z.string(), z.object({ bytesInOutput: z.int() })) }),
  ),
});

/** Bundles for no platform, where a `node:` import is an error. */
function bundle(folder: string, entry: string): z.infer<typeof metaSchema> {
  const flags = [
    "--bundle",
    "--minify",
    "--format=esm",
    "--platform=neutral",
    "--main-fields=module,main",
  ];
  run(folder, runtime("esbuild"), entry, ...flags, "--outfile=bundle.js", "--metafile=meta.json");
  return metaSchema.parse(JSON.parse(readFileSync(join(folder, "meta.json"), "utf8")));
}

export function checkBundle(folder: string): void {
  write(
    join(folder, "both.cjs"),
    `module.exports = [require("querent"), require("querent/client")];`,
  );
  write(join(folder, "both.mjs"), `export * from "querent"; export * from "querent/client";`);
  for (const entry of ["both.cjs", "both.mjs"]) {
    const packages = Object.keys(bundle(folder, entry).inputs).flatMap(
      (path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? [],
    );
    assert.deepEqual([...new Set(packages)].sort(), ["querent", "zod"], entry);
  }

  const locales = Object.values(bundle(folder, "both.mjs").outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([path, { bytesInOutput }]) => /locales\/(?!en\.)/.test(path) && bytesInOutput > 0);
  assert.deepEqual(locales, []);
  const { size } = statSync(join(folder, "bundle.js"));
  assert.ok(size <= MAX_BYTES, `The bundle has ${size} bytes.`);
  console.log(`querent and querent/client bundle to ${Math.round(size / 1000)} kB, with zod.`);
}
