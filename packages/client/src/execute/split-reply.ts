import { setOwn, type Data } from "@querent/ast";

import { hasPath, type GraphQLErrorEntry, type Reply } from "../reply";

/** Which query of a merged request a root key belongs to, and that query's own key. */
function ownerOf(key: unknown, count: number): { index: number; key: string } | undefined {
  const [, digits, own = ""] = /^q(\d+)_(.*)/.exec(String(key)) ?? [];
  return Number(digits) < count ? { index: Number(digits), key: own } : undefined;
}

/** The errors that belong to none of a request's queries. */
export function unattributedErrors(
  { errors = [] }: Reply<Data>,
  count: number,
): GraphQLErrorEntry[] {
  return errors.filter((error) =>
    count === 1 ? !hasPath(error) : !ownerOf(error.path?.[0], count),
  );
}

/** What each of a request's queries would have got alone. */
export function repliesFor(count: number, reply: Reply<Data> | undefined): Reply<Data>[] {
  if (!reply) return [];
  if (count === 1) return [reply];
  const parts = Array.from({ length: count }, (): { data: Data; errors: GraphQLErrorEntry[] } => ({
    data: {},
    errors: [],
  }));
  for (const [key, value] of Object.entries(reply.data ?? {})) {
    const owner = ownerOf(key, count);
    const part = owner && parts[owner.index];
    if (part) setOwn(part.data, owner.key, value);
  }
  for (const error of reply.errors ?? []) {
    const [root, ...below] = error.path ?? [];
    const owner = ownerOf(root, count);
    if (!owner) for (const part of parts) part.errors.push(error);
    // Locations point into a text that the user never wrote.
    else {
      parts[owner.index]?.errors.push({
        ...error,
        locations: undefined,
        path: [owner.key, ...below],
      });
    }
  }
  return parts.map(({ data, errors }) => ({
    ...reply,
    data: reply.data && data,
    errors: errors.length > 0 ? errors : undefined,
  }));
}
