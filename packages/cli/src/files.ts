import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";

import { Failure, messageOf } from "./failure";

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "it is a folder. Name a file.",
  ENOTDIR: "part of the path is not a folder. Check the path.",
  EEXIST: "part of the path is not a folder. Check the path.",
  EACCES: "permission is denied. Check who owns it.",
};

function reasonFor(error: unknown): string {
  const code = typeof error === "object" && error && "code" in error ? String(error.code) : "";
  return REASONS[code] ?? messageOf(error);
}

/** GraphQL and JSON start with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** `exact` refuses bytes that do not decode, where replacing them would change the user's text. */
export function decode(name: string, bytes: Uint8Array, exact: boolean): TextFile {
  try {
    return { name, text: new TextDecoder(encodingOf(bytes), { fatal: exact }).decode(bytes) };
  } catch {
    throw new Failure(`${name} is not UTF-8 or UTF-16 text. Save it as UTF-8.`);
  }
}

/** Reads each file once, however often it is named. */
export async function readTextFiles(paths: readonly string[], exact: boolean): Promise<TextFile[]> {
  const files: TextFile[] = [];
  for (const path of new Map(paths.map((path) => [resolve(path), path])).values()) {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw new Failure(`Cannot read ${path}: ${reasonFor(error)}`);
    });
    files.push(decode(path, bytes, exact));
  }
  return files;
}

function realPathOf(path: string): Promise<string> {
  return realpath(path).catch(() => resolve(path));
}

export async function refuseToOverwrite(out: string, inputs: readonly string[]): Promise<void> {
  const [target, ...sources] = await Promise.all([out, ...inputs].map(realPathOf));
  if (sources.some((source) => source === target)) {
    throw new Failure(`--out ${out} would overwrite an input. Name another file.`);
  }
}

/**
 * Whoever reads a file gets the old text or the new, never a part. None is replaced until all are
 * written, so a module and its declarations stay in step.
 */
export async function writeAtomically(files: readonly TextFile[]): Promise<void> {
  const drafts: { name: string; temporary: string; target: string }[] = [];
  let current = "";
  try {
    for (const { name, text } of files) {
      current = name;
      const target = await realPathOf(name);
      const old = await stat(target).catch(() => undefined);
      // Renaming would replace a device such as /dev/stdout, or fail on a folder with a vaguer reason.
      if (old && !old.isFile()) {
        await writeFile(target, text);
        continue;
      }
      const temporary = `${target}.${process.pid}.tmp`;
      drafts.push({ name, temporary, target });
      await mkdir(dirname(target), { recursive: true });
      await writeFile(temporary, text, { mode: old?.mode });
    }
    for (const { name, temporary, target } of drafts) {
      current = name;
      await rename(temporary, target);
    }
  } catch (error) {
    await Promise.allSettled(drafts.map(({ temporary }) => rm(temporary, { force: true })));
    throw new Failure(`Cannot write ${current}: ${reasonFor(error)}`);
  }
}
