import { isRecord, setOwn, type Data } from "@querent/ast";

import { prefixOf } from "./merge";
import type { GraphQLErrorEntry, Reply } from "./reply";

/** Which query of a merged request an error belongs to, if its path tells. */
function ownerOf({ path }: GraphQLErrorEntry): number | undefined {
  const index = /^q(\d+)_/.exec(String(path?.[0]))?.[1];
  return index === undefined ? undefined : Number(index);
}

/** The errors that belong to none of a request's queries. */
export function straysIn({ errors = [] }: Reply<Data>, count: number): GraphQLErrorEntry[] {
  return errors.filter((error) =>
    count === 1 ? !error.path?.length : !((ownerOf(error) ?? Infinity) < count),
  );
}

/** What each of a request's queries would have got alone. */
export function repliesFor(count: number, reply: Reply<Data>): Reply<Data>[] {
  return count === 1
    ? [reply]
    : Array.from({ length: count }, (_, index) => replyFor(index, reply));
}

function replyFor(index: number, reply: Reply<Data>): Reply<Data> {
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
