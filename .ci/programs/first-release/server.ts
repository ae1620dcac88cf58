import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

import { buildSchema, graphql } from "graphql";

export const TITLES = ["Emma", "Ivanhoe", "Kim"];
const added = "2000-01-01T00:00:00.000Z";
const schema = buildSchema(readFileSync("library.graphql", "utf8"));
const rootValue = {
  books({ first = 9, after = "0" }) {
    const all = TITLES.map((title, index) => ({
      cursor: String(index + 1),
      node: { title, added },
    }));
    const edges = all.slice(Number(after), Number(after) + first);
    const endCursor = edges.at(-1)?.cursor;
    return { edges, pageInfo: { hasNextPage: Number(endCursor) < all.length, endCursor } };
  },
  book({ title }: { title: string }) {
    if (!TITLES.includes(title)) throw new Error("No such book");
    return { title, added };
  },
};

/** It wants a key. Other paths than /graphql fail, each in its own way. */
export const server = createServer(async (request, response) => {
  const body = String(await buffer(request));
  const answer = (value: object) =>
    response.setHeader("content-type", "application/json").end(JSON.stringify(value));
  if (request.url === "/slow") return;
  if (request.url === "/cut") return response.destroy();
  if (request.headers["x-key"] !== "key") return response.writeHead(403).end("Who are you?");
  if (body.includes("a.txt")) return answer({ data: { upload: "a.txt" } });
  const { query: source, variables: variableValues } = JSON.parse(body);
  if (!source) return answer({ errors: [{ message: "PersistedQueryNotFound" }] });
  return answer(await graphql({ schema, rootValue, source, variableValues }));
});
await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
export const origin = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
