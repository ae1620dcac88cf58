import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

import { main } from "@querent/cli";
import { print, type DefinitionNode } from "graphql";
import type { Operation } from "querent";

import type { Case } from "./cases";

/** A case, and the const that `querent convert` made of it. */
export interface Converted extends Case {
  readonly identifier: string;
  readonly builder: Operation;
}

/** The command refused its input, as opposed to crashing. */
export class CommandError extends Error {}

export async function runQuerent(...args: string[]): Promise<void> {
  let output = "";
  const sink = { write: (text: string) => (output += text) };
  const code = await main(args, { stdin: process.stdin, stdout: sink, stderr: sink });
  if (code !== 0) throw new CommandError(output.trim());
}

/** Writes `${stem}.ts` from cases that share their fragments, and loads it. */
export async function convert(
  cases: readonly Case[],
  stem: string,
  from: string,
): Promise<Converted[]> {
  const definitions = new Set(cases.flatMap(({ document }) => document.definitions));
  writeFileSync(`${stem}.graphql`, [...definitions].map(asWritten).join("\n\n"));
  await runQuerent("convert", `${stem}.graphql`, "--from", from, "--out", `${stem}.ts`);

  // An operation may be anonymous or renamed, but it keeps its place among the others.
  const code = readFileSync(`${stem}.ts`, "utf8");
  const consts = [...code.matchAll(/^export const (\S+) = Q\.(?:query|mutation|subscription)\(/gm)];
  // A dynamic import is `any`.
  const loaded = (await import(pathToFileURL(`${stem}.ts`).href)) as Record<string, Operation>;
  return cases.map((one, index) => {
    const identifier = consts[index]?.[1] ?? "";
    const builder = loaded[identifier];
    if (!builder) throw new Error(`${stem}.ts does not export ${one.label}.`);
    return { ...one, identifier, builder };
  });
}

function asWritten(node: DefinitionNode): string {
  return node.loc?.source.body.slice(node.loc.start, node.loc.end) ?? print(node);
}
