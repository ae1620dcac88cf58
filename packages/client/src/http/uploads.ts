import { isFile, isList, isPlainObject, obtain } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import type { HeaderRecord } from "./headers";

/** Apollo Server and Hot Chocolate reject a multipart request without theirs. */
const CSRF_HEADERS = { "apollo-require-preflight": "true", "graphql-preflight": "1" };

/** Each file, with the dotted paths at which it stands. */
export function filesIn({ variables }: GraphQLRequest): Map<Blob, string[]> {
  const files = new Map<Blob, string[]>();
  function visit(value: unknown, path: string): void {
    if (isList(value) || isPlainObject(value)) {
      for (const [key, item] of Object.entries(value)) {
        if (typeof item === "object") visit(item, `${path}.${key}`);
      }
    } else if (isFile(value)) obtain(files, value, () => []).push(path);
  }
  visit(variables, "variables");
  return files;
}

/**
 * https://github.com/jaydenseric/graphql-multipart-request-spec
 *
 * The body is a `Blob`, which refers to the files without a copy. A `FormData` would do for the
 * platform's `fetch` alone: undici's sends it as the text "[object FormData]".
 */
export async function toMultipart(
  request: GraphQLRequest,
  files: Map<Blob, string[]>,
  headers: HeaderRecord,
): Promise<{ body: Blob; headers: HeaderRecord }> {
  const boundary = crypto.randomUUID();
  const head = (name: string | number, rest = ""): string =>
    `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n`;
  const operations = JSON.stringify(request, (_, value: unknown) => (isFile(value) ? null : value));
  const map = JSON.stringify(Object.fromEntries([...files.values()].entries()));
  const parts: (string | Blob | ArrayBuffer)[] = [
    `${head("operations")}${operations}\r\n${head("map")}${map}\r\n`,
  ];
  for (const [index, file] of [...files.keys()].entries()) {
    const given = String(Reflect.get(file, "name") || "blob");
    const name = given.replace(/["\r\n]/g, encodeURIComponent);
    const type = file.type || "application/octet-stream";
    // A `Blob` cannot hold another library's, nor Bun's files on disk.
    const isHeld = file instanceof Blob && new Blob([" ", file]).size === file.size + 1;
    const content = isHeld ? file : await file.arrayBuffer();
    parts.push(head(index, `; filename="${name}"\r\nContent-Type: ${type}`), content, "\r\n");
  }
  const body = new Blob([...parts, `--${boundary}--\r\n`]);
  const type = `multipart/form-data; boundary=${boundary}`;
  return { body, headers: { ...CSRF_HEADERS, ...headers, "content-type": type } };
}
