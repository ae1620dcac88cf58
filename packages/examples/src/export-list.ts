// Exports a list whole, as JSON lines, from a server that it has never seen. In a path, [] marks each list to fetch whole.
// Usage: AUTHORIZATION=… tsx export-list.ts URL 'authors[].name' 'authors[].posts[].title'
import { once } from "node:events";

import { createClient } from "querent/client";
import { introspect, loadSchema } from "querent/schema";

const [url = "", ...marked] = process.argv.slice(2);
const unmarked = (path: string): string => path.replaceAll("[]", "");
const lists = marked.flatMap((path) =>
  Array.from(path.matchAll(/\[\]/g), ({ index }) => unmarked(path.slice(0, index))),
);

const client = createClient({ url, headers: { authorization: process.env.AUTHORIZATION } });
const introspection = await introspect(client);
const Q = loadSchema(introspection);
const root = Q.on(introspection.data.__schema.queryType.name);

for await (const { nodes } of client.pages(
  Q.query(root.pick(marked.map(unmarked), { all: lists })),
)) {
  const lines = nodes.map((row) => `${JSON.stringify(row)}\n`).join("");
  if (!process.stdout.write(lines)) await once(process.stdout, "drain");
}
