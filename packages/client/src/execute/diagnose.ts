// A server may reject a large request in words that no vendor knows. To tell that from other errors, one
// of its queries is sent alone with one page as large as before and the others of one row. If that passes,
// the request's total cost was the cause. If it fails, but passes with every page of one row, the size of a page was.
// If pages of one row do not reach the field that failed, a third test has outer pages that do.
// A query whose error is in only some rows is sent alone as it was, which tests only for a limit on merging.

import type { Outcome } from "../http/outcome";
import { entryOf, isMerged, type Entry, type MergedRequest } from "../limits/merged-request";
import { resizablesIn, rowsOf, SMALLEST } from "../limits/page-sizes";
import type { PendingQuery } from "./execution";
import {
  hasUntestedPage,
  hasValueAt,
  keysOf,
  messagePatterns,
  suspectsIn,
  type Suspect,
} from "./suspect";

/** Most field errors have nothing to do with size, so one call tests only so many of them in vain. */
const MAX_FUTILE = 2;

export type Finding = "cost" | "page" | "not size";

type Send = (test: MergedRequest<PendingQuery>) => Promise<Outcome>;

/** What one call has found out about its server's unknown errors. */
export class Diagnosis {
  /** By the pattern of the message. */
  readonly #findings = new Map<string, Finding>();
  /** The queries that failed even at their smallest. */
  readonly #faulty = new Set<PendingQuery>();
  /** Settles when the last diagnosis so far has ended. */
  #latest: Promise<unknown> = Promise.resolve();

  /** Requests that fail together are diagnosed in turn, since the first finding may spare the other tests. */
  find(request: MergedRequest<PendingQuery>, outcome: Outcome, send: Send): Promise<Finding> {
    const finding = this.#latest.then(() => this.#diagnose(request, outcome, send));
    this.#latest = Promise.allSettled([finding]);
    return finding;
  }

  async #diagnose(
    request: MergedRequest<PendingQuery>,
    outcome: Outcome,
    send: Send,
  ): Promise<Finding> {
    for (const suspect of suspectsIn(request, outcome)) {
      let finding = this.#knownLimit(request, suspect);
      if (!finding && !this.#isWorthTesting(suspect)) continue;
      finding ??= await test(request, suspect, send);
      this.#findings.set(suspect.pattern, finding);
      if (finding !== "not size") return finding;
      this.#faulty.add(suspect.entry.query);
    }
    return "not size";
  }

  /** Some servers use one message for every limit, so pages of a size that has been accepted are not blamed. */
  #knownLimit({ entries }: MergedRequest, { pattern }: Suspect): Finding | undefined {
    const known = this.#findings.get(pattern);
    if (known !== "cost" && known !== "page") return undefined;
    return entries.some(hasUntestedPage) ? known : "cost";
  }

  #isWorthTesting({ entry, pattern, path }: Suspect): boolean {
    if (this.#faulty.has(entry.query)) return false;
    if (!path) return true;
    // One faulty query does not show that the next error in the same words has the same cause.
    if (this.#findings.has(pattern)) return this.#faulty.size < MAX_FUTILE;
    return [...this.#findings.values()].filter((one) => one === "not size").length < MAX_FUTILE;
  }
}

async function test(
  request: MergedRequest<PendingQuery>,
  suspect: Suspect,
  send: Send,
): Promise<Finding> {
  const { entry, pattern, path = [], isInSomeRows } = suspect;
  /** The outcome, if the error does not come again. */
  const pass = async (smaller: Entry<PendingQuery>): Promise<Outcome | undefined> => {
    const isAsRejected = !isMerged(request) && smaller.maxRows === entry.maxRows;
    if (isAsRejected) return undefined;
    const outcome = await send({ entries: [smaller], smaller: "refused", isKnownToFit: false });
    return messagePatterns(outcome).includes(pattern) ? undefined : outcome;
  };
  if (isInSomeRows) return (await pass(entry)) ? "cost" : "not size";

  // A test shows nothing if its outer pages of one row have kept it from the field that failed.
  const hasReached = ({ reply }: Outcome): boolean => hasValueAt(reply?.data, keysOf(path));

  const hasLargerPage = request.entries.some(hasUntestedPage);
  const large = hasLargerPage ? await pass(withOneLargePage(suspect)) : undefined;
  if (large && hasReached(large)) return "cost";
  const smallest = entryOf(entry.query, SMALLEST);
  const small = await pass(smallest);
  if (!small) return "not size";
  const reaching = reachingFailedRow(suspect);
  const needsOuterRows = !hasReached(small) && reaching.maxRows > smallest.maxRows;
  if (needsOuterRows && !(await pass(reaching))) return "not size";
  return hasLargerPage ? "page" : "cost";
}

/** The page that stays large is the last on the error's path, or else the innermost, which costs least. */
function withOneLargePage({ entry: { query, sizes }, path = [] }: Suspect): Entry<PendingQuery> {
  const fields = resizablesIn(query.lists);
  const deepest = Math.max(...fields.map(({ depth }) => depth));
  const failed = query.listsOn(path).at(-1);
  const large = fields.filter(({ field, depth }) =>
    failed ? field.name === failed : depth === deepest,
  );
  return entryOf(query, (field) => (large.some((one) => one.field === field) ? sizes(field) : 1));
}

/** The pages around the failed list are just large enough to hold the row that failed, and the others have one row. */
function reachingFailedRow({ entry: { query, sizes }, path = [] }: Suspect): Entry<PendingQuery> {
  const around = query.listsOn(path).slice(0, -1);
  const rows = 1 + Math.max(0, ...path.filter((step) => typeof step === "number"));
  return entryOf(query, (field) =>
    around.includes(field.name) ? Math.min(rows, sizes(field)) : 1,
  );
}

/** The page sizes that passed around the list that an error in unknown words has rejected, by the name of their list. */
export function sizesAround(
  request: MergedRequest<PendingQuery>,
  outcome: Outcome,
): Map<string, number> {
  const [suspect] = outcome.classification ? [] : suspectsIn(request, outcome);
  if (!suspect?.path) return new Map();
  const { query, sizes } = suspect.entry;
  const names = query.listsOn(suspect.path).slice(0, -1);
  const outer = resizablesIn(query.lists).filter(({ field }) => names.includes(field.name));
  return new Map(outer.map(({ field }) => [field.name, rowsOf(field, sizes)]));
}
