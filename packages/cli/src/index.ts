import { Failure } from "@querent/loader";
import { Command, CommanderError } from "commander";

import { convert, type ConvertOptions } from "./convert/command";
import { generate, type GenerateOptions } from "./generate/command";

export interface Terminal {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: { write(text: string): unknown };
  readonly stderr: { write(text: string): unknown };
}

/** A server's message could otherwise send commands to the terminal. */
const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");

/** The value of a misspelt option may be a token: `--headers=…` or `-h…`. Commander gives the option only in its message. */
const withoutValue = (message: string): string =>
  message.replace(/(unknown option '(?:--[\w-]*|-.)).*'/s, "$1'");

function createProgram({ stdin, stdout, stderr }: Terminal, version: string): Command {
  const warn = (message: string): unknown => stderr.write(`querent: ${printable(message)}\n`);
  const program = new Command("querent")
    .description("Tools for Querent, the fluent GraphQL SDK.")
    .version(version)
    .showHelpAfterError("Run it with --help for usage.")
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(withoutValue(text)),
    });

  program
    .command("generate")
    .description("Write a module that exports a Q checked against a schema.")
    .argument("<source...>", "SDL files, an introspection JSON file, or the URL of an endpoint")
    .requiredOption(
      "-o, --out <file>",
      "the module to write: .ts, or .js with declarations beside it",
    )
    .option(
      "-H, --header <header>",
      'a header for the URL, as "Name: value"; repeatable',
      (line, lines: string[] = []) => [...lines, line],
    )
    .option("--check", "write nothing, and fail if the module is out of date")
    .option("--no-descriptions", "leave out the descriptions that the editor would show")
    .option("--no-deprecated", "leave out all that is deprecated, so that tsc lists each use")
    .action(async (sources: string[], options: GenerateOptions) => {
      stdout.write(`${await generate(sources, options, warn)}\n`);
    });

  program
    .command("convert")
    .description("Turn GraphQL operations and fragments into builder code.")
    .argument(
      "[file...]",
      "GraphQL, JavaScript or TypeScript files; standard input if there are none",
    )
    .option("-o, --out <file>", "the module to write; standard output without it")
    .option("--from <module>", "where the code imports Q from, such as ./github.js", "querent")
    .option("--skip-failed", "leave out what cannot be converted, and convert the rest")
    .action(async (files: string[], options: ConvertOptions) => {
      stdout.write((await convert(files, options, stdin, warn)) ?? "");
    });

  return program;
}

/** Runs the command line, and returns its exit code. */
export async function main(
  args: readonly string[],
  terminal: Terminal,
  version = "unknown",
): Promise<number> {
  try {
    await createProgram(terminal, version).parseAsync(args, { from: "user" });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode;
    // The engine throws a `RangeError` when the stack or a string would grow too large.
    if (!(error instanceof Failure || error instanceof RangeError)) throw error;
    const message =
      error instanceof Failure ? error.message : "The input is too large, or nested too deeply.";
    terminal.stderr.write(`querent: ${printable(message)}\n`);
    return 1;
  }
}
