import { createReadStream } from "node:fs";
import { mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";

import { getBOMEncoding } from "@exodus/bytes/encoding-lite.js";
import { isRecord } from "@querent/ast";
import { Failure, messageOf, type TextFile } from "@querent/loader";

/** GitHub's schema, as indented JSON, has 6 MB. */
const MAX_MEGABYTES = 100;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path.",
  EISDIR: "it is a folder. Name a file.",
  ENOTDIR: "part of the path is not a folder. Check the path.",
  EEXIST: "part of the path is not a folder. Check the path.",
  EACCES: "permission is denied. Check who owns it.",
};

function reasonFor(error: unknown): string {
  return REASONS[String(isRecord(error) && error.code)] ?? messageOf(error);
}

/** Reads a file, standard input or a server's answer, up to the limit. */
export async function readBytes(name: string, stream: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_MEGABYTES * 1e6) {
      throw new Failure(`${name} is larger than the limit of ${MAX_MEGABYTES} MB.`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readText(name: string, stream: AsyncIterable<Uint8Array>): Promise<TextFile> {
  const bytes = await readBytes(name, stream);
  const decoder = new TextDecoder(getBOMEncoding(bytes) ?? "utf-8", { fatal: true });
  try {
    return { name, text: decoder.decode(bytes) };
  } catch {
    throw new Failure(`${name} is not valid text: save it as UTF-8.`);
  }
}

/** Reads each file once, however often it is named. */
export async function readTextFiles(paths: readonly string[]): Promise<TextFile[]> {
  const files: TextFile[] = [];
  for (const path of new Map(paths.map((path) => [resolve(path), path])).values()) {
    try {
      files.push(await readText(path, createReadStream(path)));
    } catch (error) {
      if (error instanceof Failure) throw error;
      throw new Failure(`Cannot read ${path}: ${reasonFor(error)}`);
    }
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
 * Whoever reads the file gets the old text or the new, never a part. write-file-atomic does not
 * notice a short write, so on a full disk it would put a part in the old file's place.
 */
export async function writeAtomically({ name, text }: TextFile): Promise<void> {
  const target = await realPathOf(name);
  const temporary = `${target}.${process.pid}.tmp`;
  const old = await stat(target).catch(() => undefined);
  try {
    // Renaming would replace a device such as /dev/stdout.
    if (old && !old.isFile()) return await writeFile(target, text);
    await mkdir(dirname(target), { recursive: true });
    await writeFile(temporary, text, { mode: old?.mode });
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary).catch(() => undefined);
    throw new Failure(`Cannot write ${name}: ${reasonFor(error)}`);
  }
}
