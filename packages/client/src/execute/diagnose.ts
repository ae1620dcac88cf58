import { getOwn, isList, isRecord, type Data } from "@querent/ast";

import type { Pack } from "../limits/merged-request";
import type { Part } from "../limits/fit";
import type { Outcome } from "../http/outcome";
import type { GraphQLErrorEntry, Reply } from "../reply";
import { repliesFor, straysIn } from "./split-reply";

/** A failure in unknown words that may be a limit's, and the query to try alone to find out. */
export interface Suspect {
  readonly part: Part;
  readonly gist: string;
  /** Whether the failure names no query. */
  readonly isStray: boolean;
}

/** A message without its numbers, ids and names, so that failures of one kind are equal. */
function gistOf({ message }: { readonly message: string }): string {
  return message.slice(0, 300).replace(/[\w,.+-]*\d[\w,.+-]*/g, "#");
}

export function gistsOf({ reply, error }: Outcome): string[] {
  return reply ? (reply.errors ?? []).map(gistOf) : [gistOf(error())];
}

/** Whether any value arrived at a path, in whichever rows. */
function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}

/** A limit that is checked in resolvers fails a root field, or a paged field in every row. */
function refusalIn(
  { waiting: { due } }: Part,
  { data, errors }: Reply<Data>,
): GraphQLErrorEntry | undefined {
  if (due.mayBePastEnd) return undefined;
  const seen = new Set<string>();
  return errors?.find(({ path }) => {
    const keys = isList(path) ? path.filter((step) => typeof step === "string") : [];
    if (seen.has(keys.join())) return false;
    seen.add(keys.join());
    return (keys.length === 1 || due.isPageKey(keys.at(-1) ?? "")) && !hasValueAt(data, keys);
  });
}

export function suspectIn({ parts }: Pack, outcome: Outcome): Suspect | undefined {
  const { reply } = outcome;
  const [stray] = reply ? straysIn(reply, parts.length) : [outcome.error()];
  if (stray || !reply) return stray && { part: parts[0], gist: gistOf(stray), isStray: true };

  const replies = repliesFor(parts.length, reply);
  const index = replies.findIndex(({ errors }) => errors);
  const [part, own] = [parts[index], replies[index]];
  const [error] = own?.errors ?? [];
  if (!part || !own || !error) return undefined;

  const refusals = parts.map((one, place) => replies[place] && refusalIn(one, replies[place]));
  const refusal = refusals[index];
  if (refusal && replies.every(({ data }, place) => refusals[place] ?? !data)) {
    return { part, gist: gistOf(refusal), isStray: false };
  }
  // A field that may be used only so often in a request fails in every query from there on.
  const gist = gistOf(error);
  const later = replies.slice(index + 1);
  const runsOut = index > 0 && later.every(({ errors }) => errors?.map(gistOf).includes(gist));
  return runsOut ? { part, gist, isStray: false } : undefined;
}
