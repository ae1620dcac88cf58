import { Failure, locate, type Warn } from "@querent/loader";
import {
  visit,
  type DefinitionNode,
  type ExecutableDefinitionNode,
  type FragmentSpreadNode,
} from "graphql";

import { readText, readTextFiles, refuseToOverwrite, writeAtomically } from "../files";
import { definitionCode } from "./definitions";
import { identifiersFor, STANDARD_INPUT } from "./identifiers";
import { layOut, prefixed } from "./layout";
import { link } from "./link";
import { Problems } from "./problems";
import { definitionsIn } from "./source-files";
import { stringCode } from "./values";

export interface ConvertOptions {
  readonly out?: string;
  readonly from: string;
  readonly skipFailed?: boolean;
}

/** Returns the code, unless it went to a file. */
export async function convert(
  paths: readonly string[],
  { out, from, skipFailed }: ConvertOptions,
  stdin: AsyncIterable<Uint8Array>,
  warn: Warn,
): Promise<string | undefined> {
  if (out !== undefined) await refuseToOverwrite(out, paths);
  const files =
    paths.length > 0 ? await readTextFiles(paths) : [await readText(STANDARD_INPUT, stdin)];
  const problems = new Problems();
  const nodes: DefinitionNode[] = [];
  for (const file of files) {
    const found = await definitionsIn(file, warn, problems).catch((error: unknown) =>
      problems.add(error, file.text),
    );
    for (const node of found ?? []) nodes.push(node);
  }
  for (const node of nodes) warnOfRelay(node, warn);
  const statements = statementsFor(nodes, problems);

  const messages = [...problems.messages];
  if (statements.length === 0) {
    const names = files.map(({ name }) => name).join(", ");
    throw new Failure(
      messages.join("\n") || `${names}: There is no operation or fragment to convert.`,
    );
  }
  if (messages.length > 0 && !skipFailed) {
    throw new Failure(
      `${messages.join("\n")}\nTo convert the rest without these, add --skip-failed.`,
    );
  }
  for (const message of messages) warn(`Skipped: ${message}`);

  const text = [`import { Q } from ${stringCode(from)};\n`, ...statements].join("\n");
  if (out === undefined) return text;
  await writeAtomically({ name: out, text });
  return undefined;
}

function statementsFor(nodes: readonly DefinitionNode[], problems: Problems): string[] {
  const { definitions, targets } = link(nodes, problems);
  const identifiers = identifiersFor(definitions);
  const converted = new Map<ExecutableDefinitionNode, string>();

  function nameOf(spread: FragmentSpreadNode): string {
    const target = targets.get(spread);
    if (target && converted.has(target)) return identifiers.get(target) ?? "";
    throw new Failure(
      `${locate(spread)}: The fragment "${spread.name.value}" could not be converted.`,
    );
  }

  for (const node of definitions) {
    const code = problems.attempt(() => definitionCode(node, nameOf));
    if (code === undefined) continue;
    const statement = layOut(prefixed(`export const ${identifiers.get(node)} = `, code));
    converted.set(node, `${docComment(node)}${statement};\n`);
  }
  return [...converted.values()];
}

/** Relay's compiler takes these out before it sends a query. */
const RELAY_DIRECTIVES =
  `arguments argumentDefinitions refetchable inline connection relay required catch alias
  throwOnFieldError preloadable raw_response_type no_inline module match appendEdge prependEdge appendNode
  prependNode deleteEdge deleteRecord`.split(/\s+/);

function warnOfRelay(node: DefinitionNode, warn: Warn): void {
  visit(node, {
    Directive(directive) {
      const name = directive.name.value;
      if (!RELAY_DIRECTIVES.includes(name)) return;
      const advice = name.startsWith("argument")
        ? ", and make the fragment a function of its arguments"
        : "";
      warn(
        `${locate(directive)}: Only Relay's compiler understands @${name}, so the converted code will fail. Remove the directive${advice}.`,
      );
    },
  });
}

/** A description never reaches the result, so it becomes the const's documentation. */
function docComment({ description }: ExecutableDefinitionNode): string {
  if (!description) return "";
  const lines = description.value.replaceAll("*/", "*\\/").split(/\r\n?|[\n\u2028\u2029]/);
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}
