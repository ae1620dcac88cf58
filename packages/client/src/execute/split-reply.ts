import { setOwn, type Data } from "@querent/ast";

import { hasPath, type GraphQLErrorEntry, type Reply } from "../reply";

type Part = { data: Data; errors: GraphQLErrorEntry[] };

/** Which query of a merged request a root key belongs to, and that query's own key. */
function ownerOf(key: unknown, count: number): { index: number; key: string } | undefined {
  const [, digits, own = ""] = /^q(\d+)_(.*)/.exec(String(key)) ?? [];
  return Number(digits) < count ? { index: Number(digits), key: own } : undefined;
}

/** Whether a request has failed in a way that belongs to none of its queries. */
export function isUnattributed(count: number, reply: Reply | undefined): boolean {
  if (!reply?.errors) return !reply;
  return !reply.errors.every((one) => (count === 1 ? hasPath(one) : ownerOf(one.path?.[0], count)));
}

/** What each of a request's queries would have got alone. */
export function repliesFor(count: number, reply: Reply<Data> | undefined): Reply<Data>[] {
  if (!reply) return [];
  if (count === 1) return [reply];
  const parts = Array.from({ length: count }, (): Part => ({ data: {}, errors: [] }));
  for (const [key, value] of Object.entries(reply.data ?? {})) {
    const owner = ownerOf(key, count);
    const part = owner && parts[owner.index];
    if (part) setOwn(part.data, owner.key, value);
  }
  for (const error of reply.errors ?? []) {
    const [root, ...below] = error.path ?? [];
    const owner = ownerOf(root, count);
    // Locations point into a text that the user never wrote.
    const own = owner && { ...error, locations: undefined, path: [owner.key, ...below] };
    if (own) parts[owner.index]?.errors.push(own);
    else for (const part of parts) part.errors.push(error);
  }
  return parts.map(({ data, errors }) => ({
    ...reply,
    data: reply.data && data,
    errors: errors.length > 0 ? errors : undefined,
  }));
}
