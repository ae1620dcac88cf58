import { readFile } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";

import { Failure, type Digest, type TextFile } from "@querent/loader";
import { SCHEMA_FORMAT } from "@querent/schema";

import { emitTypes } from "./emit-types";

const HEADER = `// Written by node_modules/.bin/querent generate, in format ${SCHEMA_FORMAT}. Do not edit: run the command again.
/* eslint-disable */
`;

function entries(stored: readonly (readonly [string, object])[]): string {
  const json = (value: object): string => JSON.stringify(value).replace(/['\\]/g, "\\$&");
  const key = (name: string): string => (name === "__proto__" ? `["${name}"]` : name);
  return `{\n${stored.map(([name, value]) => `    ${key(name)}: '${json(value)}',\n`).join("")}  }`;
}

function emitData({ roots, types, directives }: Digest): string {
  return `{
  format: ${SCHEMA_FORMAT},
  roots: ${JSON.stringify(roots)},
  directives: ${entries(directives)},
  types: ${entries(types)},
}`;
}

/** One TypeScript module, or a JavaScript module and its declarations, as `out`'s extension asks. */
export async function emitModule(schema: Digest, out: string): Promise<TextFile[]> {
  const extension = extname(out).toLowerCase();
  if (!/^\.[cm]?[jt]s$/.test(extension) || /\.d\.[cm]?ts$/i.test(out)) {
    throw new Failure(
      `--out ${out} is not a module's name. End it in .ts, or in .js for plain JavaScript.`,
    );
  }
  if (extension.endsWith("ts")) {
    const text = `${HEADER}import { defineSchema, type Querent } from "querent";

export const Q: Querent<Schema> = defineSchema<Schema>(${emitData(schema)});

${emitTypes(schema)}`;
    return [{ name: out, text }];
  }

  const isESM =
    extension === ".mjs" || (extension === ".js" && (await isInESMPackage(resolve(out))));
  const opening = isESM
    ? 'import { defineSchema } from "querent";\n\nexport const Q'
    : 'const { defineSchema } = require("querent");\n\nexports.Q';
  const declarations = `${HEADER}import type { Querent } from "querent";

export declare const Q: Querent<Schema>;

${emitTypes(schema)}`;
  return [
    { name: out, text: `${HEADER}${opening} = defineSchema(${emitData(schema)});\n` },
    { name: out.replace(/\.([cm]?)js$/i, ".d.$1ts"), text: declarations },
  ];
}

async function isInESMPackage(path: string): Promise<boolean> {
  const folder = dirname(path);
  const manifest = await readFile(join(folder, "package.json"), "utf8").catch(() => undefined);
  if (manifest !== undefined) return /"type"\s*:\s*"module"/.test(manifest);
  return folder !== path && isInESMPackage(folder);
}
