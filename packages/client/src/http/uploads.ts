import { isFile, isList, isPlainObject } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";

import type { Outgoing } from "./exchange";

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
    } else if (isFile(value)) {
      files.set(value, [...(files.get(value) ?? []), path]);
    }
  }
  visit(variables, "variables");
  return files;
}

/** https://github.com/jaydenseric/graphql-multipart-request-spec */
function toForm(request: GraphQLRequest, files: Map<Blob, string[]>): FormData {
  const form = new FormData();
  form.append(
    "operations",
    JSON.stringify(request, (_, value: unknown) => (isFile(value) ? null : value)),
  );
  form.append("map", JSON.stringify(Object.fromEntries([...files.values()].entries())));
  for (const [index, file] of [...files.keys()].entries()) form.append(String(index), file);
  return form;
}

/** `asBytes` is for a `fetch` that may not know the platform's `FormData`, or that signs the body. */
export async function toMultipart(
  request: GraphQLRequest,
  files: Map<Blob, string[]>,
  given: Outgoing["headers"],
  asBytes: boolean,
): Promise<Pick<Outgoing, "body" | "headers">> {
  const form = toForm(request, files);
  const headers: Outgoing["headers"] = { ...CSRF_HEADERS, ...given };
  // The content type needs the form's boundary.
  delete headers["content-type"];
  if (!asBytes) return { body: form, headers };
  const encoded = new Response(form);
  headers["content-type"] = encoded.headers.get("content-type") ?? "";
  return { body: new Uint8Array(await encoded.arrayBuffer()), headers };
}
