import { readFile } from "node:fs/promises";

import { isIntrospectionType, isObjectType, type GraphQLSchema } from "graphql";

import { Failure, messageOf, type Warn } from "../failure";
import { readTextFiles, refuseToOverwrite, writeAtomically } from "../files";
import type { TextFile } from "../parse-graphql";
import { schemaFromIntrospection } from "../schema/from-introspection";
import { schemaFromSDL } from "../schema/from-sdl";
import { digest } from "../schema/store";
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
  const schema = await loadSchema(sources, options, warn);
  if (!schema.getQueryType()) {
    throw new Failure(`The schema has no query type. ${adviceOnRoots(schema)}`);
  }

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

/** Without a `schema { … }`, the roots must be called `Query`, `Mutation` and `Subscription`. Hasura's are not. */
function adviceOnRoots(schema: GraphQLSchema): string {
  const names = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !isIntrospectionType(type))
    .map(({ name }) => name);
  if (names.length === 0) return "Pass the file that defines it, not a file of operations.";
  const [query, ...others] = ["query", "mutation", "subscription"].map((kind) => {
    const name = names.find((one) =>
      new RegExp(`^(?:root)?_?${kind}_?(?:root|type)?$`, "i").test(one),
    );
    return name && `${kind}: ${name}`;
  });
  if (!query) {
    return "Pass the file that defines it as well, or name it in the SDL: schema { query: YourType }";
  }
  return `Add this line to the SDL: schema { ${[query, ...others].filter(Boolean).join(" ")} }`;
}

async function loadSchema(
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
  const files = await readTextFiles(sources);
  // A download that failed behind a shell's `>` leaves an empty file.
  if (files.every(({ text }) => text.trim() === "")) {
    throw new Failure(`${sources.join(", ")}: There is no text to read. Fetch the schema again.`);
  }
  const json = files.find(isJSON);
  if (!json) return schemaFromSDL(files);
  if (files.length > 1) {
    throw new Failure(`${json.name} is JSON, so it must be the only source. Remove the others.`);
  }
  return schemaFromIntrospection(parseJSON(json), json.name, warn);
}

/** Judged by content, since people name these files in many ways. */
function isJSON({ text }: TextFile): boolean {
  return /^\s*(?:\[|\{\s*["}])/.test(text);
}

function parseJSON({ name, text }: TextFile): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Failure(`${name} is not valid JSON: ${messageOf(error)}. Fetch the schema again.`);
  }
}
