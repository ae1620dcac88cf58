// A server may reject a large request in words that no vendor knows. To tell that from other errors, one
// of its queries is sent alone with one page as large as before and the others of one row. If that passes,
// the request's total cost was the cause. If it fails, but passes with every page of one row, the size of a page was.

import type { GraphQLErrorEntry } from "@querent/paging";

import type { Outcome } from "../http/outcome";
import { entryOf, isMerged, type Entry, type MergedRequest } from "../limits/merged-request";
import { resizablesIn, SMALLEST } from "../limits/page-sizes";
import type { PendingQuery } from "./execution";
import { hasUntestedPage, messagePatterns, suspectIn } from "./suspect";

/**
 * Most field errors have nothing to do with size. So one call diagnoses only this many different messages in
 * vain, and diagnoses such a message again only until this many queries have proved faulty.
 */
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
    const futile = known
      ? this.#faulty.size
      : [...this.#findings.values()].filter((finding) => finding === "not size").length;
    if (this.#faulty.has(entry.query) || (path && futile >= MAX_FUTILE)) return "not size";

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
