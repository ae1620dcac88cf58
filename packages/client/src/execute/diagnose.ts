// A server may reject a large request in words that no vendor knows. To tell that from other errors, the failed query
// is sent alone, with one row in every list but those that lead to the error. If the error goes, size was the cause.

import type { Path } from "@querent/paging";
import { valueAt } from "@querent/styles";

import type { Outcome } from "../http/outcome";
import { isMerged, sized, type MergedRequest, type SizedQuery } from "../limits/merged-request";
import type { PendingQuery } from "./queue";
import { isUnattributed, repliesFor } from "./split-reply";

/** Most field errors have nothing to do with size, so one call tests only so many in vain: of one field, and in all. */
const MAX_FUTILE = { ofField: 2, inAll: 6 };

export type Finding = "cost" | "page" | "not size";

type Request = MergedRequest<PendingQuery>;

/** An error that may be a limit's, and the smaller query that would show it. */
interface Suspect {
  readonly entry: SizedQuery<PendingQuery>;
  /** The response keys of the field that failed, joined by dots. Empty if the whole request did. */
  readonly field: string;
  readonly smaller: SizedQuery<PendingQuery>;
}

/** What one call has found out about its server's unknown errors. */
export class Diagnosis {
  /** The tests that failed at a field as their request had. */
  readonly #futile: { readonly field: string; readonly query: PendingQuery }[] = [];

  hasSuspect(request: Request, outcome: Outcome): boolean {
    return !this.#suspectsIn(request, outcome).next().done;
  }

  async find(
    request: Request,
    outcome: Outcome,
    send: (test: Request) => Promise<Outcome>,
  ): Promise<Finding> {
    for (const { entry, field, smaller } of this.#suspectsIn(request, outcome)) {
      const { reply } = await send({ entries: [smaller], smaller: "refused", isKnownToFit: false });
      const failsAgain =
        !reply || reply.errors?.some(({ path = [] }) => ["", field].includes(fieldAt(path)));
      if (!failsAgain) return field && hasUntestedPage(entry) ? "page" : "cost";
      if (field) this.#futile.push({ field, query: entry.query });
    }
    return "not size";
  }

  /** The largest query comes first, and an error of the whole request is put down to it. */
  *#suspectsIn(request: Request, { reply }: Outcome): Generator<Suspect, void> {
    const { entries } = request;
    const isGeneral = isUnattributed(entries.length, reply);
    const replies = repliesFor(entries.length, reply);
    const largestFirst = [...entries.entries()].sort(([, a], [, b]) => b.maxRows - a.maxRows);
    for (const [index, entry] of largestFirst.slice(0, isGeneral ? 1 : undefined)) {
      const { query, sizes } = entry;
      const paths = isGeneral ? [[]] : (replies[index]?.errors ?? []).map(({ path = [] }) => path);
      for (const [field, path] of new Map(paths.map((path) => [fieldAt(path), path]))) {
        if (field && (query.mayFail || !this.#isWorthTesting(field, query))) continue;
        // A limit would have struck the other rows too, and the later queries, unless their pages were smaller.
        const last = hasUntestedPage(entry) ? index : replies.length - 1;
        let other = index;
        while (other <= last && !hasValueAt(replies[other]?.data, field)) other++;
        if (other <= last) continue;
        const toRow = path.slice(0, path.findLastIndex((step) => typeof step === "number") + 1);
        const way = query.listsOn?.(toRow) ?? [];
        const smaller = sized(query, (list) => (way.includes(list.name) ? sizes(list) : 1));
        if (isMerged(request) || smaller.maxRows < entry.maxRows) yield { entry, field, smaller };
      }
    }
  }

  #isWorthTesting(field: string, query: PendingQuery): boolean {
    const ofField = this.#futile.filter((one) => one.field === field);
    if (ofField.some((one) => one.query === query)) return false;
    return ofField.length < MAX_FUTILE.ofField && this.#futile.length < MAX_FUTILE.inAll;
  }
}

const hasUntestedPage = (entry: SizedQuery): boolean =>
  entry.largestPage > Math.max(1, entry.query.kind.operation.pages.largestAccepted);

const fieldAt = (path: Path): string => path.filter((step) => typeof step === "string").join(".");

/** Whether any value arrived at a path, in any row. */
function hasValueAt(data: unknown, field: string): boolean {
  const values = field ? [valueAt(data, field)].flat(field.split(".").length - 1) : [];
  return values.some((value) => value !== null && value !== undefined);
}
