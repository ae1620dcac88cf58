import { buffer } from "node:stream/consumers";

import type { DefinitionNode, ExecutableDefinitionNode } from "graphql";

import { Failure, type Warn } from "../failure";
import { decode, readTextFiles, refuseToOverwrite, writeAtomically } from "../files";
import { definitionCode } from "./definitions";
import { identifiersFor, STANDARD_INPUT } from "./identifiers";
import { layOut, prefixed } from "./layout";
import { link } from "./link";
import { definitionsIn } from "./source-files";
import { stringCode } from "./values";

export interface ConvertOptions {
  readonly out?: string;
  readonly from: string;
}

/** Returns the code, unless it went to a file. */
export async function convert(
  paths: readonly string[],
  { out, from }: ConvertOptions,
  stdin: NodeJS.ReadableStream,
  warn: Warn,
): Promise<string | undefined> {
  if (out !== undefined) await refuseToOverwrite(out, paths);
  const files =
    paths.length > 0
      ? await readTextFiles(paths, true)
      : [decode(STANDARD_INPUT, await buffer(stdin), true)];
  const nodes: DefinitionNode[] = [];
  for (const file of files) for (const node of await definitionsIn(file, warn)) nodes.push(node);
  if (nodes.length === 0) {
    throw new Failure(
      `${files.map(({ name }) => name).join(", ")}: There is no operation or fragment to convert.`,
    );
  }
  const text = toModule(nodes, from);
  if (out === undefined) return text;
  await writeAtomically([{ name: out, text }]);
  return undefined;
}

function toModule(nodes: readonly DefinitionNode[], from: string): string {
  const { definitions, targets } = link(nodes);
  const identifiers = identifiersFor(definitions);
  const nameOf = (node: ExecutableDefinitionNode | undefined): string =>
    (node && identifiers.get(node)) ?? "";
  const statements = definitions.map((node) => {
    const code = definitionCode(node, (spread) => nameOf(targets.get(spread)));
    return `${docComment(node)}${layOut(prefixed(`export const ${nameOf(node)} = `, code))};\n`;
  });
  return [`import { Q } from ${stringCode(from)};\n`, ...statements].join("\n");
}

/** A description never reaches the result, so it becomes the const's documentation. */
function docComment({ description }: ExecutableDefinitionNode): string {
  if (!description) return "";
  const lines = description.value.replaceAll("*/", "*\\/").split(/\r\n?|[\n\u2028\u2029]/);
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}
