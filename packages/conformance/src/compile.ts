import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

import ts from "typescript";

import type { Converted } from "./commands";

// Relative to the project's root, where npm runs every script.
const TSC = "node_modules/typescript/bin/tsc";
const BASE_CONFIG = "tsconfig.base.json";

/** A module that compiles only if the operation's types accept these responses, and are not vague. */
export function typeTest(
  { label, identifier, builder }: Converted,
  module: string,
  responses: readonly unknown[],
): string {
  const literals = (values: readonly unknown[]): string => JSON.stringify(values, null, 1);
  return `// ${label}
import type { ResultOf, TypedDocumentNode } from "querent";
import { ${identifier} as op } from ${JSON.stringify(module)};

type Raw = ReturnType<typeof op.toDocument> extends TypedDocumentNode<infer Data, never> ? Data : never;
type Parsed = ResultOf<typeof op>;
type Known<T> = unknown extends T ? never : string extends keyof T ? never : T;

export const raw: Known<Raw>[] = ${literals(responses)};
export const parsed: Known<Parsed>[] = ${literals(responses.map((data) => builder.parse(data)))};
`;
}

/** tsc's errors for every module in a folder, and each cast or suppression that could hide one. */
export function compile(folder: string): string[] {
  const config = { extends: resolve(BASE_CONFIG), include: ["*.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [TSC, "--project", folder, "--strict", "--noEmit", "--pretty", "false"],
    { encoding: "utf8", maxBuffer: Infinity },
  );
  // The lines that explain an error are indented.
  const errors = stdout.split(/\n(?! )/).filter(Boolean);
  if (status !== 0 && errors.length === 0) {
    errors.push(`tsc ended with ${signal ?? status}. ${stderr}`);
  }

  const modules = readdirSync(folder).filter((name) => name.endsWith(".ts"));
  return [...errors, ...modules.flatMap((name) => loopholesIn(join(folder, name)))];
}

function loopholesIn(path: string): string[] {
  const text = readFileSync(path, "utf8");
  const hasCast = (node: ts.Node): boolean | undefined =>
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    node.kind === ts.SyntaxKind.AnyKeyword ||
    ts.forEachChild(node, hasCast);
  const isLoose =
    /\/[/*][\s/*]*@ts-/.test(text) ||
    hasCast(ts.createSourceFile(path, text, ts.ScriptTarget.Latest));
  return isLoose ? [`${path} has a cast or a suppression.`] : [];
}
