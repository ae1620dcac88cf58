// A server may reject a large request in words that no vendor knows. To tell that from other errors, one
// of its queries is sent alone with one page as large as before and the others of one row. If that passes,
// the request's total cost was the cause. If it fails, but passes with every page of one row, the size of a page was.

import { getOwn, isList, isRecord, type Data } from "@querent/ast";
import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import {
  entryOf,
  isMerged,
  largestPageOf,
  type Entry,
  type MergedRequest,
} from "../limits/merged-request";
import { resizablesIn, SMALLEST } from "../limits/page-sizes";
import type { Reply } from "../reply";
import type { PendingQuery } from "./execution";
import { repliesFor, unattributedErrors } from "./split-reply";

/** Messages that name their row differ each time, so only this many kinds of field error are diagnosed in vain. */
const MAX_FUTILE = 2;

export type Finding = "cost" | "page" | "not size";

/** What one call has found out about its server's unknown errors. */
export class Diagnosis {
  /** By the pattern of the message. */
  readonly #findings = new Map<string, Finding>();
  /** The queries that failed even at their smallest. */
  readonly #faulty = new Set<PendingQuery>();

  async find(
    request: MergedRequest<PendingQuery>,
    outcome: Outcome,
    send: (test: MergedRequest<PendingQuery>) => Promise<Outcome>,
  ): Promise<Finding> {
    const suspect = suspectIn(request, outcome);
    if (!suspect) return "not size";
    const { entry, pattern, path } = suspect;
    const known = this.#findings.get(pattern);
    // Some servers use one message for everything. So pages of a size that has been accepted are not blamed,
    // and one faulty query does not show that the next rejection has the same cause.
    const hasLargerPage = request.entries.some(hasUntestedPage);
    if (known === "page" && hasLargerPage) return "page";
    if (known === "cost" || known === "page") {
      this.#findings.set(pattern, "cost");
      return "cost";
    }
    if (this.#faulty.has(entry.query) || (path && (known || this.#faulty.size >= MAX_FUTILE))) {
      return "not size";
    }

    const passes = async (test: Entry<PendingQuery>): Promise<boolean> => {
      const isAsRejected = !isMerged(request) && test.maxRows === entry.maxRows;
      return (
        !isAsRejected &&
        !messagePatterns(
          await send({ entries: [test], smaller: "refused", isKnownToFit: false }),
        ).includes(pattern)
      );
    };
    const [onePage, smallest] = [withOneLargePage(entry, path), entryOf(entry.query, SMALLEST)];
    let finding: Finding = "not size";
    if (hasLargerPage && (await passes(onePage))) finding = "cost";
    else if (await passes(smallest)) finding = hasLargerPage ? "page" : "cost";
    else this.#faulty.add(entry.query);
    this.#findings.set(pattern, finding);
    return finding;
  }
}

function hasUntestedPage(entry: Entry): boolean {
  return largestPageOf(entry) > Math.max(1, entry.query.kind.operation.pages.largestAccepted);
}

/** The page that stays large is the one at the error's path, or else the innermost, which costs least. */
function withOneLargePage(
  { query, sizes }: Entry<PendingQuery>,
  path: GraphQLErrorEntry["path"],
): Entry<PendingQuery> {
  const fields = resizablesIn(query.lists);
  const levels =
    path?.filter((key) => typeof key === "string" && query.isPageKey(key)).length || Infinity;
  const depth = Math.min(levels - 1, Math.max(...fields.map((one) => one.depth)));
  const large = new Set(fields.filter((one) => one.depth === depth).map(({ field }) => field));
  return entryOf(query, (field) => (large.has(field) ? sizes(field) : 1));
}

/** A message without its numbers and ids, so that failures of one kind are equal. */
function patternOf({ message }: { readonly message: string }): string {
  return message.slice(0, 300).replace(/[\w,.+-]*\d[\w,.+-]*/g, "#");
}

export function messagePatterns({ reply, error }: Outcome): string[] {
  return reply ? (reply.errors ?? []).map(patternOf) : [patternOf(error())];
}

/** Whether any value arrived at a path, in any row. */
function hasValueAt(value: unknown, keys: readonly string[]): boolean {
  if (isList(value) && keys.length > 0) return value.some((row) => hasValueAt(row, keys));
  const [key, ...below] = keys;
  if (key === undefined) return value !== null && value !== undefined;
  return isRecord(value) && hasValueAt(getOwn(value, key), below);
}

/** A limit that is checked in resolvers fails a root field, or a paged field in every row. */
function possibleLimitIn(
  query: PendingQuery,
  { data, errors }: Reply<Data>,
): GraphQLErrorEntry | undefined {
  return errors?.find(({ path = [] }) => {
    const keys = path.filter((step) => typeof step === "string");
    return (keys.length === 1 || query.isPageKey(keys.at(-1) ?? "")) && !hasValueAt(data, keys);
  });
}

/** An error that may be a limit's, with its path if it has one, and the query to send alone. */
function suspectIn(
  { entries }: MergedRequest<PendingQuery>,
  { reply, error: toError }: Outcome,
): { entry: Entry<PendingQuery>; pattern: string; path?: GraphQLErrorEntry["path"] } | undefined {
  const [general] = reply ? unattributedErrors(reply, entries.length) : [toError()];
  if (general || !reply) return general && { entry: entries[0], pattern: patternOf(general) };

  const replies = repliesFor(entries.length, reply);
  const index = replies.findIndex(({ errors }) => errors);
  const [entry, error] = [entries[index], replies[index]?.errors?.[0]];
  if (!entry || !error || entry.query.expects(error)) return undefined;

  const limits = entries.map(
    ({ query }, place) => replies[place] && possibleLimitIn(query, replies[place]),
  );
  const limit = limits[index];
  // A limit would have failed every query of the same kind, unless some ask for less than the page that is being tried.
  const { name, operation } = entry.query.kind;
  const failsItsKind = entries.every(
    ({ query }, place) => query.kind.name !== name || limits[place] || !replies[place]?.data,
  );
  if (limit && (failsItsKind || (operation.pages.hasLimit && hasUntestedPage(entry)))) {
    return { entry, pattern: patternOf(limit), path: limit.path };
  }

  // A field that may be used only so often in a request fails in every query from there on.
  const pattern = patternOf(error);
  const failsFromHere = replies
    .slice(index + 1)
    .every(({ errors }) => errors?.map(patternOf).includes(pattern));
  return index > 0 && failsFromHere ? { entry, pattern, path: error.path } : undefined;
}
