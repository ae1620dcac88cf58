import { readFile } from "node:fs/promises";

import { digest, Failure, schemaInFiles, type Warn } from "@querent/loader";
import type { GraphQLSchema } from "graphql";

import { readTextFiles, refuseToOverwrite, writeAtomically } from "../files";
import { emitModule } from "./emit-module";
import { schemaFromURL } from "./endpoint";

export interface GenerateOptions {
  readonly out: string;
  readonly header?: readonly string[];
  readonly check?: boolean;
  readonly descriptions: boolean;
  readonly deprecated: boolean;
}

/** Returns the line to show the user. */
export async function generate(
  sources: readonly string[],
  options: GenerateOptions,
  warn: Warn,
): Promise<string> {
  const { out } = options;
  await refuseToOverwrite(out, sources);
  const schema = await schemaFrom(sources, options, warn);
  const files = await emitModule(digest(schema, options), out);

  if (!options.check) {
    // The module comes last, so that it stays as it was if its declarations fail.
    for (const file of files.toReversed()) await writeAtomically(file);
    return `Wrote ${files.map(({ name }) => name).join(" and ")}.`;
  }
  for (const { name, text } of files) {
    const old = await readFile(name, "utf8").catch(() => undefined);
    // Git may have changed the line endings on checkout.
    if (old?.replaceAll("\r\n", "\n") === text) continue;
    throw new Failure(
      `${name} is ${old === undefined ? "missing" : "out of date"}. Run the command without --check.`,
    );
  }
  return `${out} is up to date.`;
}

async function schemaFrom(
  sources: readonly string[],
  { header = [], descriptions }: GenerateOptions,
  warn: Warn,
): Promise<GraphQLSchema> {
  // It is not shown, since it may hold a token.
  if (sources.some((source) => /^[\w-]{2,}: /.test(source))) {
    throw new Failure("One of the sources looks like a header. Put --header before it.");
  }
  const url = sources.find((source) => /^https?:\/\//i.test(source));
  if (url !== undefined) {
    if (sources.length > 1) throw new Failure("A URL must be the only source. Remove the others.");
    return schemaFromURL(url, header, descriptions, warn);
  }
  return schemaInFiles(await readTextFiles(sources), warn);
}
