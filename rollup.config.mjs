import { rmSync } from "node:fs";

import typescript from "@rollup/plugin-typescript";
import { dts } from "rollup-plugin-dts";

const entries = {
  index: "packages/builder/src/index.ts",
  client: "packages/client/src/index.ts",
  testing: "packages/testing/src/index.ts",
  schema: "packages/loader/src/entry.ts",
};
const external = [
  /^node:/,
  /^@exodus\/bytes\//,
  "zod",
  "graphql",
  "commander",
  "@graphql-tools/graphql-tag-pluck",
];
const treeshake = { moduleSideEffects: "no-external" };
// Comments would only slow loading. The declarations keep theirs.
const compile = () => typescript({ tsconfig: "tsconfig.build.json", removeComments: true });

rmSync("dist", { recursive: true, force: true });

/** A warning here, such as an unresolved import or a type error, would reach users as `any`. */
function onwarn(warning) {
  throw new Error(warning.message);
}

function code(format, extension) {
  const names = { entryFileNames: `[name].${extension}`, chunkFileNames: `core.${extension}` };
  return { dir: "dist", format, ...names };
}

/** The entries that others import, in place of holding a copy. */
const SHARED = { "@querent/builder": "index", "@querent/client": "client" };
const pathsTo = (extension) =>
  Object.fromEntries(Object.entries(SHARED).map(([id, name]) => [id, `./${name}.${extension}`]));

/** Users' types have one name each, since the declarations import each other. */
function declarations(name) {
  // Without `skipLibCheck`, each user's tsc would check them again, for many seconds. check:package does it once.
  const banner = "// @ts-nocheck";
  return {
    input: entries[name],
    external: [...external, ...Object.keys(SHARED)],
    treeshake,
    onwarn,
    plugins: [dts({ tsconfig: "tsconfig.build.json" })],
    output: [
      { file: `dist/${name}.d.ts`, banner, paths: pathsTo("js") },
      { file: `dist/${name}.d.cts`, banner, paths: pathsTo("cjs") },
    ],
  };
}

function bundle(input, output) {
  return { input, output, external, treeshake, onwarn, plugins: [compile()] };
}

// `testing` and `schema` have their own copy of the insides that they share. Otherwise `core` would split, and each file slows a cold start.
const { testing, schema, ...library } = entries;
const bothFormats = [code("es", "js"), code("cjs", "cjs")];
const importing = [
  { ...code("es", "js"), paths: pathsTo("js") },
  { ...code("cjs", "cjs"), paths: pathsTo("cjs") },
];

export default [
  bundle(library, bothFormats),
  bundle({ testing }, bothFormats),
  { ...bundle({ schema }, importing), external: [...external, ...Object.keys(SHARED)] },
  bundle(
    { cli: "packages/cli/src/bin.ts" },
    { ...code("es", "js"), banner: "#!/usr/bin/env node" },
  ),
  ...Object.keys(entries).map(declarations),
];
