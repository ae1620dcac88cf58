import { GraphQLError } from "graphql";

export interface PageArguments {
  readonly first?: number | null;
  readonly last?: number | null;
  readonly after?: string | null;
  readonly before?: string | null;
}

const MAX_PAGE_SIZE = 100;

const cursorAt = (index: number): string => btoa(`cursor:${index}`);
const indexOf = (cursor: string): number => Number(atob(cursor).slice("cursor:".length));

/** One page of a list, by the Relay specification and with GitHub's limit on its size. */
export function connection(
  items: readonly unknown[],
  { first, last, after, before }: PageArguments,
): object {
  const size = first ?? last;
  if (size === null || size === undefined || size < 1 || size > MAX_PAGE_SIZE) {
    throw new GraphQLError(`You must provide a first or last value from 1 to ${MAX_PAGE_SIZE}.`);
  }
  const lower = after ? indexOf(after) + 1 : 0;
  const upper = before ? indexOf(before) : items.length;
  const start = first ? lower : Math.max(lower, upper - size);
  const end = first ? Math.min(upper, lower + size) : upper;

  const nodes = items.slice(start, end);
  const edges = nodes.map((node, offset) => ({ node, cursor: cursorAt(start + offset) }));
  const pageInfo = {
    hasPreviousPage: start > lower,
    hasNextPage: end < upper,
    startCursor: edges.at(0)?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { totalCount: items.length, nodes, edges, pageInfo };
}
