import { dig, parseJSON, setOwn, type Data } from "@querent/ast";
import type { GraphQLRequest } from "@querent/builder";
import * as z from "zod";

const bodySchema = z.object({
  query: z.string().optional(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});
const mapSchema = z.record(z.string(), z.array(z.string()));

/** Reads a GET, a JSON POST or an upload. `undefined` if it has no text, as a persisted query has not. */
export async function readRequest(request: Request): Promise<GraphQLRequest | undefined> {
  const { query, variables, operationName } = bodySchema.parse(await bodyOf(request));
  if (query === undefined) return undefined;
  return { query, ...(variables && { variables }), ...(operationName && { operationName }) };
}

async function bodyOf(request: Request): Promise<unknown> {
  if (request.method === "GET") {
    const { variables, ...rest } = Object.fromEntries(new URL(request.url).searchParams);
    return { ...rest, variables: variables && parseJSON(variables) };
  }
  const isUpload = request.headers.get("content-type")?.startsWith("multipart/");
  return isUpload ? withFiles(await request.formData()) : request.json();
}

/** https://github.com/jaydenseric/graphql-multipart-request-spec */
function withFiles(form: FormData): unknown {
  const part = (name: string): unknown => JSON.parse(z.string().parse(form.get(name)));
  const body = part("operations");
  for (const [name, paths] of Object.entries(mapSchema.parse(part("map")))) {
    for (const path of paths) {
      const keys = path.split(".");
      const last = keys.pop() ?? "";
      const parent = dig(body, ...keys);
      if (parent) setOwn(parent as Data, last, form.get(name)); // a list takes its index as a key
    }
  }
  return body;
}
