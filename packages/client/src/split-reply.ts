import { isRecord, setOwn, type Data } from "@querent/ast";

import { prefixOf } from "./merge";
import type { GraphQLErrorEntry, Reply } from "./reply";

/** Which query of a merged request an error belongs to, if its path tells. */
export function ownerOf({ path }: GraphQLErrorEntry): number | undefined {
  const index = /^q(\d+)_/.exec(String(path?.[0]))?.[1];
  return index === undefined ? undefined : Number(index);
}

/** What one query of a merged request would have got alone. */
export function replyFor(index: number, reply: Reply<Data>): Reply<Data> {
  const prefix = prefixOf(index);
  const errors = (reply.errors ?? [])
    .filter((error) => (ownerOf(error) ?? index) === index)
    .map((error): GraphQLErrorEntry => {
      if (ownerOf(error) === undefined) return error;
      const [root, ...below] = error.path ?? [];
      // Locations point into a text that the user never wrote.
      return {
        ...error,
        locations: undefined,
        path: [String(root).slice(prefix.length), ...below],
      };
    });
  return {
    ...reply,
    data: isRecord(reply.data) ? dataFor(prefix, reply.data) : reply.data,
    errors: errors.length > 0 ? errors : undefined,
  };
}

function dataFor(prefix: string, merged: Data): Data {
  const data: Data = {};
  for (const key in merged) {
    if (key.startsWith(prefix)) setOwn(data, key.slice(prefix.length), merged[key]);
  }
  return data;
}
